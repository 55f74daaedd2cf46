// The `signageos` dialect: rewrites a playlist to behave as it does on signageOS's player. `signage` is applied next.

import type { Container, Media, TimedElement, TimeValue, WallclockTime } from '../document.ts';
import {
  hasEndlessPass,
  impliedSeq,
  isVisual,
  isWallclockTime,
  loneOffsetMs,
  referencedId,
  repeats,
  rewrite,
  walk,
  wallclocksOf,
  withTiming,
} from '../elements.ts';
import { hasFailover, type Triggers } from '../triggers.ts';
import { DAY_MS, WEEK_MS } from '../values/clock.ts';
import { isDaily } from '../values/wallclock.ts';
import { allWithin, childNamed, type XmlElement } from '../xml/tree.ts';
import { LOADING_ID } from './choose.ts';
import { withDynamics } from './sync.ts';
import { withTriggeredBlocks } from './triggered-blocks.ts';

/** Rewrites, in place, signageOS's own spellings and defaults as W3C's attributes. */
export function respellSignageOs(root: XmlElement, isSynced: boolean): void {
  const defaultTransition = fromMeta(root, 'defaultTransition');

  for (const element of allWithin(root)) {
    const { name, attributes } = element;
    if (attributes.get('fit')?.trim() === 'hidden') attributes.set('fit', 'fill');
    if (attributes.get('fit')?.trim() === 'cover') attributes.set('fit', 'slice');
    if (name === 'region') attributes.delete('backgroundColor');
    if (name === 'priorityClass') {
      setDefault(element, 'peers', attributes.get('peer')?.trim() || 'never');
      setDefault(element, 'higher', 'stop');
    }
    if (name === 'img' || name === 'ref') setDefault(element, 'transIn', defaultTransition);
    // Without classes or begins, signageOS's excl is only a wrapper around zones.
    if (
      name === 'excl' &&
      element.children.every((child) => child.name !== 'priorityClass' && !child.attributes.has('begin'))
    ) {
      element.name = 'par';
    } else if (name === 'excl' || name === 'priorityClass') {
      for (const child of element.children) if (child.name !== 'priorityClass') setDefault(child, 'begin', '0s');
    }
    if (name.endsWith('emitDynamic')) {
      // Without a block of its own to play, it is a one-second wait.
      element.name = 'seq';
      element.attributes = new Map([['dur', '1s']]);
      if (isSynced) setDefault(element, 'placard:emits', attributes.get('data'));
    }
  }
}

/** signageOS's `<meta defaultRepeatCount>` conflicts with nothing, so this serves every dialect. */
export function applyDefaultRepeatCount(root: XmlElement): void {
  const count = fromMeta(root, 'defaultRepeatCount');
  if (count === undefined || count === '1') return;
  for (const element of allWithin(root)) {
    if (element.name === 'seq' || element.name === 'par') setDefault(element, 'repeatCount', count);
  }
}

function fromMeta(root: XmlElement, name: string): string | undefined {
  const meta = childNamed(root, 'head')?.children.findLast((each) => each.name === 'meta' && each.attributes.has(name));
  return meta?.attributes.get(name)?.trim();
}

function setDefault({ attributes }: XmlElement, name: string, value: string | undefined): void {
  if (value && !attributes.get(name)?.trim()) attributes.set(name, value);
}

export function rewriteSignageOs(given: Container, declared: Triggers, isSynced: boolean): Container {
  const { body, triggers } = isSynced ? withDynamics(given, declared) : { body: given, triggers: declared };
  let definesLoadingId = false;
  walk(body, ({ id }) => {
    definesLoadingId ||= id === LOADING_ID;
  });

  const translate = (value: TimeValue): TimeValue => {
    if (!definesLoadingId && referencedId(value) === LOADING_ID) return { type: 'stored' };
    const isTrigger = value.type === 'event' && value.base === 'self' && /^(trigger|dynamic)/.test(value.event);
    return isTrigger ? { ...value, base: 'screen', event: `notify(${value.event})` } : value;
  };

  const change = (written: TimedElement): TimedElement => {
    const { begin, end } = written.timing;
    let element = withDailyWindow(withTiming(written, { begin: begin.map(translate), end: end.map(translate) }));
    if (isEndless(element)) element = withEndAtMidnight(element);
    if (element.type === 'seq' && element.children.length > 1) {
      element = { ...element, children: element.children.map(withEndAtMidnight).map(withoutEndlessBlank) };
    }
    if (element.priorityClass) element = asPersistentExclChild(element);
    if (isVisual(element)) return withSignageOsPlayback(element);
    return element.type === 'par' ? withRegionQueues(element) : element;
  };
  return withTriggeredBlocks(body, triggers, isSynced || hasFailover(triggers), (part) => rewrite(part, change));
}

