// What one medium puts on the screen in one region, with its transition applied.

import { traitsOf } from '../shared/media-kinds.ts';
import type { Color, Region } from '../smil/document.ts';
import type { MediaFactsSource, Presence } from '../timing/types.ts';
import type { AnimationTarget } from './animation/targets.ts';
import { intersect, type Zoom } from './geometry.ts';
import type { PlacedMedium, ResolvedLayout, ResolvedRegion } from './regions.ts';
import { type Scroll, scrollOf, UNSCROLLED } from './scroll.ts';
import type { Appearance } from './transitions.ts';
import type { FadeGroup, Point, Rect, Shard } from './types.ts';
import {
  isShift,
  NO_TRANSITION,
  soundLevelOf,
  type TransitionFrame,
  type TransitionState,
  transitionFrameOf,
  visibleShareOf,
} from './wipes/transition-frame.ts';

export interface Sound {
  readonly presence: Presence;
  /** The factor by which an audio transition multiplies its volume. */
  readonly soundLevel: number;
}

export type Part = ColorPart | TilesPart | MediaPart;

interface PartBase {
  readonly box: Rect;
  readonly opacity: number;
  readonly shards?: readonly Shard[] | undefined;
  readonly groups?: readonly FadeGroup[] | undefined;
  /** How opaque it must be at a point to take a touch there. If undefined, it takes no touches. */
  readonly sensitivity?: number | undefined;
  /** For a background: the medium that it belongs to, which gets its touches. */
  readonly owner?: Presence | undefined;
}

/** A background colour, or a transition's colour overlay. */
interface ColorPart extends PartBase {
  readonly type: 'color';
  readonly color: Color;
}

/** A background image. `box` is its first tile. */
export interface TilesPart extends PartBase {
  readonly type: 'tiles';
  readonly url: string;
  readonly clip: Rect;
}

export interface MediaPart extends PartBase, Sound {
  readonly type: 'media';
  readonly clip: Rect;
  /** How far `fit="scroll"` has moved the picture from `box`. */
  readonly scrolled: Point;
  readonly zoom: Zoom;
  /** The colour of a brush, as animated. */
  readonly color: Color | undefined;
  /** It is scrolling, or an animation is running on it or on a region around it. */
  readonly isMoving: boolean;
}

/** All that one medium draws in one region. */
export interface PaintedMedium {
  readonly zIndex: number;
  /** Bottom to top. */
  readonly parts: readonly Part[];
  readonly displacement: Displacement | undefined;
  /** The overlay of a transition that spans the screen, which is drawn over all regions. */
  readonly screenOverlay: Part | undefined;
  /** The time until it next scrolls. */
  readonly steadyForMs: number;
}

/** How a transition moves the lower media of its region, where they lie within `frame`. */
export interface Displacement {
  readonly frame: Rect;
  readonly shards: readonly Shard[];
}

/** SMIL leaves the look of `pauseDisplay="disable"` to the player. */
const DISABLED_OPACITY = 0.5;

