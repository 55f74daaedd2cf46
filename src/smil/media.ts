import type { Attributes } from './attributes.ts';
import type { Media, MediaKind, Region, RegPoints, Source, Timed } from './document.ts';
import { readPlacement } from './layout.ts';
import { readTextStyle, readTicker } from './lettering.ts';
import { chooseTransition, type Transitions } from './transitions.ts';
import { CLIP_TIME } from './values/clock.ts';
import { COLOR, ERASE, SENSITIVITY, SOUND_LEVEL } from './values/presentation.ts';
import type { XmlElement } from './xml/tree.ts';

const KIND_BY_TAG = new Map<string, MediaKind>([
  ['img', 'image'],
  ['video', 'video'],
  ['audio', 'audio'],
  ['brush', 'brush'],
  ['ticker', 'ticker'],
  ['textstream', 'text'],
  ['smilText', 'text'],
]);

const WIDGET = /^application\/(widget|(x-)?zip)|\.(wgt|zip|ipk|apk)$/i;

/** For the tags that leave it open. Each pattern takes a media type or a file's name. */
const KIND_BY_HINT: readonly [RegExp, MediaKind][] = [
  [/^image\b|\.(png|jpe?g|gif|webp|avif|bmp|svg)$/i, 'image'],
  [/^video\b|\.(mp4|m4v|webm|mov|mkv|ogv|mpe?g|avi|m3u8)$/i, 'video'],
  [/^audio\b|\.(mp3|m4a|aac|wav|ogg|oga|opus|flac|aiff?|au)$/i, 'audio'],
  [/^application\/smil|\.smil?$/i, 'playlist'],
  [/^text\/plain|\.txt$/i, 'text'],
  [/^text\/html/i, 'page'],
  [WIDGET, 'page'],
];

const BLANK_SCREEN = /^adapi:blankScreen$/i;

export interface MediaContext {
  readonly regions: ReadonlyMap<string, readonly Region[]>;
  readonly regPoints: RegPoints;
  readonly transitions: Transitions;
  readonly paramGroups: ReadonlyMap<string | undefined, XmlElement>;
  /** The text of each element in `<state><data>`. */
  readonly stateValues: ReadonlyMap<string, string>;
}

/** What a media element plays, which its timing depends on. */
export interface MediaIdentity extends Pick<Media, 'kind' | 'source'> {
  readonly baseUrl: string;
}

export function identifyMedia(attributes: Attributes, baseUrl: string, context: MediaContext): MediaIdentity {
  const tag = attributes.element.name;
  const hasFile = tag !== 'brush' && tag !== 'ticker' && tag !== 'smilText';
  const source = hasFile ? readSource(attributes, baseUrl, context) : undefined;
  const kind = KIND_BY_TAG.get(tag) ?? guessKind(attributes.text('type'), source);
  // A file is the same whatever its fragment, but a page may choose its view by it.
  const fragment = kind === 'page' && source && !source.url.includes('#') && /#.*/.exec(source.src)?.[0];
  return { kind, source: fragment ? { src: source.src, url: source.url + fragment } : source, baseUrl };
}

export function readMedia(
  attributes: Attributes,
  timed: Timed,
  { kind, source, baseUrl }: MediaIdentity,
  context: MediaContext,
): Media {
  const unsupported = kind === 'text' ? unsupportedSortOf(attributes) : undefined;
  if (unsupported) attributes.warn('unsupported', `Placard does not draw ${unsupported}: it only keeps its time.`);

  const region = attributes.text('region');
  const regions = region === undefined ? undefined : context.regions.get(region);
  if (region !== undefined && !regions) {
    attributes.warn('unknown-region', `There is no region "${region}", so the default one is used.`, 'region');
  }

  const params = readParams(attributes, context);
  const markers = params.get('markers') ?? params.get('chapters');
  // Spelled out, because a spread would make each of a long playlist's items several times dearer to build.
  const { tag, id, location, order, timing, children, expr, priorityClass } = timed;
  return {
    type: 'media',
    tag,
    id,
    location,
    order,
    timing,
    children,
    expr,
    priorityClass,
    kind,
    source,
    region,
    regions: regions ?? [],
    placement: readPlacement(attributes, regions?.[0]?.placement.backgroundColor, context.regPoints),
    color: kind === 'brush' ? attributes.read('color', COLOR) : undefined,
    soundLevel: attributes.read('soundLevel', SOUND_LEVEL) ?? 1,
    clipBegin: attributes.read('clipBegin', CLIP_TIME),
    clipEnd: attributes.read('clipEnd', CLIP_TIME),
    markers: markers ? { src: markers, url: resolveUrl(markers, baseUrl) ?? markers } : undefined,
    transIn: chooseTransition(attributes, 'transIn', context.transitions),
    transOut: chooseTransition(attributes, 'transOut', context.transitions),
    params,
    textStyle: kind === 'text' && !unsupported ? readTextStyle(attributes, params) : undefined,
    ticker: kind === 'ticker' ? readTicker(attributes) : undefined,
    isWidget: kind === 'page' && isWidget(attributes, source),
    unsupported,
    lingers: false,
    erase: attributes.read('erase', ERASE),
    sensitivity: attributes.read('sensitivity', SENSITIVITY),
  };
}

