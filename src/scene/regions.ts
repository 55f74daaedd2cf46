import { traitsOf } from '../shared/media-kinds.ts';
import type { Document, Media, Placement, Region, TopLayout } from '../smil/document.ts';
import { windowNamed } from '../smil/layout.ts';
import type { Timeline } from '../timing/timeline.ts';
import type { MediaFactsSource } from '../timing/types.ts';
import { type AnimatedStyle, animated, largest } from './animation/sandwich.ts';
import { type AnimationTarget, sandwichesOf, targetsOf } from './animation/targets.ts';
import { fitInto, intersect, NO_ZOOM, placeIn, unzoomedSize, type Zoom, zoomed, zoomedSize } from './geometry.ts';
import type { Cue, Rect, ScreenGeometry, Size } from './types.ts';

/** What a child region inherits from its parent. */
interface InheritedFromRegion {
  readonly box: Rect;
  /** Its box, clipped by its ancestors. */
  readonly clip: Rect;
  /** Multiplied down the tree. */
  readonly soundLevel: number;
  readonly pan: number;
  readonly zoom: Zoom;
}

/** A region in the pixels of the root-layout. */
export interface ResolvedRegion extends InheritedFromRegion {
  readonly definition: Region;
  /** The region's placement, as animated. */
  readonly placement: Placement;
  readonly children: readonly ResolvedRegion[];
}

/** The geometry of a medium in one region. */
export interface PlacedMedium {
  readonly style: AnimatedStyle;
  readonly subregion: Rect;
  /** Its sub-region, clipped by the region. */
  readonly clip: Rect;
  /** The whole picture. Without a known size it fills the sub-region. */
  readonly box: Rect;
}

/** Returns the animated style of a region or a medium. */
type Animate = (target: Region | Media, parent: Size) => AnimatedStyle;

const DEFAULT_REGION: Region = {
  id: undefined,
  regionName: undefined,
  placement: {},
  showBackground: 'always',
  soundLevel: 1,
  regions: [],
};

const cache = new WeakMap<Document, { readonly still: ResolvedLayout; readonly largest: ResolvedLayout }>();

/** One window of a layout, resolved for one screen and one instant. */
export class ResolvedLayout {
  readonly window: TopLayout;
  /** The window, as the region around all others. */
  readonly root: ResolvedRegion;
  /** The regions and media whose style will differ in the next frame. */
  readonly moving: ReadonlySet<AnimationTarget>;
  private readonly document: Document;
  private readonly byRegion = new Map<Region, ResolvedRegion>();
  private readonly byHost = new Map<Media, ResolvedRegion>();
  /** The regions whose `regionName` is being animated. */
  private readonly renamed = new Map<Region, readonly string[]>();
  private readonly animate: Animate;

  /** The layout as the timeline's animations have it now. */
  static at(timeline: Timeline, screen: ScreenGeometry): ResolvedLayout {
    const { still } = ResolvedLayout.cached(timeline.document, screen);
    const { layers, moving } = sandwichesOf(timeline);
    if (layers.size === 0) return still;
    const animate: Animate = (target, parent) => {
      const sandwich = layers.get(target);
      return sandwich ? animated(target, parent, sandwich) : target;
    };
    return new ResolvedLayout(timeline.document, still.window, still.root.box, animate, moving);
  }

  /** The layout with everything as large as its animations ever make it, so that a picture is decoded only once. */
  static largest(document: Document, screen: ScreenGeometry): ResolvedLayout {
    return ResolvedLayout.cached(document, screen).largest;
  }

  private static cached(
    document: Document,
    screen: ScreenGeometry,
  ): { still: ResolvedLayout; largest: ResolvedLayout } {
    const window = (screen.window && windowNamed(document.layout, screen.window)) || document.layout;
    const size = { width: window.widthPx ?? screen.width, height: window.heightPx ?? screen.height };
    const known = cache.get(document);
    const box = known?.still.root.box;
    if (known?.still.window === window && box?.width === size.width && box.height === size.height) return known;

    const { animations } = targetsOf(document);
    const enlarge: Animate = (target, parent) => {
      const own = animations.get(target);
      if (!own) return target;
      const { regionNames = [], ...style } = largest(target, parent, own);
      const ownName = 'type' in target ? undefined : target.regionName;
      return regionNames.length > 0 ? { ...style, regionNames: regionNames.concat(ownName ?? []) } : style;
    };
    const still = new ResolvedLayout(document, window, size, (target) => target);
    const made = { still, largest: animations.size > 0 ? new ResolvedLayout(document, window, size, enlarge) : still };
    cache.set(document, made);
    return made;
  }

  private constructor(
    document: Document,
    window: TopLayout,
    { width, height }: Size,
    animate: Animate,
    moving = new Set<AnimationTarget>() as ReadonlySet<AnimationTarget>,
  ) {
    const box = { x: 0, y: 0, width, height };
    const regions = window === document.layout ? [DEFAULT_REGION, ...window.regions] : window.regions;
    this.document = document;
    this.window = window;
    this.animate = animate;
    this.moving = moving;
    this.root = this.resolve(regionFor(window, regions), { box, clip: box, soundLevel: 1, pan: 0, zoom: NO_ZOOM });
  }

