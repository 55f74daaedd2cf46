// The Document's windows and regions.

import type { SourceLocation } from '../diagnostics.ts';
import type { Source } from './source.ts';

/** All of `<layout>`. Its own fields are those of the first window, which a screen shows by default. */
export interface Layout extends TopLayout {
  readonly otherWindows: readonly TopLayout[];
  readonly regPoints: RegPoints;
}

/** A window: a `topLayout`, or the `root-layout`. */
export interface TopLayout {
  readonly id: string | undefined;
  /** Where the width or the height is undefined, the screen's is used. */
  readonly widthPx: number | undefined;
  readonly heightPx: number | undefined;
  readonly backgroundColor: Color | undefined;
  readonly tiling?: Tiling | undefined;
  readonly open: 'onStart' | 'whenActive';
  readonly close: 'onRequest' | 'whenNotActive';
  readonly regions: readonly Region[];
}

/** `backgroundImage` and `backgroundRepeat`. */
export interface Tiling {
  readonly image: BackgroundImage | undefined;
  readonly repeat: 'repeat' | 'repeatX' | 'repeatY' | 'noRepeat';
}

export interface BackgroundImage {
  readonly source: Source;
  readonly location: SourceLocation;
}

/** The layout's `regPoint` elements, by id. */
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
  /** The point of the region that the picture is aligned to. `mediaAlign` sets both this and `regAlign`. */
  readonly regPoint?: Pick<Placement, 'left' | 'top' | 'right' | 'bottom'> | undefined;
  /** The point of the picture that is put on `regPoint`. */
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
