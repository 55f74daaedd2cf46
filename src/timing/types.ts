// What goes into a `Timeline` and what comes out. Times are milliseconds since the document's start.

import type { Effect, Media, Source } from '../smil/document.ts';

export interface TimelineOptions {
  /** The instant at which the document begins. */
  readonly startEpochMs: number;
  /** An IANA name such as `Europe/Berlin`, which `checkTimeZone` accepts. */
  readonly timeZone: string;
  /** Do not start a finished document again. */
  readonly once?: boolean | undefined;
  readonly seed?: number | undefined;
  /** Call `Timeline.mediaChanged()` whenever one of its answers changes. */
  readonly library?: MediaLibrary | undefined;
  /** What `expr` reads as `smil-playerId()` and `smil-playerName()`. */
  readonly playerId?: string | undefined;
  readonly playerName?: string | undefined;
}

export interface MediaLibrary {
  factsOf(source: Source): MediaFacts;
  /** False while a first download is still under way. */
  isComplete(): boolean;
}

export interface MediaFacts {
  /** Media that is `pending` or `failed` is skipped. A `prefetch` waits while its file is `pending`. */
  readonly state: 'ready' | 'pending' | 'failed';
  /** Without it, a video or a sound plays until something else ends it. */
  readonly durationMs?: number | undefined;
  readonly width?: number | undefined;
  readonly height?: number | undefined;
  /** An image with several frames. Its `durationMs` is one play of them. */
  readonly isAnimated?: boolean | undefined;
  /** Of a chapter file: where each named cue begins. */
  readonly markersMs?: Readonly<Record<string, number>> | undefined;
}

/** Something that happens from outside. `activate` names an element's id. */
export type Input = { readonly activate: string } | { readonly key: string } | { readonly notify: string };

/** One media element on its way through one interval, at one instant. */
export interface Presence {
  /** The same throughout the interval, however the instant was reached, and new for the next. */
  readonly key: number;
  readonly element: Media;
  readonly state: 'playing' | 'paused' | 'frozen';
  /** How it looks while an `excl` pauses it or one of its parents. */
  readonly display: 'show' | 'hide' | 'disable';
  /** Later begins are stacked over earlier ones. */
  readonly beganAtMs: number;
  /** Since its begin, without pauses and across repeats. */
  readonly elapsedMs: number;
  /** Until it leaves the screen or falls silent. `Infinity` unless that is near enough to matter to a transition. */
  readonly remainingMs: number;
  /** The position in the file, after clipping and repeating. */
  readonly mediaTimeMs: number;
  /** How fast `mediaTimeMs` moves: 0 when paused or held, negative when time runs backwards. */
  readonly rate: number;
  /** Until its media next runs out, repeats or changes its rate, or its `transOut` could come into sight. */
  readonly steadyForMs: number;
  /** It repeats, and each repeat plays the whole file. */
  readonly loopsWholeFile: boolean;
  /** The item that a transition in would cover, where the parent of that item has already removed it. */
  readonly outgoing: Presence | undefined;
}

/** An animation element that is active or frozen. */
export interface EffectPresence {
  readonly element: Effect;
  readonly beganAtMs: number;
  /** Through its simple duration, from 0 to 1. It stays 0 where that is indefinite. */
  readonly progress: number;
  /** The first is 0. */
  readonly iteration: number;
  readonly isRunning: boolean;
}

/** A presence as it will be at its first instant. */
export interface Arrival {
  readonly atMs: number;
  readonly presence: Presence;
}
