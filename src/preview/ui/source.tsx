import { useComputed } from '@preact/signals';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { problemsOf } from '../problems.ts';
import { useSession } from './context.ts';
import { Rows } from './rows.tsx';

/** A playlist that a program wrote may be all one line. */
const LONGEST_LINE = 600;
const TOKENS =
  /(?<comment><!--.*?(?:-->|$))|(?<value>(?<==\s*)(?:"[^"]*"|'[^']*'))|(?<tag><[/?]?[\w:.-]+|[/?]?>)|(?<attribute>[\w:.-]+(?=\s*=))/g;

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

  const section = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    // Deep indentation would push the element itself out of sight.
    const code = section.current?.querySelector('.code');
    const mark = code?.querySelector('[aria-current] .text');
    const skipped = place && place.column < LONGEST_LINE ? Math.max(0, place.column - 5) : 0;
    const shown = mark?.textContent?.length;
    if (code) code.scrollLeft = skipped * (mark && shown ? mark.getBoundingClientRect().width / shown : 7);
  }, [place?.line, place?.column]);

  return (
    <section class="source" aria-label="Source" ref={section}>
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
              <span class="text">{coloured(text, from === 0 && inComment[index] === true)}</span>
            </div>
          );
        }}
      </Rows>
    </section>
  );
}

/** For each line, whether it begins within a comment. */
function commentedStarts(lines: readonly string[]): boolean[] {
  let isOpen = false;
  return lines.map((line) => {
    const wasOpen = isOpen;
    const [opens, closes] = [line.lastIndexOf('<!--'), line.lastIndexOf('-->')];
    if (opens !== closes) isOpen = opens > closes;
    return wasOpen;
  });
}

function coloured(line: string, isInComment: boolean) {
  const opening = isInComment ? '<!--' : '';
  const text = opening + line;
  const parts = [];
  let at = opening.length;
  for (const { 0: token, index, groups = {} } of text.matchAll(TOKENS)) {
    const kind = Object.keys(groups).find((name) => groups[name] !== undefined);
    const from = Math.max(at, index);
    parts.push(text.slice(at, from), <span class={kind}>{text.slice(from, index + token.length)}</span>);
    at = index + token.length;
  }
  return [...parts, text.slice(at)];
}
