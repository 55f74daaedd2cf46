// Lays out what plays when as a video editor does: a lane for each region, and in it a clip for each showing.

import { traitsOf } from '../shared/media-kinds.ts';
import type { Document, Media, Region } from '../smil/document.ts';
import { walk } from '../smil/elements.ts';
import type { Simulation } from '../timing/simulation.ts';
import type { Presence } from '../timing/types.ts';
import { nameOf } from './names.ts';

export interface Lane {
  readonly name: string;
  /**
   * Clips that share a time lie in different rows. In a row, each clip begins and ends no sooner than the one before.
   */
  readonly rows: Clip[][];
}

/** One showing of a medium. Times are milliseconds since the start. */
export interface Clip {
  readonly element: Media;
  /** Its true begin, even where that is before the `LaneSet`'s own. */
  readonly beginMs: number;
  endMs: number;
  /** It goes on past the end of the `LaneSet`, so `endMs` may still grow. */
  isOpen: boolean;
  /** The stretches in which it is paused or frozen. */
  readonly standstills: Standstill[];
}

export interface Standstill {
  readonly state: Exclude<Presence['state'], 'playing'>;
  readonly beginMs: number;
  endMs: number;
}

type LaneKey = Region | 'default' | 'sound';

/** The lanes for a stretch of time. Each `step` extends that stretch. */
export class LaneSet {
  /** In the layout's order, for the regions that any medium names. */
  readonly lanes: readonly Lane[];
  readonly fromMs: number;
  untilMs: number;
  /** How many changes it has recorded, as a measure of the work done. */
  steps = 0;
  private readonly simulation: Simulation;
  private readonly byKey: ReadonlyMap<LaneKey, Lane>;
  private open = new Map<number, Clip>();

  constructor(simulation: Simulation, fromMs: number) {
    this.simulation = simulation;
    this.byKey = lanesOf(simulation.timeline.document);
    this.lanes = [...this.byKey.values()];
    this.fromMs = this.untilMs = fromMs;
  }

  /** Records up to the next change, or to a limit if that comes first. */
  step(limitMs: number): void {
    const { simulation, untilMs: atMs } = this;
    simulation.advanceTo(atMs);
    const nextMs = Math.min(limitMs, simulation.nextChangeMs);
    const before = this.open;
    const newClips: Clip[] = [];
    this.open = new Map();

    for (const presence of simulation.timeline.showing()) {
      const { key, element, beganAtMs } = presence;
      const state = apparentStateOf(presence);
      // A sound that has ended may be frozen, but nothing of it is heard or seen.
      if (state === 'frozen' && !traitsOf(element).isVisual) continue;
      const beginMs = this.steps === 0 ? Math.min(atMs, beganAtMs) : atMs;
      const clip = before.get(key) ?? { element, beginMs, endMs: nextMs, isOpen: true, standstills: [] };
      if (!before.delete(key)) newClips.push(clip);
      this.open.set(key, clip);
      clip.endMs = nextMs;
      if (state === 'playing') continue;
      const standstill = clip.standstills.at(-1);
      if (standstill?.state === state && standstill.endMs === atMs) standstill.endMs = nextMs;
      else clip.standstills.push({ state, beginMs: atMs, endMs: nextMs });
    }
    for (const clip of before.values()) clip.isOpen = false;
    this.addToRows(newClips.sort((a, b) => a.beginMs - b.beginMs));
    this.untilMs = nextMs;
    this.steps++;
  }

  private addToRows(newClips: readonly Clip[]): void {
    const firstFree = new Map<Lane, number>();
    for (const clip of newClips) {
      for (const lane of laneKeysOf(clip.element).flatMap((laneKey) => this.byKey.get(laneKey) ?? [])) {
        let index = firstFree.get(lane) ?? 0;
        while (!leavesRoomFor(lane.rows[index]?.at(-1), clip)) index++;
        const row = lane.rows[index];
        if (row) row.push(clip);
        else lane.rows.push([clip]);
        firstFree.set(lane, index);
      }
    }
  }
}

/** The state to show for an item. One that is hidden counts as paused, even if it is frozen. */
export function apparentStateOf({ state, display }: Presence): Presence['state'] {
  return display === 'hide' ? 'paused' : state;
}

/** Whether a clip can follow another in its row. A clip that is held only for the next one's transition shares it. */
function leavesRoomFor(last: Clip | undefined, next: Clip): boolean {
  if (!last) return true;
  if (!last.isOpen) return last.endMs <= next.beginMs;
  const isHeld = last.standstills.at(-1)?.state === 'frozen' && last.element.timing.fill === 'transition';
  return isHeld && next.element.transIn !== undefined && last.beginMs <= next.beginMs;
}

/** How long a clip's transitions run. As on the screen, one that does not fit is ignored, and `transIn` comes first. */
export function transitionsOf({ element, beginMs, endMs, isOpen }: Clip): { inMs: number; outMs: number } {
  const roomMs = isOpen ? Infinity : endMs - beginMs;
  const [wantedInMs = 0, wantedOutMs = 0] = [element.transIn?.durMs, element.transOut?.durMs];
  const inMs = wantedInMs <= roomMs ? wantedInMs : 0;
  return { inMs, outMs: !isOpen && inMs + wantedOutMs <= roomMs ? wantedOutMs : 0 };
}

/** The index of the first clip of a row that ends after a time. */
export function firstAfter(row: readonly Clip[], ms: number): number {
  let [low, high] = [0, row.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((row[middle]?.endMs ?? Infinity) > ms) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The clip of a row at a time. During a transition, it is the incoming one. */
export function clipAt(row: readonly Clip[], ms: number): Clip | undefined {
  const index = firstAfter(row, ms);
  return [row[index + 1], row[index]].find((clip) => clip && clip.beginMs <= ms && ms < clip.endMs);
}

/** The nearest instant after a time, or before it, at which a clip begins. */
export function nearestCutMs(lanes: readonly Lane[], ms: number, direction: 1 | -1): number | undefined {
  let nearestMs: number | undefined;
  for (const row of lanes.flatMap(({ rows }) => rows)) {
    const index = firstAfter(row, ms);
    for (const { beginMs } of row.slice(Math.max(0, index - 1), index + 3)) {
      const isNearer = nearestMs === undefined || (nearestMs - beginMs) * direction > 0;
      if ((beginMs - ms) * direction > 0 && isNearer) nearestMs = beginMs;
    }
  }
  return nearestMs;
}

function laneKeysOf({ regions, kind }: Media): readonly LaneKey[] {
  return regions.length > 0 ? regions : [traitsOf({ kind }).isVisual ? 'default' : 'sound'];
}

function lanesOf({ body, layout, hosts }: Document): Map<LaneKey, Lane> {
  const used = new Set<LaneKey>();
  walk(body, (element) => {
    if (element.type === 'media') for (const laneKey of laneKeysOf(element)) used.add(laneKey);
  });
  const within = ({ regions }: Pick<Region, 'regions'>): Region[] => regions.flatMap((each) => [each, ...within(each)]);
  const written = [layout, ...layout.otherWindows].flatMap(within).filter((region) => used.has(region));

  function nameOfLane(laneKey: LaneKey): string {
    if (typeof laneKey === 'string') return laneKey === 'sound' ? 'sound' : 'whole screen';
    const host = hosts?.get(laneKey);
    return [host && nameOf(host), laneKey.id ?? laneKey.regionName].filter(Boolean).join(' › ') || 'region';
  }
  return new Map(
    [...new Set([...written, ...used])].map((laneKey) => [laneKey, { name: nameOfLane(laneKey), rows: [] }]),
  );
}
