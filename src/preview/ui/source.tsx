import { useComputed } from '@preact/signals';
import { problemsOf } from '../problems.ts';
import { useSession } from './context.ts';
import { commentedStarts, Markup } from './markup.tsx';
import { Rows } from './rows.tsx';

/** A playlist that a program wrote may be all one line. */
const LONGEST_LINE = 600;

export function Source() {
  const session = useSession();
  const { desk, selected, pickedPlace } = session;
  const draft = desk.draft.value;
  const lines = draft?.lines ?? [];
  const severities = useComputed(
    () =>
      new Map(
        problemsOf(session)
          .toReversed()
          .map(({ line, severity }) => [line, severity]),
      ),
  ).value;
  const inComment = useComputed(() => commentedStarts(desk.draft.value?.lines ?? [])).value;
  const place = draft?.document
    ? (pickedPlace.value ?? selected.value?.element.location)
    : draft?.diagnostics.find(({ severity }) => severity === 'error');

  return (
    <section class="source" aria-label="Source">
      <div class="bar">
        <h2>Source</h2>
        <span class="dim push">Follows each save</span>
      </div>
      <Rows class="code" count={lines.length} heightPx={19} reveal={place && place.line - 1}>
        {(index) => {
          const line = index + 1;
          const from = line === place?.line && place.column >= LONGEST_LINE ? place.column - 1 : 0;
          const text = lines[index]?.slice(from, from + LONGEST_LINE) ?? '';
          return (
            <div
              key={line}
              class={severities.get(line)}
              aria-current={line === place?.line ? 'true' : undefined}
              onPointerDown={() => session.pick({ line, column: text.search(/\S|$/) + 1 })}
            >
              <span class="number">{line}</span>
              <Markup line={text} isInComment={from === 0 && inComment[index] === true} />
            </div>
          );
        }}
      </Rows>
    </section>
  );
}
