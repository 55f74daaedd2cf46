// Reads the XML of the `body` into a tree of timed elements.

import { ACCESS_ATTRIBUTES, readAccess } from './accessibility.ts';
import { ANIMATION_TAGS, readAnimation, readTransitionFilter } from './animation.ts';
import { type Attributes, keywords } from './attributes.ts';
import { type Caching, collectCaching, withSystemCache } from './caching.ts';
import type { Container, Expression, Picking, PriorityClass, Timed, TimedElement } from './document.ts';
import { impliedSeq, isContainer, withTiming } from './elements.ts';
import { LinkTargets } from './link-targets.ts';
import { type Link, readArea, readLink } from './links.ts';
import { identifyMedia, type MediaContext, readMedia, readSource, resolveUrl } from './media.ts';
import { applySmil1Repeat, settleEndlessChildren } from './smil1-repeat.ts';
import { withTimedLink } from './timed-links.ts';
import { PLAIN_TIMING, readTiming, readTimingDefaults, type TimingDefaults } from './timing.ts';
import { DEFAULT_TRANSITION_MS } from './transitions.ts';
import type { PathTracer } from './values/path.ts';
import { didYouMeanTag, EFFECT_TAGS, MEDIA_TAGS } from './vocabulary.ts';
import { childNamed, type XmlElement } from './xml/tree.ts';

export interface BodyContext extends MediaContext {
  /** The playlist's own address. */
  readonly url: string;
  /** Whether the playlist is SMIL 1.0, where `repeat="indefinite"` has a rule of its own. */
  readonly isSmil1: boolean;
  /** Filled in as the body is read. */
  readonly caching: Map<string, Caching>;
  attributesOf(element: XmlElement): Attributes;
  readExpression(attributes: Attributes, baseUrl: string): Expression | undefined;
  tracePath: PathTracer;
}

/** What an element inherits from its ancestors. */
interface Scope {
  readonly baseUrl: string;
  readonly defaults: TimingDefaults;
  readonly priorityClass: PriorityClass | undefined;
  readonly link: Link | undefined;
  readonly targets: LinkTargets;
}

const TIMED_TAGS = new Set([...MEDIA_TAGS, ...EFFECT_TAGS, 'par', 'seq', 'excl', 'prefetch']);
const LINK_TIMING = new Set(['begin', 'dur', 'end', 'repeat', 'repeatCount', 'repeatDur', 'min', 'max']);

const PEERS = keywords('stop', 'pause', 'defer', 'never');
const HIGHER = keywords('stop', 'pause');
const LOWER = keywords('defer', 'never');
const PAUSE_DISPLAY = keywords('show', 'hide', 'disable');
const PLAY_MODE = keywords('random', 'random_one', 'one');

const DEFAULT_PRIORITY_CLASS: PriorityClass = {
  rank: 0,
  peers: 'stop',
  higher: 'pause',
  lower: 'defer',
  pauseDisplay: 'show',
  persists: false,
};

const PLAY_MODES: Readonly<Record<string, Picking>> = {
  random: { order: 'shuffled', count: Infinity },
  random_one: { order: 'shuffled', count: 1 },
  one: { order: 'written', count: 1 },
};

export function readBody(body: XmlElement, baseUrl: string, context: BodyContext): Container {
  const targets = new LinkTargets(context.regions, (xml) => readTimed(xml, scope, context));
  const scope: Scope = { baseUrl, defaults: { ...PLAIN_TIMING }, priorityClass: undefined, link: undefined, targets };
  const element = withTiming(readTimed(body, scope, context), { holdsParent: true });
  return targets.besideBody(isContainer(element) ? element : impliedSeq(element));
}

export function baseUrlOf(attributes: Attributes, inherited: string): string {
  const base = attributes.text('xml:base');
  if (base === undefined) return inherited;
  const url = resolveUrl(base, inherited);
  if (url === undefined) attributes.warn('bad-url', `"${base}" is not a usable address.`, 'xml:base');
  return url ?? inherited;
}

/** Adds to `found` rather than flattening, which would slow the reading of a long playlist. */
function readChildren(parent: XmlElement, scope: Scope, context: BodyContext, found: TimedElement[] = []) {
  parent.children.forEach((child, index) => {
    const { name } = child;
    if (TIMED_TAGS.has(name)) found.push(readTimed(child, scope, context));
    else if (name === 'a') for (const each of readLinkElement(child, parent, scope, context)) found.push(each);
    else if (name === 'priorityClass') {
      const attributes = context.attributesOf(child);
      const isClass = parent.name === 'excl';
      if (!isClass) attributes.warn('unknown-element', '<priorityClass> has no effect outside <excl>.');
      const priorityClass = isClass ? readPriorityClass(attributes, index + 1) : scope.priorityClass;
      readChildren(child, { ...scope, baseUrl: baseUrlOf(attributes, scope.baseUrl), priorityClass }, context, found);
    } else if (name !== 'param' && name !== 'metadata') {
      const message = `<${name}> is not supported inside <${parent.name}>, so it is skipped.`;
      const hint = didYouMeanTag(name);
      context.attributesOf(child).warn('unknown-element', message, undefined, hint);
    }
  });
  return found;
}

