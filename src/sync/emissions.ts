import type { Container, Document } from '../smil/document.ts';
import { walk } from '../smil/elements.ts';
import type { Timeline } from '../timing/timeline.ts';

/** Bounds the look ahead in a playlist of very short items. */
const MAX_CHANGES = 100;

/** Times are since the document's start. */
export interface Span {
  readonly name: string;
  readonly beginMs: number;
  /** Undefined where it lasts beyond the look ahead. */
  endMs: number | undefined;
}

export function emittersOf({ body }: Document): Container[] {
  const emitters: Container[] = [];
  walk(body, (element) => element.type === 'seq' && element.emits && emitters.push(element));
  return emitters;
}

/** When these emit, from now until a while ahead. An `excl` that pauses one ends its span. */
export function spansOf(emitters: readonly Container[], timeline: Timeline, aheadMs: number): Span[] {
  const spans: Span[] = [];
  const open = new Map<Container, Span[]>();
  const ahead = timeline.copy();
  for (let changes = 0; changes < MAX_CHANGES; changes++) {
    for (const emitter of emitters) {
      const path = ahead.statesOf(emitter);
      const beginMs = path.every(({ state }) => state === 'active') ? path.at(-1)?.beginMs : undefined;
      const last = open.get(emitter) ?? [];
      if (last[0]?.beginMs === beginMs) continue;
      for (const span of last) span.endMs = ahead.nowMs;
      const next =
        beginMs === undefined ? [] : (emitter.emits ?? []).map((name) => ({ name, beginMs, endMs: undefined }));
      open.set(emitter, next);
      spans.push(...next);
    }
    if (ahead.nextChangeMs > timeline.nowMs + aheadMs) break;
    ahead.advanceTo(ahead.nextChangeMs);
  }
  return spans;
}
