// What was really seen or heard, as opposed to what the timeline meant to show.

import type { FaultCode } from '../shared/faults.ts';
import type { Pop } from '../smil/subscriptions.ts';

/** A late first frame or timer costs this much of an item at most, before it counts as cut short. */
const TOLERANCE_MS = 500;
/** An item that is this far from where it should have got to has been sought, or started again. */
const JUMP_MS = 1000;
/** The player looks twice a second. After this long without, the page was frozen or the device asleep. */
const SILENCE_MS = 10_000;
/** A logo may stay for a year, and should be accounted for before then. */
const LONGEST_STAND_MS = 3_600_000;

/** Why a play is not complete. Listed in docs/proof-of-play.md. */
export type PlayFault = FaultCode | 'play/cut-short' | 'play/late' | 'play/hidden' | 'play/covered' | 'play/stopped';

/** How an item is known to those who count its plays. */
export interface PlayedItem {
  /** The element's `id`. */
  readonly itemId: string | null;
  /** As written in the playlist. Null for a brush or a ticker. */
  readonly src: string | null;
  readonly region: string | null;
  /** Its `logContentId` parameter. */
  readonly contentId: string | null;
  /** Its `pop` attributes, if it has any, and where its file came from after redirects. */
  readonly pop?: Pop & { readonly url: string | undefined };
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

/** One item that the timeline has on, at one instant. */
export interface Sighting {
  /** The same throughout one interval of one file. */
  readonly key: string;
  readonly item: PlayedItem;
  /** Of one repeat. Undefined for an item that stands for as long as it is let. */
  readonly lengthMs: number | undefined;
  readonly repeats: boolean;
  /** In its own time, across repeats. */
  readonly positionMs: number;
  /** How fast its own time runs: 0 while it is paused. */
  readonly pace: number;
  /** What keeps it from being seen or heard. */
  readonly hindrance: PlayFault | undefined;
  /** What is wrong with its file, whenever this is asked. */
  trouble(): PlayFault | undefined;
}

/** An instant by the monotonic clock, which measures, and by the wall clock, which dates. */
export interface Instant {
  readonly monotonicMs: number;
  readonly epochMs: number;
}

export interface PlayLogOptions {
  /** Tells this log's ids from those of all others. */
  readonly idPrefix: string;
  onBegin(play: Play): void;
  onEnd(play: Play): void;
}

/** Turns a series of looks at the screen into plays. What one look finds is taken to last until the next. */
export class PlayLog {
  readonly #options: PlayLogOptions;
  readonly #turns = new Map<string, Turn>();
  #lastLookMs = 0;
  #count = 0;

  constructor(options: PlayLogOptions) {
    this.#options = options;
  }

