// Works out plays: what was really seen or heard, as opposed to what the timeline meant to show.

import type { FaultCode } from '../shared/faults.ts';
import type { Pop } from '../smil/subscriptions.ts';

/** An item may miss this much of its length, through a late first frame or timer, and still count as complete. */
const TOLERANCE_MS = 500;
/** An item that is this far from its expected position has been seeked or restarted. */
const JUMP_MS = 1000;
/** Samples come twice a second. A gap this long means that the page was frozen or the device asleep. */
const MAX_GAP_MS = 10_000;
/** A logo may stay for a year, so its play is ended, and another begun, after this long. */
const MAX_UNTIMED_PLAY_MS = 3_600_000;

/** Why a play is not complete. Listed in docs/proof-of-play.md. */
export type PlayFault = FaultCode | 'play/cut-short' | 'play/late' | 'play/hidden' | 'play/covered' | 'play/stopped';

/** What identifies an item in a record of its play. */
export interface PlayedItem {
  /** The element's `id`. */
  readonly itemId: string | null;
  /** As written in the playlist. Null for a brush or a ticker. */
  readonly src: string | null;
  readonly region: string | null;
  /** Its `logContentId` parameter. */
  readonly contentId: string | null;
  /** Its `pop` attributes, if it has any. */
  readonly pop?: Pop & {
    /** Where its file came from, after redirects. */
    readonly url: string | undefined;
    /** The item stays on the screen, and this play has ended only because it has lasted an hour. */
    readonly goesOn?: true;
  };
}

/** One showing of one item. Each repeat is a play of its own, and what was never seen or heard has none. */
export interface Play extends PlayedItem {
  /** No other play of any screen has it. */
  readonly id: string;
  /** Its first and last instants on the screen, in milliseconds since 1970. */
  readonly beganAtMs: number;
  readonly endedAtMs: number;
  /** Without the time that it was paused or out of sight. */
  readonly shownMs: number;
  /** It was shown for its whole length. */
  readonly completed: boolean;
  /** Null if it completed. */
  readonly fault: PlayFault | null;
}

/** The state of one active item at one instant. */
export interface ItemSample {
  /** Stays the same throughout one interval of one file. */
  readonly key: string;
  readonly item: PlayedItem;
  /** The length of one repeat. Undefined for an item with no length of its own, such as a logo. */
  readonly lengthMs: number | undefined;
  readonly repeats: boolean;
  /** The position in the item's own time, counted across repeats. */
  readonly positionMs: number;
  /** How fast its own time runs: 0 while it is paused. */
  readonly rate: number;
  /** What keeps the item from being seen or heard. */
  readonly obstacle: PlayFault | undefined;
  /** What is wrong with its file at the time of the call, which may be after this sample. */
  fileFault(): PlayFault | undefined;
}

/** One instant by the monotonic clock, which measures lengths, and by the wall clock, which gives dates. */
export interface ClockReading {
  readonly monotonicMs: number;
  readonly epochMs: number;
}

export interface PlayBuilderOptions {
  /** Begins each play's id, and makes it unique among all screens and page loads. */
  readonly idPrefix: string;
  onBegin(play: Play): void;
  onEnd(play: Play): void;
}

/** Turns a series of samples of the screen into plays. What one sample shows is taken to last until the next. */
export class PlayBuilder {
  readonly #options: PlayBuilderOptions;
  readonly #runs = new Map<string, ItemRun>();
  #lastUpdateMs = 0;
  #count = 0;

  constructor(options: PlayBuilderOptions) {
    this.#options = options;
  }

