// The page's top bar: the playlist's name, and the screen's start, time and zone.

import { useComputed } from '@preact/signals';
import { useEffect, useMemo, useRef } from 'preact/hooks';
import type { CancelTimer } from '../../shared/clock.ts';
import { SECOND_MS } from '../../smil/values/clock.ts';
import { CommandButton } from './command-button.tsx';
import { useSession } from './context.ts';

/** A date that is being typed passes through many that are not meant. */
const TYPING_MS = 500;

export function Header() {
  const session = useSession();
  const { settings, screenClock } = session;
  const playlist = session.playable.value?.document;
  const name = playlist?.title ?? settings.name.replace(/.*[/\\](?=.)/, '');
  useEffect(() => {
    document.title = `${name} · Placard preview`;
  }, [name]);

  function goTo(ms: number): void {
    screenClock.jumpTo(ms);
    if (ms < 0)
      session.showNotice(`That was before the start, so the screen now starts on ${screenClock.describe(0)}.`);
  }
  return (
    <header class="bar">
      <div class="title">
        <img src="icon.svg" alt="Placard" width="22" height="22" />
        <h1 class="clipped">{name}</h1>
        <span class="dim clipped path">{settings.name}</span>
        {playlist && (
          <span class="chip" title={`Read in this dialect because ${playlist.dialectReason}`}>
            {playlist.dialect}
          </span>
        )}
      </div>
      <div class="dates">
        <DateField label="Screen started" readMs={() => 0} onPick={(ms) => screenClock.restartAt(ms)} />
        <DateField label="Go to" id="go-to" readMs={() => screenClock.positionMs.value} onPick={goTo} earliestMs={0} />
      </div>
      <ZoneField />
      <CommandButton name="now" class="framed">
        Now
      </CommandButton>
      <CommandButton name="help" icon="keyboard" />
    </header>
  );
}

interface DateFieldProps {
  readonly label: string;
  readonly id?: string;
  /** All three count from the start. A time before this one is picked only by Enter or by leaving the field. */
  readonly earliestMs?: number;
  readMs(): number;
  onPick(ms: number): void;
}

/** Picks its time on Enter, on losing the focus, and after a pause in typing. Escape drops what is not yet picked. */
function DateField({ label, id, earliestMs = -Infinity, readMs, onPick }: DateFieldProps) {
  const { screenClock, clock } = useSession();
  const ref = useRef<HTMLInputElement>(null);
  /** Defined while there is an edit that has not been picked. */
  const cancelPick = useRef<CancelTimer>(undefined);
  const localSecond = useComputed(() => Math.floor(screenClock.calendar.value.localMsAt(readMs()) / SECOND_MS));
  const show = () => {
    if (ref.current) ref.current.valueAsNumber = localSecond.peek() * SECOND_MS;
  };
  useEffect(() => localSecond.subscribe(() => document.activeElement === ref.current || show()), []);

  function dropEdit(): void {
    cancelPick.current?.();
    cancelPick.current = undefined;
  }
  function pick(notBeforeMs = -Infinity): void {
    if (!cancelPick.current || !ref.current?.validity.valid) return;
    const ms = screenClock.calendar.peek().msAt(ref.current.valueAsNumber);
    if (ms < notBeforeMs) return;
    dropEdit();
    onPick(ms);
  }
  return (
    <label class="field">
      {label}
      <input
        type="datetime-local"
        id={id}
        ref={ref}
        step={1}
        min="1970-01-02T00:00"
        max="2200-01-01T00:00"
        required
        onInput={() => {
          dropEdit();
          cancelPick.current = clock.after(TYPING_MS, () => pick(earliestMs));
        }}
        onKeyDown={({ key, currentTarget }) => {
          if (key === 'Enter') currentTarget.blur();
          if (key === 'Escape') dropEdit();
        }}
        onBlur={() => {
          pick();
          dropEdit();
          show();
        }}
      />
    </label>
  );
}

function ZoneField() {
  const { screenClock } = useSession();
  const options = useMemo(() => {
    const zones = new Set(['UTC', screenClock.start.peek().timeZone, ...Intl.supportedValuesOf('timeZone')]);
    return [...zones].sort().map((zone) => <option key={zone}>{zone}</option>);
  }, []);
  return (
    <select
      aria-label="Time zone"
      class="zone"
      value={screenClock.start.value.timeZone}
      onChange={({ currentTarget }) => screenClock.setZone(currentTarget.value)}
    >
      {options}
    </select>
  );
}
