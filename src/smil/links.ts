// Reads the links of `a`, `area` and `anchor`.

import { type Attributes, BOOLEAN, keywords, numbers } from './attributes.ts';
import type { SourceLocation } from './diagnostics.ts';
import type { Length, Source } from './document.ts';
import { environmentOf } from './environment.ts';
import { keyNameWarning } from './values/keys.ts';
import { LENGTH, SOUND_LEVEL } from './values/presentation.ts';

export interface Link {
  readonly destination: LinkDestination;
  /** Where its `href` is written. */
  readonly location: SourceLocation;
  readonly actuate: 'onRequest' | 'onLoad';
  readonly show: 'replace' | 'new';
  /** The region or the window that should show the destination. */
  readonly target: string | undefined;
  readonly isExternal: boolean;
  /** What happens to the playing document. It is always `pause` unless `show` is `new`. */
  readonly sourcePlaystate: 'play' | 'pause' | 'stop';
  readonly destinationPlaystate: 'play' | 'pause';
  /** 1 leaves the volume as it is. */
  readonly sourceLevel: number;
  readonly destinationLevel: number;
  readonly accesskey: string | undefined;
  readonly tabIndex: number | undefined;
  readonly alt: string | undefined;
}

export type LinkDestination =
  | { readonly type: 'element'; readonly id: string; readonly marker: string | undefined }
  | { readonly type: 'playlist'; readonly source: Source; readonly id: string | undefined }
  /** A link whose target is a region raises this event, which begins its destination there. */
  | { readonly type: 'notification'; readonly event: string }
  /** Anything else on the web. */
  | { readonly type: 'address'; readonly url: string }
  /** `placard:set?systemLanguage=de`: values for `environmentOf`. */
  | { readonly type: 'settings'; readonly values: Readonly<Record<string, string>> };

/** A part of a medium that takes input. */
export interface LinkArea {
  readonly shape: 'default' | 'rect' | 'circle' | 'poly';
  /** Measured from the corner of the picture as it is fitted, before its region clips it. */
  readonly coords: readonly Length[];
  /** An anchor within a web page, given in place of a shape. */
  readonly fragment: string | undefined;
  /** `nohref`: no link applies here, not even that of an `a` around the medium. */
  readonly isNohref: boolean;
  readonly tabIndex: number | undefined;
  readonly alt: string | undefined;
}

export interface LinkBase {
  readonly baseUrl: string;
  /** The playlist's own address. */
  readonly url: string;
}

export const INDEX = numbers('a whole number', Number.isInteger);

const ACTUATE = keywords('onRequest', 'onLoad');
const SHOW = keywords('replace', 'new', 'pause');
const SOURCE_PLAYSTATE = keywords('play', 'pause', 'stop');
const DESTINATION_PLAYSTATE = keywords('play', 'pause');
const SHAPE = keywords('default', 'rect', 'circle', 'poly', 'rectangle', 'circ', 'polygon');
const SHAPE_SPELLINGS = { rectangle: 'rect', circ: 'circle', polygon: 'poly' } as const;

const COORDS = {
  rect: { expected: 'left, top, right and bottom', allows: (coords: Length[]) => coords.length === 4 },
  circle: {
    expected: 'x, y and a radius above 0',
    allows: (coords: Length[]) => coords.length === 3 && (coords[2]?.value ?? 0) > 0,
  },
  poly: {
    expected: 'x and y of three corners or more',
    allows: (coords: Length[]) => coords.length >= 6 && coords.length % 2 === 0,
  },
};

export function readLink(attributes: Attributes, base: LinkBase): Link | undefined {
  const destination = readDestination(attributes, base);
  if (!destination) return undefined;
  const target = attributes.text('target');
  const writtenShow = attributes.read('show', SHOW) ?? 'replace';
  const show = target === undefined ? writtenShow : 'new';
  const sourcePlaystate = attributes.read('sourcePlaystate', SOURCE_PLAYSTATE) ?? 'play';
  return {
    destination,
    location: attributes.locationOf('href'),
    actuate: attributes.read('actuate', ACTUATE) ?? 'onRequest',
    show: show === 'replace' ? 'replace' : 'new',
    target,
    isExternal: attributes.read('external', BOOLEAN) === 'true',
    sourcePlaystate: show === 'new' ? sourcePlaystate : 'pause',
    destinationPlaystate: attributes.read('destinationPlaystate', DESTINATION_PLAYSTATE) ?? 'play',
    sourceLevel: attributes.read('sourceLevel', SOUND_LEVEL) ?? 1,
    destinationLevel: attributes.read('destinationLevel', SOUND_LEVEL) ?? 1,
    accesskey: readAccesskey(attributes),
    tabIndex: attributes.read('tabindex', INDEX),
    alt: attributes.text('alt') ?? attributes.text('title'),
  };
}