  /** The plays under way, as they would stand if the player had stopped at its last look. */
  get current(): Play[] {
    return [...this.#turns.values()].flatMap((turn) => turn.playOf('play/stopped') ?? []);
  }

  look(sightings: readonly Sighting[], at: Instant): void {
    const sinceMs = at.monotonicMs - this.#lastLookMs;
    this.#lastLookMs = at.monotonicMs;
    if (sinceMs > SILENCE_MS) this.stop();

    const byKey = new Map(sightings.map((sighting) => [sighting.key, sighting]));
    for (const [key, turn] of [...this.#turns]) this.#follow(turn, byKey.get(key), sinceMs, at);

    for (const sighting of sightings) {
      const turn = this.#turns.get(sighting.key) ?? this.#open(sighting);
      turn.take(sighting);
      if (turn.isShowing) this.#begin(turn, at);
    }
  }

  /** Ends all plays where they were last seen. */
  stop(): void {
    for (const turn of [...this.#turns.values()]) this.#end(turn, 'play/stopped');
  }

  /** Accounts for the time since the last look. */
  #follow(turn: Turn, now: Sighting | undefined, sinceMs: number, at: Instant): void {
    const last = turn.sighting;
    const reachedMs = last.positionMs + sinceMs * last.pace;
    const goesOn = now && (now.lengthMs === undefined || Math.abs(now.positionMs - reachedMs) <= JUMP_MS);

    // A repeat does not wake the player, so it may lie anywhere between two looks.
    if (goesOn && last.lengthMs !== undefined && repeatOf(now) > repeatOf(last) && last.pace > 0) {
      const overMs = Math.min(sinceMs, (now.positionMs % last.lengthMs) / last.pace);
      const repeatedAt = { monotonicMs: at.monotonicMs - overMs, epochMs: at.epochMs - overMs };
      turn.run(sinceMs - overMs, repeatedAt);
      this.#end(turn);
      const next = this.#open({ ...last, positionMs: repeatOf(now) * last.lengthMs });
      if (next.isShowing) this.#begin(next, repeatedAt);
      next.run(overMs, at);
    } else {
      turn.run(sinceMs, at);
      if (!goesOn || turn.hasStoodFor(LONGEST_STAND_MS)) this.#end(turn);
    }
  }

  #open(sighting: Sighting): Turn {
    const turn = new Turn(sighting);
    this.#turns.set(sighting.key, turn);
    return turn;
  }

  #begin(turn: Turn, at: Instant): void {
    if (turn.hasBegun) return;
    turn.begin(`${this.#options.idPrefix}-${++this.#count}`, at);
    const play = turn.playOf('play/stopped');
    if (play) this.#options.onBegin(play);
  }

  #end(turn: Turn, cause?: PlayFault): void {
    this.#turns.delete(turn.sighting.key);
    const play = turn.playOf(cause);
    if (play) this.#options.onEnd(play);
  }
}

function repeatOf({ repeats, positionMs, lengthMs = Infinity }: Sighting): number {
  return repeats ? Math.floor(positionMs / lengthMs) : 0;
}

/** One repeat of one item, whether or not it is ever seen. */
class Turn {
  sighting: Sighting;
  #seen: { readonly id: string; readonly fromMs: number; until: Instant } | undefined;
  #shownMs = 0;
  /** In its own time: how much of it was shown, and how much was lost to each hindrance. */
  #progressMs = 0;
  readonly #lostMs = new Map<PlayFault, number>();
  #hasBrokenDown = false;

  constructor(sighting: Sighting) {
    this.sighting = sighting;
    const { lengthMs, positionMs } = sighting;
    if (lengthMs !== undefined) this.#lostMs.set('play/late', positionMs - repeatOf(sighting) * lengthMs);
  }

  get isShowing(): boolean {
    return this.sighting.hindrance === undefined && this.sighting.pace > 0;
  }

  get hasBegun(): boolean {
    return this.#seen !== undefined;
  }

  hasStoodFor(ms: number): boolean {
    return this.sighting.lengthMs === undefined && this.#shownMs >= ms;
  }

  take(sighting: Sighting): void {
    // What was up, and is loading again, has stood still for a while before anything noticed.
    this.#hasBrokenDown ||= this.hasBegun && sighting.hindrance === 'play/late';
    this.sighting = sighting;
  }

  begin(id: string, at: Instant): void {
    this.#seen = { id, fromMs: at.monotonicMs, until: at };
  }

  run(forMs: number, until: Instant): void {
    const { hindrance, pace } = this.sighting;
    if (hindrance) this.#lostMs.set(hindrance, (this.#lostMs.get(hindrance) ?? 0) + forMs * pace);
    if (!this.isShowing || !this.#seen) return;
    this.#seen.until = until;
    this.#shownMs += forMs;
    this.#progressMs += forMs * pace;
  }

  playOf(cause: PlayFault | undefined): Play | undefined {
    if (!this.#seen) return undefined;
    const { id, fromMs, until } = this.#seen;
    const fault = this.#faultOf(cause) ?? null;
    return {
      id,
      ...this.sighting.item,
      // Counted back, so that a clock that is set meanwhile does not change its length.
      beganAtMs: Math.round(until.epochMs) - Math.round(until.monotonicMs - fromMs),
      endedAtMs: Math.round(until.epochMs),
      shownMs: Math.round(this.#shownMs),
      completed: fault === null,
      fault,
    };
  }

  #faultOf(cause: PlayFault | undefined): PlayFault | undefined {
    const { lengthMs, trouble } = this.sighting;
    if (this.#hasBrokenDown) return trouble() ?? 'media/stalled';
    if (lengthMs === undefined) return trouble() ?? cause;
    const missedMs = lengthMs - this.#progressMs;
    if (missedMs <= Math.min(TOLERANCE_MS, lengthMs / 2)) return undefined;

    const losses = [...this.#lostMs];
    losses.push([cause ?? 'play/cut-short', losses.reduce((restMs, [, lostMs]) => restMs - lostMs, missedMs)]);
    return trouble() ?? losses.sort(([, a], [, b]) => b - a)[0]?.[0];
  }
}
