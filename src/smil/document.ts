// The typed, immutable form of a playlist. Defaults are filled in and dialects are already rewritten. This file has
// the tree of elements, and passes on the types of their parts from model/.

import type { MediaKind } from '../shared/media-kinds.ts';
import type { Description } from './accessibility.ts';
import type { ContentSelection } from './content-control.ts';
import type { SourceLocation } from './diagnostics.ts';
import type { Link, LinkArea } from './links.ts';
import type { Animation, Transition, TransitionFilter } from './model/effects.ts';
import type { Color, Layout, Placement, Region } from './model/layout.ts';
import type { Source } from './model/source.ts';
import type { Expression, Timing } from './model/timing.ts';
import type { Refresh } from './refresh.ts';
import type { Pop, Subscription } from './subscriptions.ts';
import type { TextStyle, Ticker } from './text-style.ts';

export type * from './model/effects.ts';
export * from './model/layout.ts';
export type * from './model/source.ts';
export type * from './model/timing.ts';

export const DIALECTS = ['w3c', 'signage', 'signageos'] as const;
export type Dialect = (typeof DIALECTS)[number];

export interface DialectGuess {
  /** The markup that was taken as a sign of the dialect, such as `<ticker>` or `"peer"`. */
  readonly sign: string;
  readonly location: SourceLocation;
}

export interface Document extends Omit<ContentSelection, 'absentIds'> {
  readonly dialect: Dialect;
  /** Why this dialect was chosen, as a phrase for people. */
  readonly dialectReason: string;
  /** Present where nothing named the dialect, and one piece of markup made it `signageos` in place of `signage`. */
  readonly dialectGuess: DialectGuess | undefined;
  /** When loops that vary start afresh each day, in milliseconds since local midnight. Undefined if they never do. */
  readonly dayStartMs: number | undefined;
  readonly title: string | undefined;
  /** Present in the playlist that `placard play` writes for a folder. */
  readonly folder?: PlayedFolder | undefined;
  /** Only in a reading for `any` environment. It differs between two playlists that choose their branches differently. */
  readonly conditions?: string | undefined;
  readonly refresh: Refresh;
  readonly subscriptions: readonly Subscription[];
  /** A region has signageOS's `sync="true"`, so its screens play in step even without an `anchor`. */
  readonly isSynced: boolean;
  /** It has a trigger for when screens of its group are missing. */
  readonly hasFailover: boolean;
  readonly layout: Layout;
  /** A `seq` by default; a dialect may make it a `par`. */
  readonly body: Container;
  /** For each region of a nested playlist, the medium that plays that playlist. */
  readonly hosts?: ReadonlyMap<Region, Media> | undefined;
}

export interface PlayedFolder {
  readonly name: string;
  /** Its pictures, videos and documents that a browser cannot show. */
  readonly leftOut: readonly string[];
}

// Timed elements

export type TimedElement = Container | Media | Prefetch | Effect;

export interface Timed {
  /** The tag as written. */
  readonly tag: string;
  readonly id: string | undefined;
  readonly location: SourceLocation;
  /** Rises in document order. Elements that a dialect adds share the number of what they wrap. */
  readonly order: number;
  readonly timing: Timing;
  readonly children: readonly TimedElement[];
  /** Read at each begin: false skips the element. */
  readonly expr?: Expression | undefined;
  /** Present on the children of an `excl`. */
  readonly priorityClass?: PriorityClass | undefined;
  /** The link of an `area`, or that of the `a` around this element. */
  readonly link?: Link | undefined;
}

export interface Container extends Timed {
  readonly type: 'par' | 'seq' | 'excl';
  /** Which children a `seq` plays in each pass, if it does not play them all in order. */
  readonly picking?: Picking | undefined;
  /** For a signageOS triggered block, which has one child for each slot of this region: only that of the first free slot plays. */
  readonly slotsOf?: { readonly region: Region | undefined } | undefined;
  /** Of an `emitDynamic`: the blocks that play on the group's other screens while it is active. */
  readonly emits?: readonly string[] | undefined;
  /** Children as written whose `begin` a `seq` cannot wait for. They are kept only to tell the author. */
  readonly skipped?: readonly TimedElement[] | undefined;
}