function readAccesskey(attributes: Attributes): string | undefined {
  const key = attributes.text('accesskey') ?? (attributes.element.attributes.get('accesskey') ? ' ' : undefined);
  const mistake = key && keyNameWarning(key);
  if (mistake) attributes.warn('unknown-event', mistake, 'accesskey');
  return key;
}

function readDestination(attributes: Attributes, { baseUrl, url: ownUrl }: LinkBase): LinkDestination | undefined {
  const href = attributes.text('href');
  const refuse = (problem: string) => void attributes.warn('bad-url', `${problem}, so it links to nothing.`, 'href');
  if (href === undefined) return attributes.element.name === 'a' ? refuse('<a> has no href') : undefined;
  if (href === '#') return refuse('"#" names no element');
  if (href.startsWith('#')) return elementNamed(href);

  let url: URL;
  try {
    url = new URL(href, baseUrl);
  } catch {
    return refuse(`"${href}" is not a usable address`);
  }
  if (url.protocol === 'placard:') {
    const values = Object.fromEntries(url.searchParams);
    if (url.pathname !== 'set' || url.search === '') return refuse(`"${href}" is not like placard:set?name=value`);
    for (const complaint of environmentOf(values).complaints) attributes.warn('bad-value', complaint, 'href');
    return { type: 'settings', values };
  }
  const isLocal = url.protocol === 'file:' && ownUrl.startsWith('file:');
  if (!isLocal && !/^https?:$/.test(url.protocol)) return refuse(`A link may not open a ${url.protocol} address`);

  const { hash, href: whole, pathname } = url;
  url.hash = '';
  if (hash && url.href === ownUrl) return elementNamed(hash);
  const isPlaylist = /\.smil?$/i.test(pathname) || /^application\/smil/i.test(attributes.text('type') ?? '');
  if (!isPlaylist && url.href !== ownUrl) return { type: 'address', url: whole };
  return { type: 'playlist', source: { src: href, url: url.href }, id: hash ? nameIn(hash) : undefined };
}

function elementNamed(hash: string): LinkDestination {
  const name = nameIn(hash);
  const [, id = name, marker] = /^(.+)\.marker\((.+)\)$/.exec(name) ?? [];
  return { type: 'element', id, marker };
}

function nameIn(hash: string): string {
  try {
    return decodeURIComponent(hash.slice(1));
  } catch {
    return hash.slice(1);
  }
}

/** Undefined if its coordinates are broken: falling back to the whole picture would take touches from other areas. */
export function readArea(attributes: Attributes): LinkArea | undefined {
  const text = attributes.text('coords');
  const written = attributes.read('shape', SHAPE) ?? 'rect';
  const named =
    written === 'rectangle' || written === 'circ' || written === 'polygon' ? SHAPE_SPELLINGS[written] : written;
  const shape = named === 'rect' && text === undefined ? 'default' : named;

  const parts = shape === 'default' ? [] : (text?.split(/[\s,]+/).filter(Boolean) ?? []);
  const coords = parts.flatMap((part) => LENGTH.parse(part) ?? []);
  if (shape !== 'default' && (coords.length < parts.length || !COORDS[shape].allows(coords))) {
    const expected = `a ${shape} needs ${COORDS[shape].expected}, in pixels or percentages`;
    attributes.warn(
      'bad-value',
      `coords="${text ?? ''}" cannot be read, so this area cannot be touched: ${expected}.`,
      'coords',
    );
    return undefined;
  }
  return {
    shape,
    coords,
    fragment: attributes.text('fragment')?.replace(/^#/, ''),
    isNohref: attributes.element.attributes.has('nohref') && attributes.text('nohref') !== 'false',
    tabIndex: attributes.read('tabindex', INDEX),
    alt: attributes.text('alt') ?? attributes.text('title'),
  };
}
