import { useComputed } from '@preact/signals';
import { useSession } from './context.ts';
import { commentedStarts, Markup } from './markup.tsx';
import { VirtualList } from './virtual-list.tsx';

/** A playlist that a program wrote may be all one line. */
const LONGEST_LINE = 600;

/** The playlist's text, with its problems marked and the selected element's line highlighted. */
export function Source() {
  const session = useSession();
  const { loader, selected, pickedLocation } = session;
  const saved = loader.saved.value;
  const lines = saved?.lines ?? [];
  const severities = useComputed(
    () => new Map(session.problems.value.list.toReversed().map(({ line, severity }) => [line, severity])),
  ).value;
  const inComment = useComputed(() => commentedStarts(loader.saved.value?.lines ?? [])).value;
  const place = saved?.document
    ? (pickedLocation.value ?? selected.value?.element.location)
    : saved?.diagnostics.find(({ severity }) => severity === 'error');

  return (
    <section class="source" aria-label="Source">
      <div class="bar">
        <h2>Source</h2>
        <span class="dim push">Follows each save</span>
      </div>
      <VirtualList class="code" count={lines.length} heightPx={19} reveal={place && place.line - 1}>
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
      </VirtualList>
    </section>
  );
}