/** signageOS reads a daily `begin` and `end` as one window, with a weekday as a filter and the end date as expiry. */
function withDailyWindow(element: TimedElement): TimedElement {
  const { begin, end } = element.timing;
  const [opens] = wallclocksOf(begin).filter(isWallclockTime);
  const closes = wallclocksOf(end)
    .filter(isWallclockTime)
    .find(({ repeat }) => isDaily(repeat));
  if (!opens || !isDaily(opens.repeat)) return element;

  const expires = closes?.dateLocalMs !== undefined && closes.dateLocalMs !== opens.dateLocalMs && end.length === 1;
  const untilLocalMs = expires ? (closes.dateLocalMs ?? 0) + closes.timeOfDayMs : Infinity;
  const opening = (wallclock: WallclockTime): WallclockTime => {
    const { dateLocalMs, weekday, repeat } = wallclock;
    if (!isDaily(repeat)) return wallclock;
    if (!weekday) return { ...wallclock, repeat: { ...repeat, untilLocalMs } };
    return {
      ...wallclock,
      // The date itself counts if it falls on that weekday.
      dateLocalMs: dateLocalMs === undefined ? undefined : dateLocalMs - DAY_MS,
      weekday: { day: weekday.day, direction: 1 },
      repeat: { ...repeat, periodMs: WEEK_MS, untilLocalMs },
    };
  };
  const closing = (wallclock: WallclockTime): WallclockTime =>
    isDaily(wallclock.repeat) && end.length === 1
      ? { ...wallclock, dateLocalMs: opens.dateLocalMs, weekday: undefined }
      : opening(wallclock);
  const each = (values: readonly TimeValue[], change: (wallclock: WallclockTime) => WallclockTime) =>
    values.map((value) =>
      value.type === 'wallclock' && isWallclockTime(value.wallclock)
        ? { ...value, wallclock: change(value.wallclock) }
        : value,
    );
  return withTiming(element, { begin: each(begin, opening), end: each(end, closing) });
}

function isEndless(element: TimedElement): boolean {
  return element.timing.repeatCount === Infinity || hasEndlessPass(element);
}

/** In signageOS a daily or weekly `begin` without an `end` opens a window for the rest of that day. */
function withEndAtMidnight(element: TimedElement): TimedElement {
  const { begin, end, dur, repeatCount } = element.timing;
  const [opens] = wallclocksOf(begin).filter(isWallclockTime);
  if (end.length > 0 || !opens?.repeat || !(isDaily(opens.repeat) || opens.weekday)) return element;
  const repeat = { periodMonths: 0, periodMs: DAY_MS, repeats: Infinity, untilLocalMs: Infinity };
  return withTiming(element, {
    end: [{ type: 'wallclock', wallclock: { ...opens, weekday: undefined, timeOfDayMs: 0, repeat } }],
    // An `end` by itself would make the simple duration indefinite.
    repeatCount: repeatCount ?? (dur === undefined ? 1 : undefined),
  });
}

/** signageOS skips `adapi:blankScreen`, so an endless one among a sequence's items is not meant to stop it. */
function withoutEndlessBlank(element: TimedElement): TimedElement {
  const { dur, end } = element.timing;
  const isEndlessBlank = element.type === 'media' && element.kind === 'blank' && dur === Infinity && end.length === 0;
  return isEndlessBlank ? withTiming({ ...element, lingers: false }, { dur: 0 }) : element;
}

/** In signageOS a child of `excl` keeps trying to play for as long as its window is open or its `expr` is true. */
function asPersistentExclChild(element: TimedElement): TimedElement {
  const { expr, priorityClass, timing } = element;
  if (!priorityClass || timing.begin.some(({ type }) => type === 'event')) return element;

  // Children outside any class have no priorities at all: they wait their turn.
  const peers = priorityClass.rank === 0 ? 'defer' : priorityClass.peers;
  const persistent = { ...element, priorityClass: { ...priorityClass, peers, persists: isEndless(element) } };
  if (!expr || loneOffsetMs(timing.begin) !== 0) return persistent;
  return withTiming(persistent, {
    begin: [...timing.begin, { type: 'turns', expr, to: true }],
    end: [...timing.end, { type: 'turns', expr, to: false }],
    // An `end` by itself would make the simple duration indefinite.
    repeatCount: repeats(timing) ? timing.repeatCount : 1,
  });
}

/** signageOS stretches media, ends a video with its file, runs `transIn` at the end, and leaves an item on screen. */
function withSignageOsPlayback(media: Media): Media {
  const { timing, placement, transIn } = media;
  const fit = placement.fit ?? media.regions[0]?.placement.fit ?? 'fill';
  const endsWithClip = media.kind === 'video' && typeof timing.dur === 'number' && !repeats(timing);
  return {
    ...media,
    timing: endsWithClip && timing.max === Infinity ? { ...timing, max: 'media' } : timing,
    placement: { ...placement, fit },
    transIn: undefined,
    transOut: transIn ? { ...transIn, revealsNext: true } : media.transOut,
    lingers: timing.fill === 'auto',
  };
}

/** signageOS queues media by region, so those of one `par` that share a region play one after another. */
function withRegionQueues(par: Container): Container {
  const { endsync } = par.timing;
  const queues = new Map<unknown, TimedElement[]>();
  for (const child of par.children) {
    const isNamed = typeof endsync === 'object' && endsync.id === child.id;
    const isQueued = isVisual(child) && loneOffsetMs(child.timing.begin) === 0 && !child.timing.schedule && !isNamed;
    const key = isQueued ? child.regions[0] : child;
    queues.get(key)?.push(child) ?? queues.set(key, [child]);
  }
  const children = [...queues.values()].flatMap(([first, ...rest]) => {
    if (!first) return [];
    return rest.length > 0 ? impliedSeq(first, rest) : first;
  });
  return { ...par, children };
}