/** An `a` leaves the timing of its children alone. One that is empty, or follows itself at a set time, is an element. */
function readLinkElement(a: XmlElement, parent: XmlElement, scope: Scope, context: BodyContext): TimedElement[] {
  const attributes = context.attributesOf(a);
  const baseUrl = baseUrlOf(attributes, scope.baseUrl);
  const link = scope.targets.resolve(readLink(attributes, { baseUrl, url: context.url }), attributes);
  const isAutomatic = link?.actuate === 'onLoad';
  const isTimed = attributes.hasAny(LINK_TIMING);
  const inherited = link && !isAutomatic && !isTimed ? link : scope.link;
  const children = readChildren(a, { ...scope, baseUrl, link: inherited }, context);
  if (!link) return children;
  const [first, ...rest] = children;
  const readAlone = (within: Scope) => readTimed({ ...a, children: [] }, within, context);
  const readOwnTiming = () => readAlone({ ...scope, priorityClass: undefined }).timing;

  if (first && !isTimed) return isAutomatic ? [{ ...first, link }, ...rest] : children;
  if (first && !isAutomatic) return withTimedLink(children, link, readOwnTiming());
  // As a sibling in a `seq`, the link would delay what it holds.
  if (first?.type === 'media' && (parent.name === 'seq' || parent.name === 'body')) {
    return [...withTimedLink([first], link, readOwnTiming()), ...rest];
  }
  return [{ ...readAlone(scope), link }, ...children];
}

function readTimed(xml: XmlElement, scope: Scope, context: BodyContext): TimedElement {
  const attributes = context.attributesOf(xml);
  const tag = xml.name;
  const baseUrl = baseUrlOf(attributes, scope.baseUrl);
  const defaults = readTimingDefaults(attributes, scope.defaults);
  const inner: Scope = {
    baseUrl,
    defaults,
    priorityClass: tag === 'excl' ? DEFAULT_PRIORITY_CLASS : undefined,
    link: scope.link,
    targets: scope.targets,
  };
  // What a ticker or a smilText holds is its text.
  const isLeaf = xml.children.length === 0 || tag === 'ticker' || tag === 'smilText';
  const children = isLeaf ? [] : readChildren(xml, inner, context);

  const media = MEDIA_TAGS.has(tag) ? identifyMedia(attributes, baseUrl, context) : undefined;
  const timed: Timed = {
    tag,
    id: attributes.id,
    location: attributes.location,
    order: xml.offset,
    timing: readTiming(attributes, {
      defaults,
      insideExcl: scope.priorityClass !== undefined,
      media: media && (media.classification.isContinuous ? 'continuous' : 'discrete'),
      children,
    }),
    children,
    expr: xml.isPlainMedium
      ? undefined
      : withSystemCache(context.readExpression(attributes, baseUrl), attributes, baseUrl),
    priorityClass: scope.priorityClass,
  };

  let element: TimedElement;
  if (media) {
    element = readMedia(attributes, timed, media, context);
    if (!xml.isPlainMedium && attributes.hasAny(ACCESS_ATTRIBUTES)) Object.assign(element, readAccess(attributes));
  } else if (tag === 'prefetch') {
    element = { type: 'prefetch', source: readSource(attributes, baseUrl, context), ...timed };
  } else if (ANIMATION_TAGS.has(tag)) {
    element = { type: 'effect', animation: readAnimation(attributes, context.tracePath), ...timed };
    if (element.timing.dur === undefined) element = withTiming(element, { dur: Infinity });
  } else if (tag === 'transitionFilter') {
    element = { type: 'effect', filter: readTransitionFilter(attributes), ...timed };
    if (element.timing.dur === undefined) element = withTiming(element, { dur: DEFAULT_TRANSITION_MS });
  } else if (tag === 'area' || tag === 'anchor') {
    const area = readArea(attributes);
    const link = area?.isNohref ? undefined : readLink(attributes, { baseUrl, url: context.url });
    element = { type: 'effect', area, link: scope.targets.resolve(link, attributes), ...timed };
  } else if (tag === 'a') {
    element = { type: 'effect', ...timed };
  } else if (tag === 'par' || tag === 'excl') {
    element = { type: tag, ...timed };
  } else {
    element = { type: 'seq', picking: readPicking(attributes), ...timed };
    const emits = attributes.text('placard:emits')?.match(/[^\s,]+/g);
    if (emits) element = { ...element, emits: [...new Set(emits)] };
  }
  if (scope.link && element.type !== 'effect') element = { ...element, link: scope.link };
  if (element.type === 'media' || element.type === 'prefetch')
    collectCaching(element, attributes, baseUrl, context.caching);
  return applySmil1Repeat(isLeaf ? element : settleEndlessChildren(element), attributes, context.isSmil1);
}

function readPriorityClass(attributes: Attributes, rank: number): PriorityClass {
  return {
    rank,
    peers: attributes.read('peers', PEERS) ?? DEFAULT_PRIORITY_CLASS.peers,
    higher: attributes.read('higher', HIGHER) ?? DEFAULT_PRIORITY_CLASS.higher,
    lower: attributes.read('lower', LOWER) ?? DEFAULT_PRIORITY_CLASS.lower,
    pauseDisplay: attributes.read('pauseDisplay', PAUSE_DISPLAY) ?? DEFAULT_PRIORITY_CLASS.pauseDisplay,
    persists: false,
  };
}

/** signageOS's `playMode`, or the `adapi:` metadata of IAdea and garlic. */
function readPicking(attributes: Attributes): Picking | undefined {
  const playMode = attributes.read('playMode', PLAY_MODE);
  if (playMode) return PLAY_MODES[playMode];

  const metas = childNamed(attributes.element, 'metadata')?.children ?? [];
  const content = (name: string) =>
    metas.find((meta) => meta.attributes.get('name') === name)?.attributes.get('content');
  if (content('adapi:pickingAlgorithm')?.trim().toLowerCase() !== 'shuffle') return undefined;
  const count = Number(content('adapi:pickNumber'));
  return { order: 'shuffledOnce', count: Number.isInteger(count) && count > 0 ? count : 1 };
}