export interface Media extends Timed {
  readonly type: 'media';
  readonly kind: MediaKind;
  /** Its tag does not say its kind, so the kind was guessed, and its file's bytes may correct it. */
  readonly isGuess: boolean;
  /** It is played live from the network, and never stored. */
  readonly isStream: boolean;
  /** It has a length of its own. */
  readonly isContinuous: boolean;
  /** Whether an animated image keeps the repeats that its file asks for. */
  readonly mediaRepeat: 'preserve' | 'strip';
  /** Absent for a `brush` or a `ticker`. */
  readonly source: Source | undefined;
  /** The `region` attribute as written. */
  readonly region: string | undefined;
  /** Where it plays. Empty means the default region, which fills the layout. */
  readonly regions: readonly Region[];
  readonly placement: Placement;
  readonly color: Color | undefined;
  /** 1 is the recorded volume. */
  readonly soundLevel: number;
  readonly clipBegin: ClipTime | undefined;
  readonly clipEnd: ClipTime | undefined;
  /** The WebVTT chapter file that holds its markers. */
  readonly markers: Source | undefined;
  readonly transIn: Transition | undefined;
  readonly transOut: Transition | undefined;
  readonly params: ReadonlyMap<string, string>;
  readonly textStyle: TextStyle | undefined;
  readonly ticker: Ticker | undefined;
  /** The layout of a nested playlist, whose body is this element's last child. */
  readonly layout?: Layout | undefined;
  /** A page that comes as a zip, and is stored. */
  readonly isWidget: boolean;
  /** Set, to a phrase such as "a <smilText>", if Placard cannot draw it. It still takes its time. */
  readonly unsupported: string | undefined;
  /** Stays on screen after its end until its region's next item, unless it was cut off. */
  readonly lingers: boolean;
  /** With `never` it stays until its region is used again or the document ends, however it ended. */
  readonly erase?: 'whenDone' | 'never' | undefined;
  /** How opaque it must be at a point to take a touch there: 0 takes all, and `Infinity` none. */
  readonly sensitivity?: number | undefined;
  readonly tabIndex?: number | undefined;
  readonly description?: Description | undefined;
  readonly pop?: Pop | undefined;
  /** It is hidden while a triggered block plays in its region. This says what its time does meanwhile. */
  readonly givesWay?: 'pauses' | 'runs on' | undefined;
}

export type { MediaKind };

/** Lasts until its file is stored. */
export interface Prefetch extends Timed {
  readonly type: 'prefetch';
  readonly source: Source | undefined;
}

/** An animation or a link area: it takes part in timing and shows nothing of its own. */
export interface Effect extends Timed {
  readonly type: 'effect';
  readonly animation?: Animation | undefined;
  readonly filter?: TransitionFilter | undefined;
  readonly area?: LinkArea | undefined;
}

export type ClipTime = { readonly ms: number } | { readonly marker: string };

export interface PriorityClass {
  /** 0 is the highest priority. */
  readonly rank: number;
  readonly peers: 'stop' | 'pause' | 'defer' | 'never';
  readonly higher: 'stop' | 'pause';
  readonly lower: 'defer' | 'never';
  readonly pauseDisplay: 'show' | 'hide' | 'disable';
  /** When a sibling stops or blocks this child, it queues to begin again. */
  readonly persists: boolean;
}

export interface Picking {
  /** `shuffledOnce` keeps one random order for good; `shuffled` draws a new one for each pass. */
  readonly order: 'written' | 'shuffledOnce' | 'shuffled';
  /** How many children each pass plays. Unless the order is `shuffled`, a pass goes on where the last one stopped. */
  readonly count: number;
}
