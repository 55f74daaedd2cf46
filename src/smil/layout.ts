// Reads `<layout>`: its windows and regions, and where a media element is placed.

import { type Attributes, keywords, numbers, orKeywords, type Syntax } from './attributes.ts';
import {
  type Alignment,
  type BackgroundImage,
  type Color,
  FITS,
  type Layout,
  type Length,
  type Placement,
  type Region,
  type RegPoints,
  type Tiling,
  type TopLayout,
} from './document.ts';
import { didYouMean } from './spelling.ts';
import { ALIGNMENT, COLOR, LENGTH, SOUND_ALIGN, SOUND_LEVEL } from './values/presentation.ts';
import type { XmlElement } from './xml/tree.ts';

const FIT = keywords(...FITS);
const BACKGROUND = orKeywords(COLOR, { inherit: 'inherit' });
const POSITION = orKeywords(LENGTH, { auto: null });
const Z_INDEX = orKeywords(numbers('a whole number', Number.isInteger), { auto: null });
const PAN = orKeywords(SOUND_ALIGN, { inherit: null });

const PLACEMENT_ATTRIBUTES_BESIDES_FIT = new Set(
  'left top right bottom width height z-index backgroundColor mediaAlign regPoint regAlign soundAlign'.split(' '),
);

function lengths(expected: string, allows: (length: Length) => boolean): Syntax<Length | null> {
  const parse = (text: string) => {
    const length = LENGTH.parse(text);
    return length && allows(length) ? length : undefined;
  };
  return orKeywords({ expected, parse }, { auto: null });
}

const EXTENT = lengths('a size such as 200, 200px or 25%', ({ value }) => value >= 0);
const ROOT_EXTENT = lengths('a size in pixels such as 1920', ({ value, unit }) => value > 0 && unit === 'px');

const SHOW_BACKGROUND = keywords('always', 'whenActive');
const REPEAT = keywords('repeat', 'repeatX', 'repeatY', 'noRepeat', 'inherit');
/** `always` and `never` are the words of SMIL 2.0's drafts. */
const OPEN = orKeywords(keywords('onStart', 'whenActive'), { always: 'onStart' });
const CLOSE = orKeywords(keywords('onRequest', 'whenNotActive'), { never: 'onRequest' });

export interface LayoutContext {
  attributesOf(element: XmlElement): Attributes;
  /** Undefined if the reference is not a usable address. */
  resolveUrl(reference: string): string | undefined;
  /** No `switch` was applied. All alternative layouts are then read as one, to find every file that they name. */
  readonly hasEveryBranch: boolean;
}

/** What a region can inherit. */
interface InheritedLayout extends Pick<TopLayout, 'backgroundColor' | 'tiling'> {
  readonly movesWindow: boolean;
}

export function readLayout(head: XmlElement | undefined, context: LayoutContext): Layout {
  const { attributesOf, hasEveryBranch } = context;
  const layouts = firstOf(childrenNamed(head, 'layout'));
  const named = (...names: string[]) => layouts.flatMap((layout) => childrenNamed(layout, ...names));
  const regPoints = new Map(named('regPoint').map((xml) => readRegPoint(attributesOf(xml))));
  const ids = new Set<string | undefined>();

  function firstOf(elements: XmlElement[]): XmlElement[] {
    if (hasEveryBranch) return elements;
    for (const extra of elements.slice(1)) {
      attributesOf(extra).warn('unknown-element', `Only the first <${extra.name}> is used.`);
    }
    return elements.slice(0, 1);
  }

  function readRegion(element: XmlElement, { backgroundColor, tiling, movesWindow }: InheritedLayout): Region {
    const attributes = attributesOf(element);
    const { id } = attributes;
    if (id !== undefined && ids.has(id) && !hasEveryBranch) {
      attributes.warn('duplicate-id', `An earlier region has the id "${id}".`);
    }
    ids.add(id);
    const placement = readPlacement(attributes, backgroundColor, regPoints);
    const inherited = { backgroundColor: placement.backgroundColor, tiling: readTiling(attributes, tiling, context) };
    return {
      id,
      regionName: attributes.text('regionName'),
      placement,
      tiling: inherited.tiling,
      showBackground: attributes.read('showBackground', SHOW_BACKGROUND) ?? 'always',
      soundLevel: attributes.read('soundLevel', SOUND_LEVEL) ?? 1,
      movesWindow,
      regions: childrenNamed(element, 'region').map((child) => readRegion(child, { ...inherited, movesWindow })),
    };
  }

  function readWindow(element: XmlElement | undefined, looseRegions: readonly XmlElement[]): TopLayout {
    const attributes = element && attributesOf(element);
    const backgroundColor = attributes && readBackground(attributes, undefined);
    const tiling = attributes && readTiling(attributes, undefined, context);
    const open = attributes?.read('open', OPEN) ?? 'onStart';
    const close = attributes?.read('close', CLOSE) ?? 'onRequest';
    const parent = { backgroundColor, tiling, movesWindow: open === 'whenActive' || close === 'whenNotActive' };
    return {
      id: attributes?.id,
      widthPx: attributes?.read('width', ROOT_EXTENT)?.value,
      heightPx: attributes?.read('height', ROOT_EXTENT)?.value,
      backgroundColor,
      tiling,
      open,
      close,
      regions: [...looseRegions, ...childrenNamed(element, 'region')].map((region) => readRegion(region, parent)),
    };
  }

  const [first, ...others] = [...firstOf(named('root-layout')), ...named('topLayout', 'viewport')];
  return {
    ...readWindow(first, named('region')),
    otherWindows: others.map((other) => readWindow(other, [])),
    regPoints,
  };
}

