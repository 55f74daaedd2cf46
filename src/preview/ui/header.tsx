import { useComputed } from '@preact/signals';
import { useEffect, useMemo, useRef } from 'preact/hooks';
import { SECOND_MS } from '../../smil/values/clock.ts';
import { CommandButton } from './command-button.tsx';
import { useSession } from './context.ts';

/** A date that is being typed passes through many that are not meant. */
const TYPING_MS = 500;

export function Header() {
  const { loader, settings, screenClock } = useSession();
  const playlist = loader.playable.value?.document;
  const name = playlist?.title ?? settings.name.replace(/.*[/\\](?=.)/, '');
  useEffect(() => {
    document.title = `${name} · Placard preview`;
  }, [name]);

  return (
    <header class="bar">
      <img src="icon.svg" alt="Placard" width="22" height="22" />
      <h1>{name}</h1>
      <span class="dim clipped">{settings.name}</span>
      {playlist && (
        <span class="chip" title={`Read in this dialect: ${playlist.dialectReason}`}>
          {playlist.dialect}
        </span>
      )}
      <span class="push" />
      <DateField label="Screen started" readMs={() => 0} onPick={(ms) => screenClock.startAt(ms)} />
      <DateField
        label="Go to"
        id="go-to"
        readMs={() => screenClock.positionMs.value}
        onPick={(ms) => screenClock.jumpTo(ms)}
      />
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
  /** Both count from the start. */
  readMs(): number;
  onPick(ms: number): void;
}

function DateField({ label, id, readMs, onPick }: DateFieldProps) {
  const { screenClock } = useSession();
  const ref = useRef<HTMLInputElement>(null);
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  const localSecond = useComputed(() => Math.floor(screenClock.calendar.value.localMsAt(readMs()) / SECOND_MS));
  const show = () => {
    if (ref.current) ref.current.valueAsNumber = localSecond.peek() * SECOND_MS;
  };
  useEffect(() => localSecond.subscribe(() => document.activeElement === ref.current || show()), []);

  function commit(): void {
    if (timer.current === undefined) return;
    clearTimeout(timer.current);
    timer.current = undefined;
    if (ref.current?.validity.valid) onPick(screenClock.calendar.peek().msAt(ref.current.valueAsNumber));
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
          clearTimeout(timer.current);
          timer.current = setTimeout(commit, TYPING_MS);
        }}
        onKeyDown={({ key, currentTarget }) => key === 'Enter' && currentTarget.blur()}
        onBlur={() => {
          commit();
          show();
        }}
      />
    </label>
  );
}

function ZoneField() {
  const { screenClock, settings } = useSession();
  const options = useMemo(() => {
    const zones = new Set(['UTC', settings.playback.timeZone, ...Intl.supportedValuesOf('timeZone')]);
    return [...zones].sort().map((zone) => <option key={zone}>{zone}</option>);
  }, []);
  return (
    <select
      aria-label="Time zone"
      class="zone"
      value={screenClock.origin.value.timeZone}
      onChange={({ currentTarget }) => screenClock.moveTo(currentTarget.value)}
    >
      {options}
    </select>
  );
}
