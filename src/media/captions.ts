import { readCaptions } from '../probe/captions.ts';
import type { Size } from '../scene/types.ts';
import type { FileLoadContext, Medium } from './medium.ts';
import { StillSequencePlayer } from './still-sequence.ts';
import type { Typesetter } from './text.ts';

/** Matches WebVTT's tags and timestamps, and SRT's `<font>` and `{\an8}`. A lone `<` is ordinary text. */
const MARKUP = /<\/?(?:[biucv]|font|lang|ruby|rt)(?:[\s.][^<>]*)?>|<\d[\d:.]+>|\{\\[^{}]*\}/gi;
const ENTITIES = new Map(
  Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: '\u00a0', lrm: '\u200e', rlm: '\u200f' }),
);
const EMPTY_SIZE: Size = { width: 1, height: 1 };

/**
 * Loads a `textstream` as a sequence of stills, with a new one whenever a caption begins or ends. Captions that overlap
 * in time are shown one below the other.
 */
export async function loadCaptions(load: FileLoadContext, typeset: Typesetter, size: Size): Promise<Medium> {
  const captions = (await readCaptions(load.blob)).sort((a, b) => a.beginMs - b.beginMs);
  const changesMs = new Set([0, ...captions.flatMap(({ beginMs, endMs }) => [beginMs, endMs])]);
  const beginsMs = [...changesMs].sort((a, b) => a - b);

  function draw(index: number): Promise<ImageBitmap> {
    const atMs = beginsMs[index] ?? 0;
    const shown = captions.filter(({ beginMs, endMs }) => beginMs <= atMs && atMs < endMs);
    const text = shown.map((caption) => plainTextOf(caption.text)).join('\n');
    return typeset(text, text ? size : EMPTY_SIZE);
  }
  return StillSequencePlayer.open({ beginsMs, lengthMs: Infinity, plays: 1, fitsInMemory: false, draw }, load);
}

export function plainTextOf(caption: string): string {
  return caption.replace(MARKUP, '').replace(/&(#x[\da-f]{1,5}|#\d{1,6}|\w+);/gi, (whole, name: string) => {
    return name.startsWith('#') ? String.fromCodePoint(Number(name.replace('#', '0'))) : (ENTITIES.get(name) ?? whole);
  });
}
