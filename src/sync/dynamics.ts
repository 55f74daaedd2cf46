import type { Playhead, TimedInput } from '../playback/playhead.ts';
import { endOfDynamic } from '../smil/dialects/sync.ts';
import type { Container, Document } from '../smil/document.ts';
import { emittersOf, spansOf } from './emissions.ts';
import type { Line, Seat } from './line.ts';
import type { Emission } from './messages.ts';

/** Longer than the time between two reviews, so that followers hear of each begin and end beforehand. */
const AHEAD_MS = 1500;
/** signageOS's: followers stop when their leader has been silent for this long. */
const SILENCE_MS = 2500;

interface Followed {
  readonly name: string;
  readonly isEnding: boolean;
  /** On the monotonic clock. */
  readonly heardAtMs: number;
}

/** signageOS's `emitDynamic`: says when this screen's playlist emits, and follows what other screens say. */
export class Dynamics {
  readonly #line: Line;
  readonly #seat: Seat;
  readonly #emitters = new WeakMap<Document, Container[]>();
  /** By name and begin, for the playhead that they were given to. */
  readonly #followed = new WeakMap<Playhead, Map<string, Followed>>();

  constructor(line: Line, seat: Seat) {
    this.#line = line;
    this.#seat = seat;
    line.on('dynamic', ({ emissions }) => seat.control((playhead) => this.#follow(playhead, emissions)));
  }

  review(): void {
    const playhead = this.#seat.playhead();
    if (!playhead) return;
    this.#lead(playhead);

    const followed = this.#followed.get(playhead);
    for (const [key, { name, isEnding, heardAtMs }] of followed ?? []) {
      if (performance.now() - heardAtMs < SILENCE_MS) continue;
      followed?.delete(key);
      if (!isEnding) this.#seat.control(() => playhead.input({ notify: endOfDynamic(name) }));
    }
  }

  #emittersIn({ timeline: { document } }: Playhead): Container[] {
    const emitters = this.#emitters.get(document) ?? emittersOf(document);
    this.#emitters.set(document, emitters);
    return emitters;
  }

  #lead(playhead: Playhead): void {
    const { anchorEpochMs, timeline, isPaused } = playhead;
    const emitters = this.#emittersIn(playhead);
    if (emitters.length === 0 || anchorEpochMs === undefined || isPaused) return;
    const aheadMs = playhead.clockMs - timeline.nowMs + AHEAD_MS;
    const emissions = spansOf(emitters, timeline, aheadMs).map(({ name, beginMs, endMs }) => ({
      name,
      beginEpochMs: anchorEpochMs + beginMs,
      endEpochMs: endMs === undefined ? null : anchorEpochMs + endMs,
    }));
    if (emissions.length > 0) this.#line.say('dynamic', { emissions });
  }

  #follow(playhead: Playhead, emissions: readonly Emission[]): void {
    const followed = this.#followed.get(playhead) ?? new Map<string, Followed>();
    this.#followed.set(playhead, followed);
    const timed = (notify: string, epochMs: number) => ({ input: { notify }, atMs: playhead.msAt(epochMs) });
    const news: TimedInput[] = [];
    for (const { name, beginEpochMs, endEpochMs } of emissions) {
      // It plays its own part of those by itself.
      if (this.#emittersIn(playhead).some(({ emits }) => emits?.includes(name))) continue;
      const key = `${name} ${beginEpochMs}`;
      const known = followed.get(key);
      if (!known) news.push(timed(name, beginEpochMs));
      if (!known?.isEnding && endEpochMs !== null) news.push(timed(endOfDynamic(name), endEpochMs));
      followed.set(key, { name, isEnding: known?.isEnding || endEpochMs !== null, heardAtMs: performance.now() });
    }
    playhead.schedule(news);
  }
}
