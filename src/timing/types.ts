// What goes into a `Timeline` and what comes out. Times are milliseconds since the document's start.

import type { Effect, Media, Source, TimedElement } from '../smil/document.ts';
import type { Link } from '../smil/links.ts';

export interface TimelineOptions {
  /** The instant at which the document begins. */
  readonly startEpochMs: number;
  /** If the wall clock has been set since: what `startEpochMs` was until each such time, earliest first. */
  readonly earlierStarts?: readonly { readonly startEpochMs: number; readonly untilMs: number }[] | undefined;
  /** An IANA name such as `Europe/Berlin`, which `checkTimeZone` accepts. */
  readonly timeZone: string;
  /** Do not start a finished document again. */
  readonly once?: boolean | undefined;
  readonly seed?: number | undefined;
  /** Call `Timeline.mediaChanged()` whenever one of its answers changes. By default every file is ready. */
  readonly mediaFacts?: MediaFactsSource | undefined;
  /** What `expr` reads as `smil-playerId()` and `smil-playerName()`. */
  readonly playerId?: string | undefined;
  readonly playerName?: string | undefined;
  /** Calls `Timeline.recordEvents(true)` before the first instant. */
  readonly recordsEvents?: boolean | undefined;
}

/** Tells the engine what is known about the playlist's files. */
export interface MediaFactsSource {
  factsOf(source: Source): MediaFacts;
  /** False while a first download is still under way. */
  isComplete(): boolean;
  /** Equal for addresses that hold the same bytes, so that an update knows an item whose address has changed. */
  versionOf?(url: string | undefined): string | undefined;
}

export interface MediaFacts {
  /** Media that is `pending` or `failed` is skipped. A `prefetch` waits while its file is `pending`. */
  readonly state: 'ready' | 'pending' | 'failed';
  /** Without this length, a video or a sound plays until something else ends it. */
  readonly durationMs?: number | undefined;
  readonly width?: number | undefined;
  readonly height?: number | undefined;
  /** An image with several frames. Its `durationMs` is one play of them. */
  readonly isAnimated?: boolean | undefined;
  /** For a chapter file: the time at which each named cue begins. */
  readonly markersMs?: Readonly<Record<string, number>> | undefined;
}

/** An element's id, or its `order`. Both stay the same when the playlist is read again. */
export type ElementName = string | number;

/** An event from outside the document, such as a touch or a key. */
export type Input =
  /** A touch, a click or Enter. With `null` it hit nothing. */
  | { readonly activate: ElementName | null }
  | {
      readonly event: 'inBoundsEvent' | 'outOfBoundsEvent' | 'focusInEvent' | 'focusOutEvent';
      readonly on: ElementName;
    }
  /** A character, or a name such as `ArrowLeft`. */
  | { readonly key: string }
  | { readonly notify: string }
  /** Notifications that came before this timeline could hear them, oldest first. */
  | { readonly recall: readonly PastNotification[] }
  /** Ends what the notification of this name has begun: all of it, or one element. */
  | { readonly dismiss: string; readonly elementKey?: string }
  /** The timing DOM's `beginElement()` and `endElement()`. */
  | { readonly begin: ElementName }
  | { readonly end: ElementName }
  /** Follows a link to this element. */
  | { readonly link: ElementName };

export interface PastNotification {
  readonly name: string;
  readonly agoMs: number;
  /** All that it began has ended, so it counts only for what it ends. */
  readonly isOver: boolean;
  /** How long ago some of the elements that it began have ended, by their keys. */
  readonly endedAgoMs: ReadonlyMap<string, number>;
}

/** What has become of the elements that one notification begins. */
export interface NotificationState {
  /** Names those that are playing because of it, or waiting to. A key stays the same through edits elsewhere. */
  readonly elementKeys: readonly string[];
  /** One of them has not had its chance: its parent has yet to begin, or its file is missing. */
  readonly isHeldUp: boolean;
  /** The notifications that end them. */
  readonly endedBy: readonly string[];
  /** It also ends elements that it does not begin. */
  readonly endsOthers: boolean;
}

/** A followed link that leads out of the document. The timeline's owner must show its destination. */
export interface LeavingLink {
  readonly atMs: number;
  readonly link: Link;
}

export interface TimingEvent {
  readonly atMs: number;
  readonly type: 'begin' | 'end' | 'repeat';
  readonly element: TimedElement;
  /** The number of a repeat, counted from 1. It is 0 for a begin or an end. */
  readonly iteration: number;
}

/** The state of one active or frozen media element at one instant. */
export interface Presence {
  /** Identifies the interval. It is the same whether the instant was reached by seeking or by stepping. */
  readonly key: number;
  readonly element: Media;
  readonly state: 'playing' | 'paused' | 'frozen';
  /** How it looks while an `excl` pauses it or one of its parents. */
  readonly display: 'show' | 'hide' | 'disable';
  /** Later begins are stacked over earlier ones. */
  readonly beganAtMs: number;
  /** Its true begin, if a notification began it before its parent did. It is stacked over what began with the parent. */
  readonly joinedBeginMs?: number | undefined;
  /** One for each `excl` around it in which one child has paused another. */
  readonly exclLevels: readonly ExclLevel[];
  /** The time played since its begin, across repeats and without pauses. */
  readonly elapsedMs: number;
  /** Its simple duration, in its own time. `Infinity` where that is indefinite or not known yet. */
  readonly simpleMs: number;
  /** The time until it leaves the screen or falls silent. `Infinity` unless a transition needs to know. */
  readonly remainingMs: number;
  /** The position in the file, after clipping and repeating. */
  readonly mediaTimeMs: number;
  /** How fast `mediaTimeMs` moves: 0 when paused or held, negative when time runs backwards. */
  readonly rate: number;
  /** The time until its media next runs out, repeats or changes its rate, or its `transOut` could begin. */
  readonly steadyForMs: number;
  /** It repeats, and each repeat plays the whole file. */
  readonly loopsWholeFile: boolean;
  /** The previous item, for a `transIn` to cover. Set only if that item's parent has already removed it. */
  readonly outgoing: Presence | undefined;
  /** Its link areas that are active or frozen. Where they overlap, the first takes the input. */
  readonly areas: readonly Effect[];
}

/** Where a child of an `excl` lies among its siblings: what is paused has a lower level than what paused it. */
export interface ExclLevel {
  /** Identifies the `excl`. */
  readonly excl: number;
  /** Paused children count up from 0, and the one that plays has `Infinity`. */
  readonly level: number;
}

/** An animation element that is active or frozen. */
export interface EffectPresence {
  readonly element: Effect;
  /** This may lie before the begin of its parent or of the document. */
  readonly beganAtMs: number;
  /** The fraction of its simple duration that has passed. It stays 0 if that duration is indefinite. */
  readonly progress: number;
  /** Counted from 0. */
  readonly iteration: number;
  readonly isRunning: boolean;
}

/** A presence as it will be at its first instant. */
export interface UpcomingPresence {
  readonly atMs: number;
  readonly presence: Presence;
}