function unsupportedSortOf(attributes: Attributes): string | undefined {
  const tag = attributes.element.name;
  return tag === 'textstream' || tag === 'smilText' ? `a <${tag}>` : undefined;
}

function isWidget(attributes: Attributes, source: Source | undefined): boolean {
  const name = source?.url.replace(/^data:([^,;]*).*|[?#].*/s, '$1');
  return [attributes.text('type'), name].some((hint) => hint && WIDGET.test(hint));
}

export function readSource(attributes: Attributes, baseUrl: string, context: MediaContext): Source | undefined {
  const src = attributes.text('src');
  if (src === undefined) {
    attributes.warn('missing-src', `<${attributes.element.name}> has no src.`);
    return undefined;
  }
  const url = resolveUrl(fillInState(src, context.stateValues), baseUrl);
  if (url === undefined) attributes.warn('bad-url', `"${src}" is not a usable address.`, 'src');
  return { src, url: url ?? src };
}

/** Replaces each `{name}` with that value of the playlist's state. */
export function fillInState(text: string, stateValues: ReadonlyMap<string, string>): string {
  if (stateValues.size === 0) return text;
  return text.replace(/\{(?:\/data\/)?([^{}]+)\}/g, (whole, name: string) => stateValues.get(name) ?? whole);
}

/** A relative path that needs no escaping and has no `.` or `..` in it. */
const PLAIN_PATH = /^\w[\w.-]*(?:\/\w[\w.-]*)*$/;
let lastBase = { url: '', folder: '' };

export function resolveUrl(reference: string, baseUrl: string): string | undefined {
  try {
    // Parsing the same base for every item would slow the reading of a long playlist.
    if (PLAIN_PATH.test(reference)) {
      if (lastBase.url !== baseUrl) lastBase = { url: baseUrl, folder: new URL('.', baseUrl).href };
      return lastBase.folder + reference;
    }
    const { href } = new URL(reference, baseUrl);
    return href.includes('#') && !href.startsWith('data:') ? href.slice(0, href.indexOf('#')) : href;
  } catch {
    return undefined;
  }
}

function guessKind(type: string | undefined, source: Source | undefined): MediaKind {
  const url = source?.url ?? '';
  if (BLANK_SCREEN.test(url)) return 'blank';
  const name = url.startsWith('data:')
    ? url
        .slice(5)
        .replace(/^(?=[,;])/, 'text/plain')
        .replace(/,.*/s, '')
    : url.replace(/\?.*/, '');
  for (const hint of [type, name]) {
    const kind = hint && KIND_BY_HINT.find(([pattern]) => pattern.test(hint))?.[1];
    if (kind) return kind;
  }
  return 'page';
}

const NO_PARAMS: ReadonlyMap<string, string> = new Map();

function readParams(attributes: Attributes, { paramGroups }: MediaContext): ReadonlyMap<string, string> {
  const groupId = attributes.text('paramGroup');
  if (groupId === undefined && attributes.element.children.length === 0) return NO_PARAMS;
  const group = groupId === undefined ? undefined : paramGroups.get(groupId);
  if (groupId && !group) attributes.warn('unknown-id', `There is no <paramGroup> "${groupId}".`, 'paramGroup');
  const params = [...(group?.children ?? []), ...attributes.element.children].filter(({ name }) => name === 'param');
  if (params.length === 0) return NO_PARAMS;
  return new Map(params.map(({ attributes }) => [attributes.get('name') ?? '', attributes.get('value') ?? '']));
}
