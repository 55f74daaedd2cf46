// What one medium puts on the screen in one region, with its transition applied.

import { traitsOf } from '../shared/media-kinds.ts';
import type { Color, Region } from '../smil/document.ts';
import type { MediaFactsSource, Presence } from '../timing/types.ts';
import type { Target } from './animation/targets.ts';
import { intersect, type Zoom } from './geometry.ts';
import type { Area, Areas, Spot } from './regions.ts';
import { type Scroll, scrollOf, UNSCROLLED } from './scroll.ts';
import type { Appearance } from './transitions.ts';
import type { Point, Rect, Shard } from './types.ts';
import { isShift, type Mix, mixOf, type Passage, shareOf, soundLevelOf, UNMIXED } from './wipes/mix.ts';

export interface Sound {
  readonly presence: Presence;
  /** What an audio transition leaves of its level. */
  readonly soundLevel: number;
}

export type Part = ColorPart | TilesPart | MediaPart;

interface Painted {
  readonly box: Rect;
  readonly opacity: number;
  readonly shards?: readonly Shard[] | undefined;
  /** How opaque it must be at a point to take a touch there. Without this it lets all through. */
  readonly sensitivity?: number | undefined;
  /** The medium whose background it is, and which gets the touches that it takes. */
  readonly owner?: Presence | undefined;
}

/** A background, or a transition's veil. */
interface ColorPart extends Painted {
  readonly type: 'color';
  readonly color: Color;
}

/** A background image. `box` is its first tile. */
export interface TilesPart extends Painted {
  readonly type: 'tiles';
  readonly url: string;
  readonly clip: Rect;
}

export interface MediaPart extends Painted, Sound {
  readonly type: 'media';
  readonly clip: Rect;
  /** How far `fit="scroll"` has moved the picture from `box`. */
  readonly scrolled: Point;
  readonly zoom: Zoom;
  /** A brush's, as animated. */
  readonly color: Color | undefined;
  /** It is scrolling, or an animation is running on it or on a region around it. */
  readonly glides: boolean;
}

export interface Showing {
  readonly zIndex: number;
  /** Bottom to top. */
  readonly parts: readonly Part[];
  readonly shove: Shove | undefined;
  /** The veil of a transition that spans the screen, which belongs over all regions. */
  readonly screenVeil: Part | undefined;
  /** Until it next scrolls. */
  readonly steadyForMs: number;
}

/** How a transition moves the lower media of its region, where they lie within `frame`. */
export interface Shove {
  readonly frame: Rect;
  readonly shards: readonly Shard[];
}

/** SMIL leaves the look of `pauseDisplay="disable"` to the player. */
const DISABLED_OPACITY = 0.5;

