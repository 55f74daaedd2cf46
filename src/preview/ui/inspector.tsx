// Why the selected element plays, or why not.

import { useComputed, useSignal, useSignalEffect } from '@preact/signals';
import { type Explanation, explain } from '../../analysis/explain.ts';
import { nameOf } from '../../analysis/names.ts';
import { type Airing, nextAiringOf } from '../../analysis/next-airing.ts';
import type { SourceLocation } from '../../smil/diagnostics.ts';
import type { TimedElement } from '../../smil/document.ts';
import { WEEK_MS } from '../../smil/values/clock.ts';
import { problemsOfSelection } from '../problems.ts';
import type { Scenario } from '../scenario.ts';
import { inSlices } from '../slices.ts';
import { useSession } from './context.ts';
import { Button, Icon } from './controls.tsx';
import { Markup } from './markup.tsx';
import { iconOf } from './sidebar.tsx';

const STATES: Readonly<Record<Explanation['state'], string>> = {
  playing: 'Playing',
  held: 'Held on screen',
  paused: 'Paused',
  absent: 'Not playing',
};
/** Scrubbing does not start a search at every step. */
const SETTLE_MS = 150;
const MAX_PROBLEMS = 5;
const LONGEST_TAG = 600;
const LONGEST_TAG_LINES = 20;

export function Inspector() {
  const session = useSession();
  const { player, selected, screenClock } = session;
  const found = useComputed(() => {
    const { timeline, scenario } = player.shown.value ?? {};
    // The monitor may still have the edition before.
    const entry = selected.value && scenario?.playable.outline.withKey(selected.value.key);
    if (!timeline || !scenario || !entry) return undefined;
    const troubleOf = (src: string) => scenario.playable.library.faults.all.find((fault) => fault.src === src)?.message;
    const tag = tagAt(scenario.playable.saved.lines, entry.element.location);
    return { ...entry, tag, ...explain(entry, { timeline, local: screenClock.local.value, troubleOf }) };
  }).value;

  const problems = useComputed(() => problemsOfSelection(session).slice(0, MAX_PROBLEMS)).value;

  if (!found) {
    return (
      <section class="inspector" aria-label="Inspector">
        <div class="bar">
          <h2>Inspector</h2>
        </div>
        <p class="empty">Click the picture, a clip or an item to see why it plays now, or why it does not.</p>
      </section>
    );
  }
  const { element, state, reasons, tag } = found;
  const isOff = state === 'absent' || state === 'paused';
  const isHopeless = reasons.some(({ code }) => code === 'left-out' || code === 'missing-file');
  return (
    <section class="inspector" aria-label="Inspector">
      <div class="bar">
        <Icon name={iconOf(element)} />
        <h2 class="clipped">{nameOf(element)}</h2>
        <span class={`state push ${state}`}>{STATES[state]}</span>
      </div>
      <div class="scrolls">
        <h3>{isOff ? 'Why not' : 'Why'}</h3>
        <ul class={`reasons ${state}`}>
          {reasons.map((reason) => (
            <li key={`${reason.element.order} ${reason.code}`}>
              <Icon name={isOff ? 'close' : 'check'} />
              <span>
                {reason.element.order !== element.order && (
                  <Button
                    label={`Select ${nameOf(reason.element)} on line ${reason.element.location.line}`}
                    class="reference"
                    onPress={() => session.selectOrder(reason.element.order)}
                  >
                    {nameOf(reason.element)}
                  </Button>
                )}
                {reason.text}
              </span>
            </li>
          ))}
          {problems
            .filter(({ message }) => !reasons.some(({ text }) => text === message))
            .map(({ line, column, message }) => (
              <li key={`${line} ${column} ${message}`} class="problem">
                <Icon name="warning" />
                <span>{message}</span>
              </li>
            ))}
        </ul>
        {isOff && !isHopeless && <NextAiring />}
        <h3>Line {element.location.line}</h3>
        <p class="start-tag">
          {tag.match(/(?:"[^"]*"|'[^']*'|\S)+ ?/g)?.map((part) => (
            <Markup key={part} line={part} />
          ))}
        </p>
      </div>
    </section>
  );
}

/** The start tag at a place, on one line. */
function tagAt(lines: readonly string[], { line, column }: SourceLocation): string {
  const rest = lines.slice(line - 1, line + LONGEST_TAG_LINES).map((text, index) => {
    const from = index === 0 ? column - 1 : 0;
    return text.slice(from, from + LONGEST_TAG);
  });
  const text = rest.join(' ').replace(/\s+/g, ' ').slice(0, LONGEST_TAG);
  return /^(?:"[^"]*"|'[^']*'|[^>"'])*>/.exec(text)?.[0] ?? `${text}…`;
}

function NextAiring() {
  const { screenClock, selected, scenario } = useSession();
  const airing = useSignal<Airing | undefined>(undefined);
  useSignalEffect(() => {
    const [element, current] = [selected.value?.element, scenario.value];
    void screenClock.jumps.value;
    airing.value = undefined;
    if (!element || !current) return undefined;
    let cancel = () => clearTimeout(timer);
    const timer = setTimeout(() => {
      const { nowMs } = screenClock;
      cancel = inSlices(search(element, current, nowMs), {
        onDone(result = { isFound: false, atMs: nowMs }) {
          airing.value = result;
        },
      });
    }, SETTLE_MS);
    return () => cancel();
  });

  if (!airing.value) return <p class="next dim">Looking for its next turn…</p>;
  const { isFound, atMs } = airing.value;
  const moment = atMs < Infinity ? screenClock.local.value.moment(atMs) : undefined;
  if (!isFound) {
    return <p class="next dim">By itself, it will not play {moment ? `before ${moment}` : 'from here on'}.</p>;
  }
  return (
    <p class="next">
      <span>
        Plays next on <b class="figures">{moment}</b>
      </span>
      <Button label="Go to its next turn" class="framed push" onPress={() => screenClock.seek(atMs)}>
        Go there
      </Button>
    </p>
  );
}

function* search(element: TimedElement, scenario: Scenario, fromMs: number): Generator<void, Airing> {
  return yield* nextAiringOf(element, scenario.shuttle.simulationAt(fromMs), fromMs + WEEK_MS);
}