  /** The plays under way, as they would stand if the player had stopped at the last sample. */
  get current(): Play[] {
    return [...this.#runs.values()].flatMap((run) => run.playOf('play/stopped') ?? []);
  }

  update(samples: readonly ItemSample[], at: ClockReading): void {
    const sinceMs = at.monotonicMs - this.#lastUpdateMs;
    this.#lastUpdateMs = at.monotonicMs;
    if (sinceMs > MAX_GAP_MS) this.stop();

    const byKey = new Map(samples.map((sample) => [sample.key, sample]));
    for (const [key, run] of [...this.#runs]) this.#catchUp(run, byKey.get(key), sinceMs, at);

    for (const sample of samples) {
      const run = this.#runs.get(sample.key) ?? this.#open(sample);
      run.setSample(sample);
      if (run.isShowing) this.#begin(run, at);
    }
  }

  /** Ends all plays where they were last seen. */
  stop(): void {
    for (const run of [...this.#runs.values()]) this.#end(run, 'play/stopped');
  }

  /** Accounts for the time since the last sample. */
  #catchUp(run: ItemRun, now: ItemSample | undefined, sinceMs: number, at: ClockReading): void {
    const last = run.sample;
    const reachedMs = last.positionMs + sinceMs * last.rate;
    const goesOn = now && (now.lengthMs === undefined || Math.abs(now.positionMs - reachedMs) <= JUMP_MS);

    // A repeat does not wake the player, so it may have begun anywhere between two samples.
    if (goesOn && last.lengthMs !== undefined && repeatOf(now) > repeatOf(last) && last.rate > 0) {
      const overMs = Math.min(sinceMs, (now.positionMs % last.lengthMs) / last.rate);
      const repeatedAt = { monotonicMs: at.monotonicMs - overMs, epochMs: at.epochMs - overMs };
      run.advance(sinceMs - overMs, repeatedAt);
      this.#end(run);
      const next = this.#open({ ...last, positionMs: repeatOf(now) * last.lengthMs });
      if (next.isShowing) this.#begin(next, repeatedAt);
      next.advance(overMs, at);
    } else {
      run.advance(sinceMs, at);
      if (!goesOn) this.#end(run);
      else if (run.isUntimedAndShownFor(MAX_UNTIMED_PLAY_MS)) this.#endHour(run);
    }
  }

  #open(sample: ItemSample): ItemRun {
    const run = new ItemRun(sample);
    this.#runs.set(sample.key, run);
    return run;
  }

  #begin(run: ItemRun, at: ClockReading): void {
    if (run.hasBegun) return;
    run.begin(`${this.#options.idPrefix}-${++this.#count}`, at);
    const play = run.playOf('play/stopped');
    if (play) this.#options.onBegin(play);
  }

  #end(run: ItemRun, cause?: PlayFault): void {
    this.#runs.delete(run.sample.key);
    const play = run.playOf(cause);
    if (play) this.#options.onEnd(play);
  }

  #endHour(run: ItemRun): void {
    const { item } = run.sample;
    if (item.pop) run.setSample({ ...run.sample, item: { ...item, pop: { ...item.pop, goesOn: true } } });
    this.#end(run);
  }
}

function repeatOf({ repeats, positionMs, lengthMs = Infinity }: ItemSample): number {
  return repeats ? Math.floor(positionMs / lengthMs) : 0;
}

/** One repeat of one item, whether or not it is ever seen. */
class ItemRun {
  sample: ItemSample;
  #seen: { readonly id: string; readonly fromMs: number; until: ClockReading } | undefined;
  #shownMs = 0;
  /** In the item's own time: how much of it was shown, and how much was lost to each obstacle. */
  #progressMs = 0;
  readonly #lostMs = new Map<PlayFault, number>();
  #hasStalled = false;

  constructor(sample: ItemSample) {
    this.sample = sample;
    const { lengthMs, positionMs } = sample;
    if (lengthMs !== undefined) this.#lostMs.set('play/late', positionMs - repeatOf(sample) * lengthMs);
  }

  get isShowing(): boolean {
    return this.sample.obstacle === undefined && this.sample.rate > 0;
  }

  get hasBegun(): boolean {
    return this.#seen !== undefined;
  }

  isUntimedAndShownFor(ms: number): boolean {
    return this.sample.lengthMs === undefined && this.#shownMs >= ms;
  }

  setSample(sample: ItemSample): void {
    // An item that was showing and is now loading again has stood still for a while before that was noticed.
    this.#hasStalled ||= this.hasBegun && sample.obstacle === 'play/late';
    this.sample = sample;
  }

  begin(id: string, at: ClockReading): void {
    this.#seen = { id, fromMs: at.monotonicMs, until: at };
  }

  advance(forMs: number, until: ClockReading): void {
    const { obstacle, rate } = this.sample;
    if (obstacle) this.#lostMs.set(obstacle, (this.#lostMs.get(obstacle) ?? 0) + forMs * rate);
    if (!this.isShowing || !this.#seen) return;
    this.#seen.until = until;
    this.#shownMs += forMs;
    this.#progressMs += forMs * rate;
  }

  playOf(cause: PlayFault | undefined): Play | undefined {
    if (!this.#seen) return undefined;
    const { id, fromMs, until } = this.#seen;
    const fault = this.#faultOf(cause) ?? null;
    return {
      id,
      ...this.sample.item,
      // Counted back from the end, so that setting the wall clock meanwhile does not change the play's length.
      beganAtMs: Math.round(until.epochMs) - Math.round(until.monotonicMs - fromMs),
      endedAtMs: Math.round(until.epochMs),
      shownMs: Math.round(this.#shownMs),
      completed: fault === null,
      fault,
    };
  }

  #faultOf(cause: PlayFault | undefined): PlayFault | undefined {
    const { lengthMs, fileFault } = this.sample;
    if (this.#hasStalled) return fileFault() ?? 'media/stalled';
    if (lengthMs === undefined) return fileFault() ?? cause;
    const missedMs = lengthMs - this.#progressMs;
    if (missedMs <= Math.min(TOLERANCE_MS, lengthMs / 2)) return undefined;

    const losses = [...this.#lostMs];
    losses.push([cause ?? 'play/cut-short', losses.reduce((restMs, [, lostMs]) => restMs - lostMs, missedMs)]);
    return fileFault() ?? losses.sort(([, a], [, b]) => b - a)[0]?.[0];
  }
}
