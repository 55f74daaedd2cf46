// Rewrites the references in what a widget passes to `document.write`. That text may stop anywhere, even inside a tag,
// so it is tokenised and edited in place. `DOMParser` would close whatever is left open.

import { type Token, Tokenizer, TokenizerMode } from 'parse5';
import { applyEdits, type Edit, type Relink } from './rewrite.ts';

/** These start to load as soon as they are parsed, before the widget's `MutationObserver` can rewrite them. */
const REFERENCE_ATTRIBUTES = new Map([
  ['script', 'src'],
  ['img', 'src'],
  ['link', 'href'],
]);

/** The elements whose content is not markup. */
const TEXT_MODES = new Map<string, Tokenizer['state']>([
  ['script', TokenizerMode.SCRIPT_DATA],
  ['style', TokenizerMode.RAWTEXT],
  ['textarea', TokenizerMode.RCDATA],
  ['title', TokenizerMode.RCDATA],
]);

export function rewriteWrittenMarkup(html: string, relink: Relink): string {
  const edits: Edit[] = [];
  for (const { tagName, attrs, location } of startTagsOf(html)) {
    const reference = attrs.find(({ name }) => name === REFERENCE_ATTRIBUTES.get(tagName));
    const span = reference && (location as Token.LocationWithAttributes).attrs?.[reference.name];
    if (!span) continue;
    // The next `write` may add to a value that has no quotes.
    if (span.endOffset === html.length && !/["']$/.test(html)) continue;
    const linked = relink(reference.value);
    if (linked === reference.value) continue;
    const text = `${reference.name}="${linked.replaceAll('&', '&amp;').replaceAll('"', '&quot;')}"`;
    edits.push({ start: span.startOffset, end: span.endOffset, text });
  }
  return applyEdits(html, edits);
}

function startTagsOf(html: string): Token.TagToken[] {
  const tags: Token.TagToken[] = [];
  const ignore = () => {};
  const tokenizer: Tokenizer = new Tokenizer(
    { sourceCodeLocationInfo: true },
    {
      onStartTag(tag) {
        tags.push(tag);
        tokenizer.state = TEXT_MODES.get(tag.tagName) ?? tokenizer.state;
      },
      onEndTag: ignore,
      onComment: ignore,
      onDoctype: ignore,
      onEof: ignore,
      onCharacter: ignore,
      onNullCharacter: ignore,
      onWhitespaceCharacter: ignore,
    },
  );
  // The added `>` completes a last tag that the next `write` will close.
  tokenizer.write(`${html}>`, true);
  return tags;
}
