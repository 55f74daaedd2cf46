import { traitsOf } from '../shared/media-kinds.ts';
// Reads media elements: their addresses, params, regions and presentation.

import type { Attributes } from './attributes.ts';
import type { Media, Region, RegPoints, Source, Timed } from './document.ts';
import { classifyMedia, type FactsOf, type MediaClassification } from './kinds.ts';
import { readPlacement } from './layout.ts';
import { didYouMean } from './spelling.ts';
import { readPop } from './subscriptions.ts';
import { readTextStyle, readTicker } from './text-style.ts';
import { chooseTransition, type Transitions } from './transitions.ts';
import { CLIP_TIME } from './values/clock.ts';
import { COLOR, ERASE, SENSITIVITY, SOUND_LEVEL } from './values/presentation.ts';
import type { XmlElement } from './xml/tree.ts';

export interface MediaContext {
  readonly regions: ReadonlyMap<string, readonly Region[]>;
  readonly regPoints: RegPoints;
  readonly transitions: Transitions;
  readonly paramGroups: ReadonlyMap<string | undefined, XmlElement>;
  /** The text of each element in `<state><data>`. */
  readonly stateValues: ReadonlyMap<string, string>;
  readonly factsOf: FactsOf | undefined;
}

/** What a media element plays, which its timing depends on. */
export interface MediaIdentity extends Pick<Media, 'source' | 'params'> {
  readonly classification: MediaClassification;
  readonly baseUrl: string;
}

export function identifyMedia(attributes: Attributes, baseUrl: string, context: MediaContext): MediaIdentity {
  const tag = attributes.element.name;
  const hasFile = tag !== 'brush' && tag !== 'ticker' && tag !== 'smilText';
  const source = hasFile ? readSource(attributes, baseUrl, context) : undefined;
  const params = readParams(attributes, context);
  const classification = classifyMedia(attributes, source, params, context.factsOf);
  // A file is the same whatever its fragment, but a page may choose its view by it.
  const fragment = classification.kind === 'page' && source && !source.url.includes('#') && /#.*/.exec(source.src)?.[0];
  return {
    classification,
    params,
    source: fragment ? { src: source.src, url: source.url + fragment } : source,
    baseUrl,
  };
}

export function readMedia(
  attributes: Attributes,
  timed: Timed,
  { classification, source, params, baseUrl }: MediaIdentity,
  context: MediaContext,
): Media {
  const { kind, isGuess, isWidget, isStream, mediaRepeat, isContinuous } = classification;
  const unsupported = timed.tag === 'smilText' ? 'a <smilText>' : undefined;
  if (unsupported) attributes.warn('unsupported', `Placard does not draw ${unsupported}: it only keeps its time.`);

  const region = attributes.text('region');
  const regions = region === undefined ? undefined : context.regions.get(region);
  if (region !== undefined && !regions) {
    const hint = didYouMean(region, () => context.regions.keys());
    attributes.warn('unknown-region', `There is no region "${region}", so the default one is used.`, 'region', hint);
  }

  const markers = params.get('markers') ?? params.get('chapters');
  const fileAt = (src: string): Source => ({ src, url: resolveUrl(src, baseUrl) ?? src });
  const isLettered = traitsOf(classification).isText && !unsupported;
  // Spelled out, because a spread would make each of a long playlist's items several times slower to build.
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
    isGuess,
    isWidget,
    isStream,
    isContinuous,
    mediaRepeat,
    source,
    region,
    regions: regions ?? [],
    placement: readPlacement(attributes, regions?.[0]?.placement.backgroundColor, context.regPoints),
    color: kind === 'brush' ? attributes.read('color', COLOR) : undefined,
    soundLevel: attributes.read('soundLevel', SOUND_LEVEL) ?? 1,
    clipBegin: attributes.read('clipBegin', CLIP_TIME),
    clipEnd: attributes.read('clipEnd', CLIP_TIME),
    markers: markers ? fileAt(markers) : undefined,
    transIn: chooseTransition(attributes, 'transIn', context.transitions),
    transOut: chooseTransition(attributes, 'transOut', context.transitions),
    params,
    textStyle: isLettered ? readTextStyle(attributes, kind, params, fileAt) : undefined,
    ticker: kind === 'ticker' ? readTicker(attributes, params, fileAt) : undefined,
    unsupported,
    lingers: false,
    erase: attributes.read('erase', ERASE),
    sensitivity: attributes.read('sensitivity', SENSITIVITY),
    pop: readPop(attributes),
  };
}

export function readSource(attributes: Attributes, baseUrl: string, context: MediaContext): Source | undefined {
  const src = attributes.text('src');
  if (src === undefined) {
    attributes.warn('missing-src', `<${attributes.element.name}> has no src.`);
    return undefined;
  }
  const reference = fillInState(src, context.stateValues);
  const url = resolveUrl(reference, baseUrl);
  if (url === undefined) attributes.warn('bad-url', `"${src}" is not a usable address.`, 'src');
  else if (url.startsWith('javascript:')) attributes.warn('bad-url', `"${src}" is refused: it is a script.`, 'src');
  else if (ODD_PATH.test(reference)) attributes.warn('bad-url', `"${src}" ${describeOddPath(reference)}.`, 'src');
  return { src, url: url ?? src };
}

/** It has a drive letter, or before its query a backslash or a `%` that escapes nothing. */
const ODD_PATH = /^[a-z]:[\\/]|^(?!data:)[^?#]*(\\|%(?![\da-f]{2}))/i;

function describeOddPath(reference: string): string {
  if (/^([a-z]:[\\/]|\\\\)/i.test(reference)) {
    return "is a Windows path, which a screen cannot reach. Write the path from the playlist's folder, such as media/a.jpg";
  }
  return reference.includes('\\') ? 'was read with "/" for each backslash' : 'has a "%" that was read as %25';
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
    const { href } = new URL(withPercentsEscaped(reference), baseUrl);
    return href.includes('#') && !href.startsWith('data:') ? href.slice(0, href.indexOf('#')) : href;
  } catch {
    return undefined;
  }
}

/** A server refuses a path in which a `%` escapes nothing. */
function withPercentsEscaped(reference: string): string {
  if (!reference.includes('%') || reference.startsWith('data:')) return reference;
  return reference.replace(/^[^?#]*/, (path) => path.replace(/%(?![\da-f]{2})/gi, '%25'));
}

const NO_PARAMS: ReadonlyMap<string, string> = new Map();

function readParams(attributes: Attributes, { paramGroups }: MediaContext): ReadonlyMap<string, string> {
  const groupId = attributes.text('paramGroup');
  if (groupId === undefined && attributes.element.children.length === 0) return NO_PARAMS;
  const group = groupId === undefined ? undefined : paramGroups.get(groupId);
  if (groupId && !group) {
    const hint = didYouMean(groupId, () => paramGroups.keys());
    attributes.warn('unknown-id', `There is no <paramGroup> "${groupId}".`, 'paramGroup', hint);
  }
  const params = [...(group?.children ?? []), ...attributes.element.children].filter(({ name }) => name === 'param');
  if (params.length === 0) return NO_PARAMS;
  return new Map(params.map(({ attributes }) => [attributes.get('name') ?? '', attributes.get('value') ?? '']));
}
