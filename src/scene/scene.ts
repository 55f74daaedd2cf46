import { traitsOf } from '../shared/media-kinds.ts';
import type { Color, Media } from '../smil/document.ts';
import { spareKeyOf } from '../timing/input/arrivals.ts';
import type { Timeline } from '../timing/timeline.ts';
import type { Presence, UpcomingPresence } from '../timing/types.ts';
import { arrange } from './arrangement.ts';
import { backgroundNeedsOf, pictureOfTiles } from './background.ts';
import { intersect } from './geometry.ts';
import { inputClaimsOn } from './hit.ts';
import { itemOf } from './item.ts';
import { blanksScreen, drawnBoxOf, type Part, type Sound } from './parts.ts';
import { ResolvedLayout } from './regions.ts';
import type { Cue, Item, MediaNeed, Scene, SceneLayer, ScreenGeometry, Size } from './types.ts';

const TRANSPARENT: Color = { rgb: 0, alpha: 0 };

/** The timeline's present instant. `screen` gives the layout its size where the playlist does not. */
export function sceneOf(timeline: Timeline, screen: ScreenGeometry): Scene {
  const { layout, parts, sounds, steadyForMs } = arrange(timeline, screen);
  const { box } = layout.root;
  const layers: SceneLayer[] = [];
  let blank: Item | undefined;
  for (const part of parts) {
    if (part.type === 'media' && blanksScreen(part.presence)) {
      blank = itemOf(part.presence.element);
      continue;
    }
    layers.push(layerOf(part, layout, timeline, screen));
  }
  if (blank) layers.push({ type: 'fill', box, rgb: 0, opacity: 1, item: blank });

  return {
    width: box.width,
    height: box.height,
    layers,
    sounds: sounds.flatMap((sound) => cueOf(sound, layout) ?? []),
    isBlank: blank !== undefined,
    moving: steadyForMs === 0,
    steadyForMs,
  };
}

/** The media that are due within a while, earliest first, for loading ahead. */
export function needsOf(timeline: Timeline, screen: ScreenGeometry, withinMs: number): MediaNeed[] {
  const { root } = ResolvedLayout.largest(timeline.document, screen);
  const backgrounds = backgroundNeedsOf(root, timeline.mediaFacts, timeline.nowMs + withinMs);
  return [...needsOfArrivals(timeline.arrivals(withinMs), timeline, screen), ...backgrounds];
}

export function needsOfArrivals(
  arrivals: readonly UpcomingPresence[],
  timeline: Timeline,
  screen: ScreenGeometry,
): MediaNeed[] {
  const layout = ResolvedLayout.largest(timeline.document, screen);
  return arrivals.flatMap(({ atMs, presence }) => {
    const { element } = presence;
    const cue = cueOf({ presence, soundLevel: 1 }, layout);
    return cue && layout.includes(element)
      ? { atMs, cue, size: traitsOf(element).isVisual ? largestSizeOf(element, timeline, screen) : undefined }
      : [];
  });
}

/** The largest box that a medium is ever drawn into, which is the size to decode it at. */
function largestSizeOf(element: Media, { document, mediaFacts }: Timeline, screen: ScreenGeometry): Size {
  const layout = ResolvedLayout.largest(document, screen);
  const size = { width: 0, height: 0 };
  for (const region of layout.of(element)) {
    const { width, height } = layout.placeMedium(element, region, mediaFacts).box;
    size.width = Math.max(size.width, width);
    size.height = Math.max(size.height, height);
  }
  return size;
}

function layerOf(part: Part, layout: ResolvedLayout, timeline: Timeline, screen: ScreenGeometry): SceneLayer {
  if (part.type === 'tiles') return pictureOfTiles(part);
  if (part.type === 'color') {
    return {
      type: 'fill',
      box: part.box,
      rgb: part.color.rgb,
      opacity: part.opacity * part.color.alpha,
      item: undefined,
      shards: part.shards,
      groups: part.groups,
      sensitivity: part.sensitivity,
    };
  }
  const { clip, opacity, shards, groups, isMoving, presence, sensitivity } = part;
  const box = drawnBoxOf(part);
  const item = itemOf(presence.element);
  const cue = cueOf({ presence: keptRunning(presence, timeline), soundLevel: part.soundLevel }, layout);
  if (cue) {
    const largest = largestSizeOf(presence.element, timeline, screen);
    return {
      type: 'picture',
      box,
      clip,
      largest,
      isMoving,
      opacity,
      shards,
      groups,
      sensitivity,
      item,
      cue,
      ...inputClaimsOn(part, timeline),
    };
  }
  const { rgb, alpha } = part.color ?? TRANSPARENT;
  return { type: 'fill', box: intersect(box, clip), rgb, opacity: opacity * alpha, shards, groups, sensitivity, item };
}

/** A ticker or an animated image without a duration is frozen from its begin, but its content must still move. */
function keptRunning(presence: Presence, { nowMs, mediaFacts }: Timeline): Presence {
  const { element, state, mediaTimeMs, beganAtMs } = presence;
  if (state !== 'frozen' || mediaTimeMs !== 0) return presence;
  const { kind, source } = element;
  const moves = kind === 'ticker' || (kind === 'image' && source && mediaFacts.factsOf(source).isAnimated);
  return moves ? { ...presence, mediaTimeMs: nowMs - beganAtMs, rate: 1 } : presence;
}

/** A brush or a blank has nothing to load or play. */
function cueOf({ presence, soundLevel }: Sound, layout: ResolvedLayout): Cue | undefined {
  const { key, element, mediaTimeMs, rate, loopsWholeFile } = presence;
  const { kind, source, timing } = element;
  if (!traitsOf(element).loadedAs) return undefined;
  const sound = layout.soundOf(element);
  return {
    key,
    spareKey: spareKeyOf(element),
    zoom: layout.of(element)[0]?.zoom,
    kind,
    url: element.unsupported ? undefined : source?.url,
    textStyle: element.textStyle,
    ticker: element.ticker,
    params: element.params,
    mediaRepeat: element.isContinuous ? 'strip' : element.mediaRepeat,
    mediaTimeMs,
    rate,
    loops: loopsWholeFile,
    soundLevel: soundLevel * sound.soundLevel,
    pan: sound.pan,
    toleranceMs: timing.syncBehavior === 'locked' ? timing.syncToleranceMs : Infinity,
    syncMaster: timing.syncMaster,
  };
}