/** `nested` is the picture of the playlist that the medium plays, if it plays one. */
export function showingOf(
  appearance: Appearance,
  area: Area,
  areas: Areas,
  library: MediaFactsSource,
  nested: readonly Part[],
): Showing {
  const { presence, passage, spansScreen, beneath } = appearance;
  const spot = areas.spotOf(presence.element, area, library);
  const frame = spansScreen ? areas.root.box : frameOf(spot, passage);
  let mix = passage ? mixOf(passage, frame) : UNMIXED;
  if (passage && !canTake(presence, mix.shards)) mix = { opacity: shareOf(passage) };
  const shove = mix.shardsBeneath && { frame, shards: mix.shardsBeneath };
  const veil: Part | undefined = mix.veil && { type: 'color', ...mix.veil };

  function partsOf(sound: Sound, spot: Spot, paint: Omit<Painted, 'box'>): Part[] {
    const { presence, soundLevel } = sound;
    const { look, box, clip } = spot;
    const { opacity, shards } = paint;
    const { sensitivity = 0 } = presence.element;
    const moves = (target: Target) => target === presence.element || encloses(target, area.region);
    const scroll = scrollAt(presence, spot, area);
    const glides = scroll.steadyForMs === 0 || (areas.moving.size > 0 && [...areas.moving].some(moves));
    const where = { box, clip, scrolled: scroll.offset, zoom: area.zoom, glides };
    const media: Part = {
      type: 'media',
      presence,
      soundLevel,
      opacity,
      shards,
      ...where,
      sensitivity,
      color: look.color,
    };
    const color = look.placement.backgroundColor;
    return color ? [{ type: 'color', ...paint, box: clip, color, sensitivity, owner: presence }, media] : [media];
  }

  const parts: Part[] = [];
  if (beneath) {
    const lowerSpot = areas.spotOf(beneath.element, area, library);
    parts.push(...shoved(partsOf({ presence: beneath, soundLevel: 1 }, lowerSpot, { opacity: 1 }), shove));
  }
  const opacity = mix.opacity * (presence.display === 'disable' ? DISABLED_OPACITY : 1);
  parts.push(...partsOf({ presence, soundLevel: soundLevelOf(passage) }, spot, { opacity, shards: mix.shards }));
  for (const part of nested) parts.push(takenAlong({ owner: presence, ...part }, mix, passage));
  if (veil && !spansScreen) parts.push(veil);
  const { steadyForMs } = scrollAt(presence, spot, area);
  const screenVeil = spansScreen ? veil : undefined;
  return { zIndex: spot.look.placement.zIndex ?? 0, parts, shove, screenVeil, steadyForMs };
}

/** What its clip leaves of it, before any transition moves or masks it. */
export function seenOf(part: Part): Rect {
  if (part.type === 'color') return part.box;
  return part.type === 'tiles' ? part.clip : intersect(drawnBoxOf(part), part.clip);
}

export function blanksScreen({ element, state }: Presence): boolean {
  return element.kind === 'blank' && state === 'playing';
}

/** The whole picture where it is drawn. */
export function drawnBoxOf({ box, scrolled }: MediaPart): Rect {
  return { ...box, x: box.x + scrolled.x, y: box.y + scrolled.y };
}

function scrollAt(presence: Presence, { look, box, subregion }: Spot, area: Area): Scroll {
  const scrolls = (look.placement.fit ?? area.placement.fit) === 'scroll' && !presence.element.layout;
  return scrolls ? scrollOf(presence, box, subregion) : UNSCROLLED;
}

/** A part of a nested playlist, in the transition of the medium that plays it. That goes before one of its own. */
function takenAlong(part: Part, { opacity, shards }: Mix, passage: Passage | undefined): Part {
  if (!passage) return part;
  const mustFade = part.type === 'media' && !canTake(part.presence, shards);
  if (mustFade) return { ...part, opacity: part.opacity * shareOf(passage) };
  return { ...part, opacity: part.opacity * opacity, shards: shards ?? part.shards };
}

/** A web page cannot be drawn more than once, so it cannot be broken up. */
function canTake({ element }: Presence, shards: readonly Shard[] = []): boolean {
  return traitsOf(element).loadedAs !== 'page' || shards.length <= 1;
}

/** A transition runs across what can be seen of its medium, or across the whole sub-region if it moves the medium. */
function frameOf({ look, box, clip }: Spot, passage: Passage | undefined): Rect {
  const isMoved = passage && isShift(passage.effect.type);
  return isMoved || look.placement.backgroundColor ? clip : intersect(box, clip);
}

/** A part that is in a transition of its own keeps to that. */
export function shoved(parts: readonly Part[], shove: Shove | undefined): Part[] {
  return parts.map((part) => {
    if (!shove || part.shards) return part;
    if (part.type === 'media' && !canTake(part.presence, shove.shards)) return part;
    const seen = seenOf(part);
    const inFrame = intersect(seen, shove.frame);
    const isWithin = seen.width - inFrame.width < 1 && seen.height - inFrame.height < 1;
    return isWithin ? { ...part, shards: shove.shards } : part;
  });
}

function encloses(target: Target, region: Region): boolean {
  return !('type' in target) && (target === region || target.regions.some((child) => encloses(child, region)));
}
