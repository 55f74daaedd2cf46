// The order in which the media and child regions of one region are drawn.

import type { ExclLevel, Presence } from '../timing/types.ts';

type MediumLevel = ExclLevel & Pick<Presence, 'state'>;

/** What decides between two that have the same `z-index`. */
export interface Recency extends Pick<Presence, 'beganAtMs' | 'joinedBeginMs'> {
  /** In the playlist. */
  readonly order: number;
}

/** What decides the place of a medium or a region among its siblings. */
export interface StackingKey extends Recency {
  readonly zIndex: number;
  /** A region has those of all the media inside it. */
  readonly exclLevels: readonly MediumLevel[];
}

const NO_LEVELS: readonly MediumLevel[] = [];

/**
 * Bottom to top. Child regions are in front of their parent's own media, except that a positive `z-index` ranks a
 * medium among the child regions.
 */
export function inStackingOrder<T extends StackingKey>(media: T[], regions: T[]): T[] {
  if (regions.length === 0) return sorted(media);
  const lifted = media.filter(({ zIndex }) => zIndex > 0);
  return sorted(media.filter(({ zIndex }) => zIndex <= 0)).concat(sorted(regions.concat(lifted)));
}

/** The later begin is on top, then what a past notification began, and then the later in the playlist. */
export function byBegin(a: Recency, b: Recency): number {
  if (a.beganAtMs !== b.beganAtMs) return a.beganAtMs - b.beganAtMs;
  if (a.joinedBeginMs === b.joinedBeginMs) return a.order - b.order;
  return (a.joinedBeginMs ?? -Infinity) - (b.joinedBeginMs ?? -Infinity);
}

export function exclLevelsOfMedium({ exclLevels, state }: Presence): readonly MediumLevel[] {
  return exclLevels.length > 0 ? exclLevels.map((level) => ({ ...level, state })) : NO_LEVELS;
}

export function exclLevelsOfRegion(keys: readonly StackingKey[]): readonly MediumLevel[] {
  return keys.some(hasLevels) ? keys.flatMap(({ exclLevels }) => exclLevels) : NO_LEVELS;
}

/** Sorts by `z-index` and begin, and then lifts whatever has paused something to just above it. */
function sorted<T extends StackingKey>(keys: T[]): T[] {
  if (keys.length < 2) return keys;
  keys.sort((a, b) => a.zIndex - b.zIndex || byBegin(a, b));
  if (!keys.some(hasLevels)) return keys;

  const result: T[] = [];
  while (keys.length > 0) {
    // Two regions can each hold something that paused an item of the other. Then what plays counts, or else the begins.
    const lowest = indexOfLowest(keys, isAbove) ?? indexOfLowest(keys, playsAbove) ?? 0;
    result.push(...keys.splice(lowest, 1));
  }
  return result;
}

/** The first key of the lowest `z-index` that need not cover another. */
function indexOfLowest(keys: readonly StackingKey[], mustCover: typeof isAbove): number | undefined {
  const peers = keys.filter(({ zIndex }) => zIndex === keys[0]?.zIndex);
  const covers = (upper: StackingKey, lower: StackingKey) =>
    upper !== lower && upper.exclLevels.some((own) => lower.exclLevels.some((other) => mustCover(own, other)));
  const index = peers.findIndex((key) => !peers.some((other) => covers(key, other)));
  return index < 0 ? undefined : index;
}

function isAbove(own: MediumLevel, other: MediumLevel): boolean {
  return own.excl === other.excl && own.level > other.level;
}

function playsAbove(own: MediumLevel, other: MediumLevel): boolean {
  return own.state === 'playing' && other.state === 'paused' && isAbove(own, other);
}

function hasLevels({ exclLevels }: StackingKey): boolean {
  return exclLevels.length > 0;
}