  /** The regions in which a media element plays. Empty if they are in another window. */
  of(element: Media): ResolvedRegion[] {
    const resolvedRegions: ResolvedRegion[] = [];
    for (const region of this.renamed.size > 0 ? this.regionsNamedBy(element) : regionsOf(element)) {
      const host = this.document.hosts?.get(region);
      if (host) this.within(host);
      const resolved = this.byRegion.get(region);
      if (resolved) resolvedRegions.push(resolved);
    }
    return resolvedRegions;
  }

  /** A sound without a region belongs to every window. */
  includes(element: Media): boolean {
    return (!traitsOf(element).isVisual && element.regions.length === 0) || this.of(element).length > 0;
  }

  /** The root-layout of the playlist that a medium plays, placed as a picture would be in the medium's first region. */
  within(host: Media): ResolvedRegion | undefined {
    const { layout } = host;
    const known = this.byHost.get(host);
    if (known || !layout) return known;
    const [resolved] = this.of(host);
    if (!resolved) return undefined;

    const { box, clip } = this.place(host, resolved, { width: layout.widthPx, height: layout.heightPx });
    const hasSize = layout.widthPx && layout.heightPx && box.width > 0 && box.height > 0;
    const zoom = hasSize ? { x: box.width / layout.widthPx, y: box.height / layout.heightPx } : resolved.zoom;
    const root = this.resolve(regionFor(layout, layout.regions), { box, clip, zoom, ...this.soundOf(host) });
    this.byHost.set(host, root);
    return root;
  }

  placeMedium(element: Media, resolved: ResolvedRegion, mediaFacts: MediaFactsSource): PlacedMedium {
    const { layout, source } = element;
    if (layout) return this.place(element, resolved, { width: layout.widthPx, height: layout.heightPx });
    return this.place(element, resolved, source ? mediaFacts.factsOf(source) : {});
  }

  /** A medium in several regions takes the level of the loudest, and their mean pan. */
  soundOf(element: Media): Pick<Cue, 'soundLevel' | 'pan'> {
    const own = this.of(element);
    const resolvedRegions = own.length > 0 ? own : [this.root];
    const { soundLevel, placement } = this.animate(element, this.root.box);
    return {
      soundLevel: soundLevel * Math.max(...resolvedRegions.map((resolved) => resolved.soundLevel)),
      pan: placement.pan ?? resolvedRegions.reduce((sum, { pan }) => sum + pan, 0) / resolvedRegions.length,
    };
  }

  private place(
    element: Media,
    resolved: ResolvedRegion,
    { width, height }: { [K in keyof Size]?: number | undefined },
  ): PlacedMedium {
    const style = this.animate(element, unzoomedSize(resolved.box, resolved.zoom));
    const { placement } = style;
    const subregion = placeIn(resolved.box, zoomed(placement, resolved.zoom));
    const clip = intersect(resolved.clip, subregion);
    if (!width || !height) return { style, subregion, clip, box: subregion };

    const fitting = {
      fit: placement.fit ?? resolved.placement.fit,
      regPoint: placement.regPoint ?? resolved.placement.regPoint,
      regAlign: placement.regAlign ?? resolved.placement.regAlign,
    };
    const box = fitInto(subregion, zoomedSize({ width, height }, resolved.zoom), zoomed(fitting, resolved.zoom));
    return { style, subregion, clip, box };
  }

  /** The regions that have the medium's region name now, or else the one with that id, or else the default region. */
  private regionsNamedBy(element: Media): readonly Region[] {
    const { region: name, regions } = element;
    const hostOf = (region: Region | undefined) => region && this.document.hosts?.get(region);
    if (name === undefined) return regionsOf(element);
    const joined = [...this.renamed.keys()].filter((region) => hostOf(region) === hostOf(regions[0]));
    const named = [...new Set([...regions, ...joined])].filter((region) =>
      (this.renamed.get(region) ?? [region.regionName]).includes(name),
    );
    if (named.length > 0) return named;
    const others = regions.filter(({ id, regionName }) => id === name || regionName !== name);
    return others.length > 0 || hostOf(regions[0]) ? others : [DEFAULT_REGION];
  }

  private resolve(region: Region, parent: InheritedFromRegion): ResolvedRegion {
    const { zoom } = parent;
    const { placement, soundLevel, regionNames } = this.animate(region, unzoomedSize(parent.box, zoom));
    const box = placeIn(parent.box, zoomed(placement, zoom));
    const own: InheritedFromRegion = {
      box,
      clip: intersect(parent.clip, box),
      soundLevel: parent.soundLevel * soundLevel,
      pan: placement.pan ?? parent.pan,
      zoom,
    };
    const resolved = {
      definition: region,
      placement,
      ...own,
      children: region.regions.map((child) => this.resolve(child, own)),
    };
    this.byRegion.set(region, resolved);
    if (regionNames) this.renamed.set(region, regionNames);
    return resolved;
  }
}

function regionFor({ backgroundColor, tiling }: TopLayout, regions: readonly Region[]): Region {
  return { ...DEFAULT_REGION, placement: { backgroundColor }, tiling, regions };
}

function regionsOf({ regions }: Media): readonly Region[] {
  return regions.length > 0 ? regions : [DEFAULT_REGION];
}