function childrenNamed(parent: XmlElement | undefined, ...names: string[]): XmlElement[] {
  return parent?.children.filter(({ name }) => names.includes(name)) ?? [];
}

function readTiling(attributes: Attributes, parent: Tiling | undefined, context: LayoutContext): Tiling {
  const src = attributes.text('backgroundImage') ?? 'none';
  const url = src === 'none' || src === 'inherit' ? null : context.resolveUrl(src);
  if (url === undefined) attributes.warn('bad-url', `"${src}" is not a usable address.`, 'backgroundImage');
  const repeat = attributes.read('backgroundRepeat', REPEAT);
  return {
    image:
      src === 'inherit' ? parent?.image : url ? { source: { src, url }, location: attributes.location } : undefined,
    repeat: (repeat === 'inherit' ? parent?.repeat : repeat) ?? 'repeat',
  };
}

function readRegPoint(attributes: Attributes): [string, Pick<Placement, 'regPoint' | 'regAlign'>] {
  return [attributes.id ?? '', { regPoint: readEdges(attributes), regAlign: attributes.read('regAlign', ALIGNMENT) }];
}

export function readPlacement(attributes: Attributes, inherited: Color | undefined, regPoints: RegPoints): Placement {
  if (!attributes.hasAny(PLACEMENT_ATTRIBUTES_BESIDES_FIT)) return { fit: attributes.read('fit', FIT) };
  const { left, top, right, bottom } = readEdges(attributes);
  const { regPoint, regAlign } = readRegistration(attributes, regPoints);
  return {
    left,
    top,
    right,
    bottom,
    width: attributes.read('width', EXTENT) ?? undefined,
    height: attributes.read('height', EXTENT) ?? undefined,
    zIndex: attributes.read('z-index', Z_INDEX) ?? undefined,
    backgroundColor: readBackground(attributes, inherited),
    fit: attributes.read('fit', FIT),
    regPoint,
    regAlign,
    pan: attributes.read('soundAlign', PAN) ?? undefined,
  };
}

function readEdges(attributes: Attributes): NonNullable<Placement['regPoint']> {
  return {
    left: attributes.read('left', POSITION) ?? undefined,
    top: attributes.read('top', POSITION) ?? undefined,
    right: attributes.read('right', POSITION) ?? undefined,
    bottom: attributes.read('bottom', POSITION) ?? undefined,
  };
}

function readRegistration(attributes: Attributes, regPoints: RegPoints): Pick<Placement, 'regPoint' | 'regAlign'> {
  const pointAt = ({ x, y }: Alignment): Placement['regPoint'] => ({
    left: { value: x * 100, unit: '%' },
    top: { value: y * 100, unit: '%' },
  });
  const regAlign = attributes.read('regAlign', ALIGNMENT);
  const name = attributes.text('regPoint');
  if (name !== undefined) {
    const predefined = ALIGNMENT.parse(name);
    const named = regPoints.get(name) ?? (predefined && { regPoint: pointAt(predefined), regAlign: undefined });
    if (named) return { regPoint: named.regPoint, regAlign: regAlign ?? named.regAlign ?? { x: 0, y: 0 } };
    attributes.warn(
      'unknown-id',
      `There is no <regPoint> "${name}".`,
      'regPoint',
      didYouMean(name, () => regPoints.keys()),
    );
  }
  const mediaAlign = attributes.read('mediaAlign', ALIGNMENT);
  return { regPoint: mediaAlign && pointAt(mediaAlign), regAlign: regAlign ?? mediaAlign };
}

function readBackground(attributes: Attributes, inherited: Color | undefined): Color | undefined {
  const color = attributes.read('backgroundColor', BACKGROUND);
  return color === 'inherit' ? inherited : color;
}

export function windowsOf(layout: Layout): TopLayout[] {
  return [layout, ...layout.otherWindows];
}

export const WINDOW_EVENTS = ['topLayoutOpenEvent', 'topLayoutCloseEvent'];

/** A window is not a timed element, so its events are raised on the screen, under this name. */
export function windowEvent(event: string, windowId = ''): string {
  return `${event}(${windowId})`;
}

/** Finds a window by its id, or by its place among the windows, counted from 1. */
export function windowNamed(layout: Layout, name: string): TopLayout | undefined {
  const windows = windowsOf(layout);
  return windows.find(({ id }) => id === name) ?? windows[Number(name) - 1];
}

/** Undefined if there is such a window, or if none was asked for. */
export function unknownWindowMessage(layout: Layout, name: string | undefined): string | undefined {
  if (name === undefined || windowNamed(layout, name)) return undefined;
  const names = windowsOf(layout).map(({ id }, index) => id ?? index + 1);
  return `The playlist has no window "${name}", only ${names.join(', ')}`;
}

/** The regions of every window, nested ones too. */
export function allRegions(layout: Layout): Region[] {
  return windowsOf(layout).flatMap(regionsWithin);
}

export function regionsWithin({ regions }: TopLayout | Region): Region[] {
  return regions.flatMap((region) => [region, ...regionsWithin(region)]);
}

export function backgroundImagesOf(layout: Layout): BackgroundImage[] {
  return [...windowsOf(layout), ...allRegions(layout)].flatMap(({ tiling }) => tiling?.image ?? []);
}

/** What each value of a `region` attribute selects: all regions of that name, else the one with that id. */
export function indexRegions(layout: Layout): ReadonlyMap<string, readonly Region[]> {
  const byId = new Map<string, Region[]>();
  const byName = new Map<string, Region[]>();
  for (const region of allRegions(layout)) {
    if (region.id !== undefined && !byId.has(region.id)) byId.set(region.id, [region]);
    if (region.regionName !== undefined)
      byName.set(region.regionName, [...(byName.get(region.regionName) ?? []), region]);
  }
  return new Map([...byId, ...byName]);
}