/** `nested` is the picture of the playlist that the medium plays, if it plays one. */
export function paintMedium(
  appearance: Appearance,
  region: ResolvedRegion,
  layout: ResolvedLayout,
  mediaFacts: MediaFactsSource,
  nested: readonly Part[],
): PaintedMedium {
  const { presence, transition, spansScreen, beneath } = appearance;
  const placed = layout.placeMedium(presence.element, region, mediaFacts);
  const frame = spansScreen ? layout.root.box : frameOf(placed, transition);
  let blend = transition ? transitionFrameOf(transition, frame) : NO_TRANSITION;
  if (transition && !canDrawShards(presence, blend.shards)) blend = { opacity: visibleShareOf(transition) };
  const displacement = blend.shardsBeneath && { frame, shards: blend.shardsBeneath };
  const overlay: Part | undefined = blend.overlay && { type: 'color', ...blend.overlay };

  function partsOf(sound: Sound, placed: PlacedMedium, paint: Omit<PartBase, 'box'>): Part[] {
    const { presence, soundLevel } = sound;
    const { style, box, clip } = placed;
    const { sensitivity = 0 } = presence.element;
    const moves = (target: AnimationTarget) => target === presence.element || encloses(target, region.definition);
    const scroll = scrollAt(presence, placed, region);
    const isMoving = scroll.steadyForMs === 0 || (layout.moving.size > 0 && [...layout.moving].some(moves));
    // Spelled out, because this runs for each medium in every frame, and a spread is slow.
    const media: Part = {
      type: 'media',
      presence,
      soundLevel,
      opacity: paint.opacity,
      shards: paint.shards,
      groups: paint.groups,
      box,
      clip,
      scrolled: scroll.offset,
      zoom: region.zoom,
      isMoving,
      sensitivity,
      color: style.color,
    };
    const color = style.placement.backgroundColor;
    return color ? [{ type: 'color', ...paint, box: clip, color, sensitivity, owner: presence }, media] : [media];
  }

  const parts: Part[] = [];
  if (beneath) {
    const placedBeneath = layout.placeMedium(beneath.element, region, mediaFacts);
    parts.push(
      ...displaced(partsOf({ presence: beneath, soundLevel: 1 }, placedBeneath, { opacity: 1 }), displacement),
    );
  }
  const opacity = blend.opacity * (presence.display === 'disable' ? DISABLED_OPACITY : 1);
  const groups = nested.length > 0 || placed.style.placement.backgroundColor ? groupsOf(blend) : undefined;
  const paint = { opacity, shards: blend.shards, groups };
  parts.push(...partsOf({ presence, soundLevel: soundLevelOf(transition) }, placed, paint));
  for (const part of nested) {
    parts.push(inHostTransition({ owner: presence, ...part }, { ...paint, opacity: blend.opacity }, transition));
  }
  if (overlay && !spansScreen) parts.push(overlay);
  const { steadyForMs } = scrollAt(presence, placed, region);
  const screenOverlay = spansScreen ? overlay : undefined;
  return { zIndex: placed.style.placement.zIndex ?? 0, parts, displacement, screenOverlay, steadyForMs };
}

/** The visible box of a part after clipping, before any transition moves or masks it. */
export function visibleBoxOf(part: Part): Rect {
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

function scrollAt(presence: Presence, { style, box, subregion }: PlacedMedium, region: ResolvedRegion): Scroll {
  const scrolls = (style.placement.fit ?? region.placement.fit) === 'scroll' && !presence.element.layout;
  return scrolls ? scrollOf(presence, box, subregion) : UNSCROLLED;
}

/** A medium's parts need a group only while its transition makes them translucent. */
function groupsOf({ opacity, shards }: TransitionFrame): FadeGroup[] | undefined {
  const hasSoftEdge = shards?.some((shard) => shard.opacity < 1);
  return opacity < 1 || hasSoftEdge ? [{ opacity, shards: hasSoftEdge ? shards : undefined }] : undefined;
}

/** Applies the transition of the medium that plays a nested playlist to one of its parts, overriding the part's own. */
function inHostTransition(
  part: Part,
  { opacity, shards, groups = [] }: Omit<PartBase, 'box'>,
  transition: TransitionState | undefined,
): Part {
  if (!transition) return part;
  const mustFade = part.type === 'media' && !canDrawShards(part.presence, shards);
  if (mustFade) return { ...part, opacity: part.opacity * visibleShareOf(transition) };
  const ownGroups = part.groups?.filter((group) => !(shards && group.shards)) ?? [];
  return { ...part, opacity: part.opacity * opacity, shards: shards ?? part.shards, groups: [...groups, ...ownGroups] };
}

/** A web page cannot be drawn more than once, so it cannot be broken up. */
function canDrawShards({ element }: Presence, shards: readonly Shard[] = []): boolean {
  return traitsOf(element).loadedAs !== 'page' || shards.length <= 1;
}

/** A transition runs across what can be seen of its medium, or across the whole sub-region if it moves the medium. */
function frameOf({ style, box, clip }: PlacedMedium, transition: TransitionState | undefined): Rect {
  const isMoved = transition && isShift(transition.effect.type);
  return isMoved || style.placement.backgroundColor ? clip : intersect(box, clip);
}

/** Moves the parts beneath a pushing transition. A part that has a transition of its own is left alone. */
export function displaced(parts: readonly Part[], displacement: Displacement | undefined): Part[] {
  return parts.map((part) => {
    if (!displacement || part.shards) return part;
    if (part.type === 'media' && !canDrawShards(part.presence, displacement.shards)) return part;
    const seen = visibleBoxOf(part);
    const inFrame = intersect(seen, displacement.frame);
    const isWithin = seen.width - inFrame.width < 1 && seen.height - inFrame.height < 1;
    return isWithin ? { ...part, shards: displacement.shards } : part;
  });
}

function encloses(target: AnimationTarget, region: Region): boolean {
  return !('type' in target) && (target === region || target.regions.some((child) => encloses(child, region)));
}
