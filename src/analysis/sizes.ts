// Compares the size of each picture with the space that the layout gives it.

import { type PlacedMedium, ResolvedLayout } from '../scene/regions.ts';
import type { Size } from '../scene/types.ts';
import { type Diagnostic, warning } from '../smil/diagnostics.ts';
import type { Document, Media, TimedElement } from '../smil/document.ts';
import { isVisual, walk } from '../smil/elements.ts';
import type { MediaFactsSource } from '../timing/types.ts';

/** A picture made for a 4K screen is twice as wide as a full HD layout needs, and must pass. */
const MAX_EXCESS = 2.5;
/** A smaller picture costs too little to matter. */
const MIN_PIXELS = 1_000_000;
const SVG_URL = /\.svgz?($|\?)|^data:image\/svg/i;

interface ImageUse {
  readonly media: Media;
  readonly size: Size;
  readonly shown: Size;
  /** How many times wider and higher it is than it need be. */
  readonly excess: number;
  readonly isCropped: boolean;
}

/** Finds items that lie wholly outside the layout, and images far larger than they are ever shown. */
export function sizeProblemsIn(document: Document, mediaFacts: MediaFactsSource, screen: Size): Diagnostic[] {
  const areas = ResolvedLayout.largest(document, screen);
  const { width, height } = areas.root.box;
  const hasOwnSize = document.layout.widthPx !== undefined && document.layout.heightPx !== undefined;
  // A small layout is scaled up, and a portrait layout is assumed to be on a portrait screen.
  const zoom = Math.max(1, Math.max(screen.width, screen.height) / Math.max(width, height));

  let isAnimated = false;
  const unseen = new Map<string | undefined, Media>();
  const largestUses = new Map<string, ImageUse>();
  const nested = new Set<TimedElement>();
  walk(document.body, (element, parent) => {
    isAnimated ||= element.type === 'effect' && element.animation !== undefined;
    // What a nested playlist holds was made for that playlist's own layout.
    if (parent && (nested.has(parent) || (parent.type === 'media' && parent.layout))) return void nested.add(element);
    if (!isVisual(element) || element.kind === 'blank') return;
    const spots = areas.of(element).map((area) => ({ area, ...areas.placeMedium(element, area, mediaFacts) }));
    const isHidden = spots.length > 0 && spots.every(({ clip }) => clip.width <= 0 || clip.height <= 0);
    if (isHidden && !unseen.has(element.region)) unseen.set(element.region, element);

    const { source } = element;
    if (element.kind !== 'image' || !source || isHidden || SVG_URL.test(source.url)) return;
    const { width = 0, height = 0 } = mediaFacts.factsOf(source);
    for (const spot of width * height >= MIN_PIXELS ? spots : []) {
      const fit = element.placement.fit ?? spot.area.placement.fit ?? 'hidden';
      const use = useOf(element, { width, height }, spot, fit === 'hidden', fit === 'scroll' ? Infinity : zoom);
      if (use.excess < (largestUses.get(source.url)?.excess ?? Infinity)) largestUses.set(source.url, use);
    }
  });

  // An animation may bring in what lies outside, or pan across a large picture.
  const oversized = [...largestUses.values()].filter(
    (use) => use.excess > MAX_EXCESS && !(use.isCropped && isAnimated),
  );
  return [
    ...oversized.map(describeOversized),
    ...(hasOwnSize && !isAnimated ? [...unseen.values()].map(describeUnseen) : []),
  ];
}

function useOf(media: Media, size: Size, { box, subregion }: PlacedMedium, isCropped: boolean, zoom: number): ImageUse {
  const shown = isCropped ? subregion : box;
  const excess = Math.min(size.width / shown.width, size.height / shown.height) / (isCropped ? 1 : zoom);
  return { media, size, shown, excess, isCropped };
}

function describeOversized({ media, size, shown, isCropped }: ImageUse): Diagnostic {
  const pixels = ({ width, height }: Size) => `${Math.round(width)}×${Math.round(height)}`;
  const problem = isCropped
    ? `far larger than its region of ${pixels(shown)}, so only a part of it is shown. Add fit="meet", or scale it down`
    : `far larger than the ${pixels(shown)} at which it is shown. Scale it down: a small player decodes it slowly`;
  return warning('oversized-image', `"${media.source?.src}" is ${pixels(size)}, ${problem}.`, media.location);
}

function describeUnseen({ tag, region, location }: Media): Diagnostic {
  const place = region === undefined ? 'its place' : `its place in the region "${region}"`;
  return warning(
    'never-seen',
    `This <${tag}> is never seen: ${place} has no size, or lies outside the layout.`,
    location,
  );
}
