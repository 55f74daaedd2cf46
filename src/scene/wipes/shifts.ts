// Transitions that move the pictures themselves: push, slide and signageOS's billboard.

import type { TransitionEffect } from '../../smil/document.ts';
import type { Rect, Shard } from '../types.ts';
import type { PatternOptions } from './pattern.ts';
import { gridOf } from './polygon.ts';

export type ShiftType = 'pushWipe' | 'slideWipe' | 'billboard';

/** A part of the frame, in fractions of the way from the side at which the new picture enters. */
type Strip = readonly [near: number, far: number];
type StripMove = readonly [from: Strip, to: Strip];

const MOVES: Record<ShiftType, (p: number) => { readonly incoming: StripMove; readonly outgoing: StripMove }> = {
  pushWipe: (p) => ({ incoming: moved([1 - p, 1], [0, p]), outgoing: moved([0, 1 - p], [p, 1]) }),
  slideWipe: (p) => ({ incoming: moved([1 - p, 1], [0, p]), outgoing: still([p, 1]) }),
  // A slat swings on its far edge until it is seen edge-on.
  billboard: (p) => {
    const gap = 1 - Math.cos((p * Math.PI) / 2);
    return { incoming: still([0, gap]), outgoing: moved([0, 1], [gap, 1]) };
  },
};

const moved = (from: Strip, to: Strip): StripMove => [from, to];
const still = (span: Strip): StripMove => [span, span];

export interface Shift {
  readonly incoming: readonly Shard[];
  readonly outgoing: readonly Shard[];
  /** The wipe whose edge runs where the two pictures meet. */
  readonly seam: PatternOptions;
  readonly seamProgress: number;
}

export function shiftOf(type: ShiftType, effect: TransitionEffect, progress: number, frame: Rect): Shift {
  const { subtype, direction } = effect;
  const isVertical = subtype === 'fromTop' || subtype === 'fromBottom';
  const isBackwards = (subtype === 'fromRight' || subtype === 'fromBottom') !== (direction === 'reverse');
  // Repeats across the movement would look the same as one.
  const [horzRepeat, vertRepeat] = isVertical ? [1, effect.vertRepeat] : [effect.horzRepeat, 1];

  function stripOf(section: Rect, [near, far]: Strip): Rect {
    const start = isBackwards ? 1 - far : near;
    return isVertical
      ? { ...section, y: section.y + start * section.height, height: (far - near) * section.height }
      : { ...section, x: section.x + start * section.width, width: (far - near) * section.width };
  }

  function shardsOf([from, to]: StripMove): Shard[] {
    if (to[0] >= to[1]) return [];
    return gridOf(frame, horzRepeat, vertRepeat).map((section) => {
      const origin = stripOf(section, from);
      return { from: origin, to: from === to ? origin : stripOf(section, to), opacity: 1 };
    });
  }

  const { incoming, outgoing } = MOVES[type](progress);
  return {
    incoming: shardsOf(incoming),
    outgoing: shardsOf(outgoing),
    seam: {
      type: 'barWipe',
      subtype: isVertical ? 'topToBottom' : 'leftToRight',
      direction: isBackwards ? 'reverse' : 'forward',
      horzRepeat,
      vertRepeat,
    },
    seamProgress: incoming[1][1],
  };
}
