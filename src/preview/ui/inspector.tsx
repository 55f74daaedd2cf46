// The panel that says why the selected element plays, or why it does not.

import { useComputed } from '@preact/signals';
import { type Explanation, explain } from '../../analysis/explain.ts';
import { nameOf } from '../../analysis/names.ts';
import type { SourceLocation } from '../../smil/diagnostics.ts';
import { fileFaultsOf, problemsAt } from '../problems.ts';
import { useSession } from './context.ts';
import { Button, Icon } from './controls.tsx';
import { Markup } from './markup.tsx';
import { NextTurn } from './next-turn.tsx';
import { iconOf } from './sidebar.tsx';

const STATES: Readonly<Record<Explanation['state'], string>> = {
  playing: 'Playing',
  held: 'Held on screen',
  paused: 'Paused',
  absent: 'Not playing',
};
const MAX_PROBLEMS = 5;
const LONGEST_TAG = 600;
const LONGEST_TAG_LINES = 20;

export function Inspector() {
  const session = useSession();
  const { player, selected, screenClock } = session;
  const found = useComputed(() => {
    const { timeline, scenario } = player.shown.value ?? {};
    // The picture may still show the version before the last save.
    const entry = selected.value && scenario?.playable.outline.withKey(selected.value.key);
    if (!timeline || !scenario || !entry) return undefined;
    const troubleOf = (src: string) => fileFaultsOf(scenario.playable).find((fault) => fault.src === src)?.message;
    const tag = tagAt(scenario.playable.saved.lines, entry.element.location);
    return { ...entry, tag, ...explain(entry, { timeline, local: screenClock.local.value, troubleOf }) };
  }).value;

  const problems = useComputed(() => {
    const [entry, playable] = [selected.value, session.playable.value];
    if (!entry || !playable || !session.isSourcePlaying.value) return [];
    return problemsAt(entry.element, playable, session.problems.value.list).slice(0, MAX_PROBLEMS);
  }).value;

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
  const cannotPlay = reasons.some(({ code }) => code === 'left-out' || code === 'missing-file');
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
        {isOff && !cannotPlay && <NextTurn />}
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
