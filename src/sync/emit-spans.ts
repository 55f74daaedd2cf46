// Works out when a playlist's `emitDynamic` elements play, so that a leader can tell its followers beforehand.

import type { Container, Document } from '../smil/document.ts';
import { walk } from '../smil/elements.ts';
import type { Timeline } from '../timing/timeline.ts';

/** Bounds the look ahead in a playlist of very short items. */
const MAX_CHANGES = 100;

/** A time during which the block of this name is emitted. Times are since the document's begin. */
interface EmitSpan {
  readonly name: string;
  readonly beginMs: number;
  /** Undefined where it lasts beyond the look ahead. */
  endMs: number | undefined;
}

/** Finds the containers that the document's `emitDynamic` elements have become. */
export function emitDynamicsOf({ body }: Document): Container[] {
  const containers: Container[] = [];
  walk(body, (element) => element.type === 'seq' && element.emits && containers.push(element));
  return containers;
}

/** Lists their spans from now until `aheadMs` from now. An `excl` that pauses one ends its span. */
export function emitSpansOf(emitDynamics: readonly Container[], timeline: Timeline, aheadMs: number): EmitSpan[] {
  const spans: EmitSpan[] = [];
  const openSpans = new Map<Container, EmitSpan[]>();
  const future = timeline.copy();
  for (let changes = 0; changes < MAX_CHANGES; changes++) {
    for (const container of emitDynamics) {
      const path = future.statesOf(container);
      const beginMs = path.every(({ state }) => state === 'active') ? path.at(-1)?.beginMs : undefined;
      const last = openSpans.get(container) ?? [];
      if (last[0]?.beginMs === beginMs) continue;
      for (const span of last) span.endMs = future.nowMs;
      const next =
        beginMs === undefined ? [] : (container.emits ?? []).map((name) => ({ name, beginMs, endMs: undefined }));
      openSpans.set(container, next);
      spans.push(...next);
    }
    if (future.nextChangeMs > timeline.nowMs + aheadMs) break;
    future.advanceTo(future.nextChangeMs);
  }
  return spans;
}
