// Syntax highlighting for XML, a line at a time.

const TOKENS =
  /(?<comment><!--.*?(?:-->|$))|(?<value>(?<==\s*)(?:"[^"]*"|'[^']*'))|(?<tag><[/?]?[\w:.-]+|[/?]?>)|(?<attribute>[\w:.-]+(?=\s*=))/g;

export function Markup({ line, isInComment = false }: { line: string; isInComment?: boolean }) {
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
  return <span class="markup">{[...parts, text.slice(at)]}</span>;
}

/** For each line, whether it begins within a comment. */
export function commentedStarts(lines: readonly string[]): boolean[] {
  let isOpen = false;
  return lines.map((line) => {
    const wasOpen = isOpen;
    const [opens, closes] = [line.lastIndexOf('<!--'), line.lastIndexOf('-->')];
    if (opens !== closes) isOpen = opens > closes;
    return wasOpen;
  });
}
