// One instant as plain data, in the pixels of the root-layout.

import type { MediaKind } from '../shared/media-kinds.ts';
import type { TextStyle, Ticker } from '../smil/text-style.ts';

export type { Color } from '../smil/document.ts';
export type { FontStyle, TextStyle, Ticker } from '../smil/text-style.ts';

export interface Scene {
  readonly width: number;
  readonly height: number;
  /** Bottom to top. The screen is black beneath them. */
  readonly layers: readonly SceneLayer[];
  /** Audio elements. A video's sound is part of its picture's cue. */
  readonly sounds: readonly Cue[];
  /** The playlist wants the screen off. The top layer is black. */
  readonly isBlank: boolean;
  /** A transition or an animation is under way, so the next frame will differ even if the timeline does not change. */
  readonly moving: boolean;
  /**
   * Apart from the timeline's own changes, the scene stays the same for this long: no fade begins, no clip runs out.
   */
  readonly steadyForMs: number;
}

export type SceneLayer = Fill | Picture;

interface LayerBase {
  /** Where a transition has broken the layer up, these are drawn in its place. */
  readonly shards?: readonly Shard[] | undefined;
  /** How opaque it must be at a point to take a touch there. If undefined, it takes no touches. */
  readonly sensitivity?: number | undefined;
  /** The groups that it fades with, outermost first. Its `opacity` and `shards` already include theirs. */
  readonly groups?: readonly FadeGroup[] | undefined;
}

/**
 * Shared by neighbouring layers that fade as one picture, such as a medium and its background. If each faded by itself,
 * the lower would show through the upper.
 */
export interface FadeGroup {
  readonly opacity: number;
  /** The steps of a wipe's soft edge. They do not move the picture. */
  readonly shards: readonly Shard[] | undefined;
}

/** The part of a layer that lies in `from`, moved and stretched to lie in `to`. */
export interface Shard {
  readonly from: Rect;
  readonly to: Rect;
  /** Multiplies the layer's. */
  readonly opacity: number;
  /** Only what lies in one of these is drawn. They are in fractions of `to`. */
  readonly mask?: readonly Polygon[] | undefined;
}

/** A background, a `brush`, or a transition's colour. */
export interface Fill extends LayerBase {
  readonly type: 'fill';
  /** Already clipped. */
  readonly box: Rect;
  /** 0xRRGGBB. */
  readonly rgb: number;
  readonly opacity: number;
  /** Absent for backgrounds. */
  readonly item: Item | undefined;
}

export interface Picture extends LayerBase {
  readonly type: 'picture';
  /** The whole picture after fit and alignment, before `clip` cuts it. */
  readonly box: Rect;
  readonly clip: Rect;
  /** The size to decode it at. It stays the same while an animation moves or resizes `box`. */
  readonly largest: Size;
  /** An animation may be moving `box`, which would jitter if it were held to whole pixels. */
  readonly isMoving: boolean;
  readonly opacity: number;
  /** Absent for backgrounds. */
  readonly item: Item | undefined;
  /** Copies of `box` follow it rightwards and downwards, as far as `clip` goes. */
  readonly isTiled?: boolean | undefined;
  /** For a web page: it must not receive touches, because it is disabled or is a link. */
  readonly blocksInput?: boolean | undefined;
  /** The outlines of a web page's `area`s, in fractions of `box`. Touches there are the playlist's too. */
  readonly hotspots?: readonly (readonly Point[])[] | undefined;
  /** Pictures share a cue where one element plays in several regions. */
  readonly cue: Cue;
}

/** Names a media element as the playlist does. */
export interface Item {
  readonly id: string | null;
  readonly src: string | null;
  readonly region: string | null;
}

/** Tells the media layer what one medium should be playing now. */
export interface Cue {
  /** Identifies one interval of the element. */
  readonly key: number;
  /** The key under which it may have been preloaded for an input. */
  readonly spareKey?: number | undefined;
  /** In a nested playlist: layout pixels per pixel of that playlist. */
  readonly zoom?: Point | undefined;
  readonly kind: MediaKind;
  /** Absent where there is nothing that can be loaded. */
  readonly url: string | undefined;
  readonly textStyle: TextStyle | undefined;
  readonly ticker: Ticker | undefined;
  readonly params: ReadonlyMap<string, string>;
  /** Whether an animated image repeats as its file says. */
  readonly mediaRepeat: 'preserve' | 'strip';
  readonly mediaTimeMs: number;
  /** 0 holds the frame at `mediaTimeMs`; negative is backwards. */
  readonly rate: number;
  /** At the file's end it starts again, so the medium may loop by itself. */
  readonly loops: boolean;
  /** 1 is the recorded volume. */
  readonly soundLevel: number;
  /** From -1, the left speaker only, to 1, the right only. */
  readonly pan: number;
  /** How far it may stray from `mediaTimeMs` before it is corrected; `Infinity` if it can slip. */
  readonly toleranceMs: number;
  /** The clock should follow this medium rather than correct it. */
  readonly syncMaster: boolean;
  /** Other screens show it too, so it is held to the frame, whatever its tolerance. */
  readonly keepsFrame?: boolean;
}

/** A medium that is due soon. */
export interface MediaNeed {
  /** Since the document's start. */
  readonly atMs: number;
  /** As it will be at that instant. */
  readonly cue: Cue;
  /** The largest box that it will be drawn into; absent for sound. */
  readonly size: Size | undefined;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** What a scene needs to know of the screen that will show it. Its size is as its viewers see it, after rotation. */
export interface ScreenGeometry extends Size {
  /** Which of the playlist's windows it shows, if not the first. */
  readonly window?: string | undefined;
}

/** Degrees clockwise. */
export type Rotation = 0 | 90 | 180 | 270;

export interface Rect extends Size {
  readonly x: number;
  readonly y: number;
}

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Convex, and wound clockwise. */
export type Polygon = readonly Point[];
