// The typed, immutable form of a playlist. Defaults are filled in and dialects are already rewritten.

import type { MediaKind } from '../shared/media-kinds.ts';
import type { Description } from './access.ts';
import type { Choices } from './content-control.ts';
import type { SourceLocation } from './diagnostics.ts';
import type { Link, LinkArea } from './links.ts';
import type { Refresh } from './refresh.ts';
import type { PlainSchedule, ScheduleEdge } from './schedule/types.ts';
import type { Pop, Subscription } from './subscriptions.ts';
import type { TextStyle, Ticker } from './text-style.ts';
import type { TransitionType } from './transition-types.ts';

export const DIALECTS = ['w3c', 'signage', 'signageos'] as const;
export type Dialect = (typeof DIALECTS)[number];

export interface DialectGuess {
  /** The markup that was taken as a sign of the dialect, such as `<ticker>` or `"peer"`. */
  readonly sign: string;
  readonly location: SourceLocation;
}

export interface Document extends Omit<Choices, 'absentIds'> {
  readonly dialect: Dialect;
  /** Why this dialect was chosen, as a phrase for people. */
  readonly dialectReason: string;
  /** Present where nothing named the dialect, and one piece of markup made it `signageos` in place of `signage`. */
  readonly dialectGuess: DialectGuess | undefined;
  /** When loops that vary start afresh each day, in milliseconds since local midnight. Undefined if they never do. */
  readonly dayStartMs: number | undefined;
  readonly title: string | undefined;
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
  /** An area's own, or that of the `a` around it. */
  readonly link?: Link | undefined;
}

export interface Container extends Timed {
  readonly type: 'par' | 'seq' | 'excl';
  /** Which children a `seq` plays on each visit, if not all in order. */
  readonly picking?: Picking | undefined;
  /** Makes a `seq` play one child only: the one for the first free slot of this region. */
  readonly slotsOf?: { readonly region: Region | undefined } | undefined;
  /** Of an `emitDynamic`: the blocks that play on the group's other screens while it is active. */
  readonly emits?: readonly string[] | undefined;
  /** Children as written whose `begin` a `seq` cannot wait for. They are kept only to tell the author. */
  readonly skipped?: readonly TimedElement[] | undefined;
}

