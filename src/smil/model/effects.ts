// The Document's animations and transitions.

import type { TransitionType } from '../transition-types.ts';
import type { Color } from './layout.ts';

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
  /** The path from each value to the next, as evenly spaced points: two, unless it is a curve. */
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

/** What a transition looks like, apart from its timing. */
export interface TransitionEffect {
  readonly type: TransitionType;
  /** Always one of the type's own subtypes. */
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
