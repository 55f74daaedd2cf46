import type { SmpteType, Subtype } from '../../smil/transition-types.ts';
import type { Polygon, Size } from '../types.ts';
import { borderBetween, edgeLengthPx } from './border.ts';
import { CLOCK_WIPES } from './clock.ts';
import { EDGE_WIPES } from './edge.ts';
import { IRIS_WIPES } from './iris.ts';
import { MATRIX_WIPES } from './matrix.ts';
import { areaOf, FRAME, gridOf, normalized } from './polygon.ts';
import type { Wipe } from './wipe.ts';

const WIPES: Record<SmpteType, Readonly<Record<string, Wipe>>> = {
  ...EDGE_WIPES,
  ...IRIS_WIPES,
  ...CLOCK_WIPES,
  ...MATRIX_WIPES,
} satisfies { [Type in SmpteType]: Record<Subtype<Type>, Wipe> };

/** Bounds the work for one frame. A pattern that would need more is repeated less often. */
const MAX_POLYGONS = 4000;

/** Near the middle, but at a progress where no snake wipe is turning a corner. */
const SAMPLE_PROGRESS = 0.53;
const THIN_BAND = 1e-4;

export interface PatternOptions {
  readonly type: SmpteType;
  readonly subtype: string;
  readonly direction: 'forward' | 'reverse';
  readonly horzRepeat: number;
  readonly vertRepeat: number;
}

/** An SMPTE wipe with its modifiers, laid over a frame. Its polygons are in fractions of that frame. */
export class WipePattern {
  /** The size of one repeat, in the frame's pixels. */
  private readonly section: Size;
  private readonly wipe: Wipe;
  private readonly isReversed: boolean;
  private readonly columns: number;
  private readonly rows: number;

  constructor({ type, subtype, direction, horzRepeat, vertRepeat }: PatternOptions, frame: Size) {
    const wipe = WIPES[type][subtype];
    if (!wipe) throw new TypeError(`${type} has no subtype "${subtype}"`);
    this.wipe = wipe;
    this.isReversed = direction === 'reverse';
    [this.columns, this.rows] = limitRepeats(horzRepeat, vertRepeat, wipe(THIN_BAND, 1, 1).length);
    this.section = { width: frame.width / this.columns, height: frame.height / this.rows };
  }

  /** How far the edge would move from start to finish, at the pace that it has half-way. */
  get travelPx(): number {
    const thinBand = this.bandOfSection(SAMPLE_PROGRESS, SAMPLE_PROGRESS + THIN_BAND);
    const lengthPx = edgeLengthPx(thinBand, this.bandOfSection(SAMPLE_PROGRESS + THIN_BAND, 1), this.section);
    const area = thinBand.reduce((sum, polygon) => sum + areaOf(polygon), 0);
    return (area * this.section.width * this.section.height) / lengthPx / THIN_BAND;
  }

  /** What changes from the old picture to the new between two values of progress. */
  band(from: number, to: number): Polygon[] {
    return this.repeated(this.bandOfSection(from, to));
  }

  /** A stroke along the edge between the two pictures. */
  border(progress: number, widthPx: number): Polygon[] {
    const [changed, unchanged] = [this.bandOfSection(0, progress), this.bandOfSection(progress, 1)];
    return this.repeated(borderBetween(changed, unchanged, widthPx, this.section));
  }

  private bandOfSection(from: number, to: number): Polygon[] {
    if (from >= to) return [];
    const aspect = this.section.width / this.section.height;
    return normalized(this.isReversed ? this.wipe(1 - to, 1 - from, aspect) : this.wipe(from, to, aspect));
  }

  private repeated(polygons: readonly Polygon[]): Polygon[] {
    return gridOf(FRAME, this.columns, this.rows).flatMap(({ x, y, width, height }) =>
      polygons.map((polygon) => polygon.map((point) => ({ x: x + point.x * width, y: y + point.y * height }))),
    );
  }
}

function limitRepeats(columns: number, rows: number, polygonsEach: number): [columns: number, rows: number] {
  if (columns * rows * polygonsEach <= MAX_POLYGONS) return [columns, rows];
  return columns > rows ? limitRepeats(columns - 1, rows, polygonsEach) : limitRepeats(columns, rows - 1, polygonsEach);
}