export interface Media extends Timed {
  readonly type: 'media';
  readonly kind: MediaKind;
  /** Its tag leaves its kind open, and its file's bytes have the last word. */
  readonly isGuess: boolean;
  /** It is played from the network as it comes, and never stored. */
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
  /** Of a nested playlist, whose body is this element's last child. */
  readonly layout?: Layout | undefined;
  /** A page that comes as a zip, and is stored. */
  readonly isWidget: boolean;
  /** What it is, such as "a <smilText>", if it can only keep its time and show nothing. */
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
  /** It is hidden while a slot of its region is taken, and meanwhile does this. */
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

export type AnimatedAttribute =
  | 'left'
  | 'top'
  | 'right'
  | 'bottom'
  | 'width'
  | 'height'
  | 'z-index'
  | 'soundLevel'
  | 'backgroundColor'
  | 'color'
  | 'soundAlign'
  | 'regionName'
  | 'coords';

/** A number by itself; a colour as red, green, blue and alpha; each length as pixels and a percentage. */
export type Vector = readonly number[];

export interface Animation {
  /** A medium or a region. Undefined for the medium that holds the animation. */
  readonly targetId: string | undefined;
  /** `left` and `top` for a motion, none for a transition's progress, and otherwise one. */
  readonly attributes: readonly AnimatedAttribute[];
  /** The way from each value to the next, as evenly spaced points: two, unless it is a curve. */
  readonly segments: readonly (readonly Vector[])[];
  /** For an attribute that is text: its values, of which the vectors are indexes. */
  readonly texts?: readonly string[] | undefined;
  /** It has only a `to`, and starts from the value beneath it. */
  readonly startsFromBase: boolean;
  readonly isAdditive: boolean;
  readonly isCumulative: boolean;
  readonly calcMode: 'discrete' | 'linear' | 'paced' | 'spline';
  readonly keyTimes: readonly number[] | undefined;
  readonly keySplines: readonly (readonly number[])[] | undefined;
}

export interface Source {
  /** As written. */
  readonly src: string;
  /** Absolute, and without a fragment. */
  readonly url: string;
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
  /** `shuffledOnce` keeps one random order for good; `shuffled` draws a new one on each visit. */
  readonly order: 'written' | 'shuffledOnce' | 'shuffled';
  /** Children for each visit. In a kept order, a visit goes on where the last one stopped. */
  readonly count: number;
}

// Timing attributes. `Infinity` stands for "indefinite".

export interface Timing {
  readonly begin: readonly TimeValue[];
  /** Empty where there is no `end`. */
  readonly end: readonly TimeValue[];
  readonly dur: number | 'media' | undefined;
  readonly repeatCount: number | undefined;
  readonly repeatDurMs: number | undefined;
  readonly min: number | 'media';
  readonly max: number | 'media';
  /** With `prolongs`, a begin event while it is active only starts the count towards its `max` again. */
  readonly restart: 'always' | 'whenNotActive' | 'never' | 'prolongs';
  readonly fill: 'auto' | 'remove' | 'freeze' | 'hold' | 'transition';
  readonly endsync: 'first' | 'last' | 'all' | 'media' | { readonly id: string };
  /** The element is skipped while this is closed, and cut off when it closes. */
  readonly window: ScheduleWindow | undefined;
  /** Its `placard:days` and the like, kept to explain them. `begin`, `end` and `window` already hold their effect. */
  readonly schedule: PlainSchedule | undefined;
  /** How often it plays in each pass of the `seq` that holds it. At least 1. */
  readonly weight: number;
  /** False if the `par` around it ends without waiting for it, as for SMIL 1.0's `repeat="indefinite"`. */
  readonly holdsParent: boolean;
  readonly speed: number;
  readonly accelerate: number;
  readonly decelerate: number;
  readonly autoReverse: boolean;
  readonly syncBehavior: 'locked' | 'canSlip' | 'independent';
  readonly syncToleranceMs: number;
  readonly syncMaster: boolean;
}

export type TimeValue =
  | { readonly type: 'offset'; readonly offsetMs: number }
  | { readonly type: 'indefinite' }
  | SyncbaseValue
  | EventValue
  | { readonly type: 'wallclock'; readonly wallclock: Wallclock }
  /** Each instant at which the expression takes this value. */
  | { readonly type: 'turns'; readonly expr: Expression; readonly to: boolean }
  /** The instant at which the whole release is stored, or the parent's begin if that is later. */
  | { readonly type: 'stored' };

export interface SyncbaseValue {
  readonly type: 'syncbase';
  readonly id: string;
  readonly edge: 'begin' | 'end' | { readonly marker: string };
  readonly offsetMs: number;
}

export interface EventValue {
  readonly type: 'event';
  /** `beginEvent`, `repeat(2)`, `accesskey(k)`, `notify(fire)` and the like. */
  readonly event: string;
  /** The eventbase. Keys and notifications come from the `screen` as a whole. */
  readonly base: { readonly id: string } | 'self' | 'screen';
  readonly offsetMs: number;
}

/** Instants that the calendar decides. */
export type Wallclock = WallclockTime | ScheduleEdge;

/**
 * A `wallclock()` value: one instant or a series. A "local" time is a clock's reading, written as the milliseconds since 1970 that it
 * would be in UTC.
 */
export interface WallclockTime {
  /** Local midnight of the anchor's date; undefined for the day on which the document begins. */
  readonly dateLocalMs: number | undefined;
  /** Moves the date to the nearest such day strictly after or before it. Monday is 1. */
  readonly weekday: { readonly day: number; readonly direction: 1 | -1 } | undefined;
  readonly timeOfDayMs: number;
  /** Undefined for the screen's own zone. */
  readonly utcOffsetMs: number | undefined;
  readonly repeat: WallclockRepeat | undefined;
}

export interface WallclockRepeat {
  readonly periodMonths: number;
  /** What the period adds to the clock's reading besides months. */
  readonly periodMs: number;
  /** Occurrences after the first. */
  readonly repeats: number;
  /** No occurrence falls at or after this. */
  readonly untilLocalMs: number;
}

export interface ScheduleWindow {
  /** Empty for a window that has always been open. */
  readonly opens: readonly Wallclock[];
  readonly closes: readonly Wallclock[];
  /** A second window that must be open too. */
  readonly within?: ScheduleWindow | undefined;
}

export interface Expression {
  readonly source: string;
  holds(context: ExpressionContext): boolean;
  /** How long the result is sure to last while both clocks run on evenly. */
  lastsForMs(context: ExpressionContext): number;
  /** Until then the result repeats from week to week. */
  weeklyForMs(context: ExpressionContext): number;
}

export interface ExpressionContext {
  readonly epochMs: number;
  readonly localMs: number;
  readonly playerId: string;
  readonly playerName: string;
  isStored(source: Source): boolean;
}

// Layout

/** The first window, which a screen shows unless it is told otherwise. */
export interface Layout extends TopLayout {
  readonly otherWindows: readonly TopLayout[];
  readonly regPoints: RegPoints;
}

/** A window: a `topLayout`, or the `root-layout`. */
export interface TopLayout {
  readonly id: string | undefined;
  /** Undefined takes the screen's. */
  readonly widthPx: number | undefined;
  readonly heightPx: number | undefined;
  readonly backgroundColor: Color | undefined;
  readonly tiling?: Tiling | undefined;
  readonly open: 'onStart' | 'whenActive';
  readonly close: 'onRequest' | 'whenNotActive';
  readonly regions: readonly Region[];
}

export interface Tiling {
  readonly image: BackgroundImage | undefined;
  readonly repeat: 'repeat' | 'repeatX' | 'repeatY' | 'noRepeat';
}

export interface BackgroundImage {
  readonly source: Source;
  readonly location: SourceLocation;
}

/** By id. */
export type RegPoints = ReadonlyMap<string, Pick<Placement, 'regPoint' | 'regAlign'>>;

export interface Region {
  readonly id: string | undefined;
  readonly regionName: string | undefined;
  readonly placement: Placement;
  readonly tiling?: Tiling | undefined;
  /** Its window opens or closes with its media, so it matters whether any has played here yet. */
  readonly movesWindow?: boolean | undefined;
  readonly showBackground: 'always' | 'whenActive';
  readonly soundLevel: number;
  readonly regions: readonly Region[];
}

/** What regions and media both can say about where things go. A medium's values override its region's. */
export interface Placement {
  readonly left?: Length | undefined;
  readonly top?: Length | undefined;
  readonly right?: Length | undefined;
  readonly bottom?: Length | undefined;
  readonly width?: Length | undefined;
  readonly height?: Length | undefined;
  readonly zIndex?: number | undefined;
  readonly backgroundColor?: Color | undefined;
  readonly fit?: Fit | undefined;
  /** The point of the region at which the picture is held. `mediaAlign` sets both this and `regAlign`. */
  readonly regPoint?: Pick<Placement, 'left' | 'top' | 'right' | 'bottom'> | undefined;
  /** The point of the picture by which it is held. */
  readonly regAlign?: Alignment | undefined;
  /** `soundAlign`: -1 is left, 0 both and 1 right. */
  readonly pan?: number | undefined;
}

export const FITS = ['hidden', 'fill', 'meet', 'meetBest', 'slice', 'scroll'] as const;
export type Fit = (typeof FITS)[number];

/** A point of a box, in fractions of its size: `center` is 0.5, 0.5. */
export interface Alignment {
  readonly x: number;
  readonly y: number;
}

export interface Length {
  readonly value: number;
  readonly unit: 'px' | '%';
}

export interface Color {
  /** 0xRRGGBB. */
  readonly rgb: number;
  readonly alpha: number;
}

/** How one picture gives way to another, apart from when. */
export interface TransitionEffect {
  readonly type: TransitionType;
  /** One that the type has. */
  readonly subtype: string;
  readonly direction: 'forward' | 'reverse';
  readonly horzRepeat: number;
  readonly vertRepeat: number;
  readonly fadeColor: Color;
  readonly borderWidthPx: number;
  readonly borderColor: Color | 'blend';
}

export interface TransitionFilter {
  readonly effect: TransitionEffect;
  readonly mode: 'in' | 'out';
  readonly progress: Animation;
}

export interface Transition extends TransitionEffect {
  readonly scope: 'region' | 'screen';
  readonly durMs: number;
  readonly startProgress: number;
  readonly endProgress: number;
  /** As a `transOut`, it uncovers the region's next item rather than the background. */
  readonly revealsNext: boolean;
}
