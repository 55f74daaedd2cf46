// What a transition does to the picture at one progress, whatever its type.

import type { Color, TransitionEffect } from '../../smil/document.ts';
import type { Polygon, Rect, Shard } from '../types.ts';
import { WipePattern } from './pattern.ts';
import { range } from './polygon.ts';
import { type ShiftType, shiftOf } from './shifts.ts';

/** A transition under way on one medium. */
export interface TransitionState {
  readonly effect: TransitionEffect;
  /** Whether the medium is the new picture or the old. What lies beneath it is the other. */
  readonly mode: 'in' | 'out';
  readonly progress: number;
}

/** How to draw a medium at one progress of its transition. */
export interface TransitionFrame {
  readonly opacity: number;
  /** The pieces of the medium. Undefined leaves it whole. */
  readonly shards?: readonly Shard[];
  /** The pieces of what lies beneath, if that moves too. */
  readonly shardsBeneath?: readonly Shard[];
  /** The colour of a fade or a border, drawn over both pictures. */
  readonly overlay?: ColorOverlay | undefined;
}

export interface ColorOverlay {
  readonly box: Rect;
  readonly color: Color;
  readonly opacity: number;
  readonly shards?: readonly Shard[];
}

export const NO_TRANSITION: TransitionFrame = { opacity: 1 };

/** A soft edge is drawn as this many hard ones. */
const BLEND_STEPS = 12;

/** Whether the effect moves pictures, which then need room to move in. */
export function isShift(type: TransitionEffect['type']): type is ShiftType {
  return type === 'pushWipe' || type === 'slideWipe' || type === 'billboard';
}

export function transitionFrameOf(transition: TransitionState, frame: Rect): TransitionFrame {
  const { effect } = transition;
  const { type } = effect;
  if (type === 'audioFade' || frame.width === 0 || frame.height === 0) return NO_TRANSITION;
  if (type === 'fade' || type === 'audioVisualFade') return faded(transition, frame);
  if (isShift(type)) return shifted(type, transition, frame);
  return wiped(new WipePattern({ ...effect, type }, frame), transition, frame);
}

/** The factor by which a transition lowers the medium's sound. */
export function soundLevelOf(transition: TransitionState | undefined): number {
  return transition?.effect.type === 'audioFade' || transition?.effect.type === 'audioVisualFade'
    ? visibleShareOf(transition)
    : 1;
}

/** How much of the medium is visible, from 0 to 1. */
export function visibleShareOf({ mode, progress }: TransitionState): number {
  return mode === 'in' ? progress : 1 - progress;
}

function faded(transition: TransitionState, frame: Rect): TransitionFrame {
  const { effect, progress } = transition;
  if (effect.subtype === 'crossfade') return { opacity: visibleShareOf(transition) };
  const opacity = effect.subtype === 'fadeToColor' ? progress : 1 - progress;
  return { opacity: 1, overlay: { box: frame, color: effect.fadeColor, opacity } };
}

function shifted(type: ShiftType, { effect, mode, progress }: TransitionState, frame: Rect): TransitionFrame {
  const { incoming, outgoing, seam, seamProgress } = shiftOf(type, effect, progress, frame);
  const [shards, other] = mode === 'in' ? [incoming, outgoing] : [outgoing, incoming];
  const isOtherStill = type === (mode === 'in' ? 'slideWipe' : 'billboard');
  const overlay = borderOf(new WipePattern(seam, frame), effect, seamProgress, frame);
  return isOtherStill ? { opacity: 1, shards, overlay } : { opacity: 1, shards, shardsBeneath: other, overlay };
}

function wiped(pattern: WipePattern, transition: TransitionState, frame: Rect): TransitionFrame {
  const { effect, mode, progress } = transition;
  // Measured by the medium's visible share, so that transitions in and out are one case.
  const bandOf = (from: number, to: number) => {
    const [near, far] = [Math.max(0, from), Math.min(1, to)];
    return mode === 'in' ? pattern.band(near, far) : pattern.band(1 - far, 1 - near);
  };
  const share = visibleShareOf(transition);
  if (effect.borderColor !== 'blend' || effect.borderWidthPx === 0) {
    return {
      opacity: 1,
      shards: [masked(frame, bandOf(0, share))],
      overlay: borderOf(pattern, effect, progress, frame),
    };
  }

  // The soft edge begins wholly outside the frame, and ends wholly outside it.
  const softness = Math.min(1, effect.borderWidthPx / pattern.travelPx);
  const solidTo = share * (1 + softness) - softness;
  const step = softness / BLEND_STEPS;
  // Each band lies over the wider ones, and their opacities add up to an even ramp. Bands side by side would show seams.
  const shards = range(BLEND_STEPS).map((index) => {
    const level = BLEND_STEPS - index;
    return masked(frame, bandOf(level === 1 ? 0 : solidTo - step, solidTo + level * step - step / 2), 1 / level);
  });
  return { opacity: 1, shards };
}

function borderOf(
  pattern: WipePattern,
  effect: TransitionEffect,
  progress: number,
  frame: Rect,
): ColorOverlay | undefined {
  const { borderColor: color, borderWidthPx } = effect;
  if (color === 'blend' || borderWidthPx === 0) return undefined;
  return { box: frame, color, opacity: 1, shards: [masked(frame, pattern.border(progress, borderWidthPx))] };
}

function masked(frame: Rect, mask: readonly Polygon[], opacity = 1): Shard {
  return { from: frame, to: frame, opacity, mask };
}
