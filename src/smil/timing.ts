// An element's timing attributes, with the defaults that it inherits.

import { type Attributes, BOOLEAN, FRACTION, keywords, numbers, orKeywords } from './attributes.ts';
import type { TimedElement, Timing } from './document.ts';
import { readSchedule, SCHEDULE_ATTRIBUTES } from './schedule/read.ts';
import { didYouMean } from './spelling.ts';
import { CLOCK_MS } from './values/clock.ts';
import { AT_ONCE, INDEFINITE, readTimeList } from './values/time-list.ts';

const FILLS = ['auto', 'remove', 'freeze', 'hold', 'transition'] as const;
const RESTARTS = ['always', 'whenNotActive', 'never'] as const;
const SYNC_BEHAVIORS = ['locked', 'canSlip', 'independent'] as const;

/** Each of these has a companion, such as `fillDefault`, that descendants inherit. */
const DEFAULTABLE = {
  fill: orKeywords(keywords(...FILLS), { default: null, inherit: null }),
  restart: orKeywords(keywords(...RESTARTS), { default: null, inherit: null }),
  syncBehavior: orKeywords(keywords(...SYNC_BEHAVIORS), { default: null, inherit: null }),
  syncTolerance: orKeywords(CLOCK_MS, { default: null, inherit: null }),
};

const DURATION = orKeywords(CLOCK_MS, { indefinite: Infinity, media: 'media' });
const REPEAT_DUR = orKeywords(CLOCK_MS, { indefinite: Infinity });
const REPEAT_COUNT = orKeywords(
  numbers('a number above 0', (count) => count > 0),
  { indefinite: Infinity },
);
const ENDSYNC = keywords('first', 'last', 'all', 'media');
const SPEED = numbers('a number from 0.001 to 1000, or its negative', (speed) => {
  return Math.abs(speed) >= 0.001 && Math.abs(speed) <= 1000;
});

const DEFAULT_NAMES = new Set(Object.keys(DEFAULTABLE).map((name) => `${name}Default`));
const BEYOND_DUR = new Set([
  ...DEFAULT_NAMES,
  ...SCHEDULE_ATTRIBUTES,
  ...Object.keys(DEFAULTABLE),
  ...'begin end repeatCount repeatDur min max endsync speed accelerate decelerate autoReverse syncMaster'.split(' '),
]);

/** At a millisecond each, this many repeats outlast any screen. */
const ENORMOUS_COUNT = 1e12;

export type TimingDefaults = Pick<Timing, 'fill' | 'restart' | 'syncBehavior' | 'syncToleranceMs'>;

/** The timing of an element without any timing attribute. */
export const PLAIN_TIMING: Timing = {
  begin: AT_ONCE,
  end: [],
  dur: undefined,
  repeatCount: undefined,
  repeatDurMs: undefined,
  min: 0,
  max: Infinity,
  restart: 'always',
  fill: 'auto',
  endsync: 'last',
  window: undefined,
  schedule: undefined,
  weight: 1,
  holdsParent: true,
  speed: 1,
  accelerate: 0,
  decelerate: 0,
  autoReverse: false,
  syncBehavior: 'locked',
  syncToleranceMs: 250,
  syncMaster: false,
};

export function readTimingDefaults(attributes: Attributes, inherited: TimingDefaults): TimingDefaults {
  if (!attributes.hasAny(DEFAULT_NAMES)) return inherited;
  return {
    fill: attributes.read('fillDefault', DEFAULTABLE.fill) ?? inherited.fill,
    restart: attributes.read('restartDefault', DEFAULTABLE.restart) ?? inherited.restart,
    syncBehavior: attributes.read('syncBehaviorDefault', DEFAULTABLE.syncBehavior) ?? inherited.syncBehavior,
    syncToleranceMs: attributes.read('syncToleranceDefault', DEFAULTABLE.syncTolerance) ?? inherited.syncToleranceMs,
  };
}

export interface TimingScope {
  readonly defaults: TimingDefaults;
  readonly insideExcl: boolean;
  readonly media: 'continuous' | 'discrete' | undefined;
  readonly children: readonly TimedElement[];
}

/** The timings of media that have only a `dur`, by their defaults and then by that `dur`. */
const sharedTimings = new WeakMap<TimingDefaults, Map<Timing['dur'], Timing>>();

export function readTiming(attributes: Attributes, context: TimingScope): Timing {
  if (!context.media || context.insideExcl || attributes.hasAny(BEYOND_DUR)) return readAll(attributes, context);
  // Long playlists are made of media that say only how long they last, and those can share one object.
  const byDur = sharedTimings.get(context.defaults) ?? new Map<Timing['dur'], Timing>();
  const dur = readDur(attributes, context);
  const timing = byDur.get(dur) ?? readAll(attributes, context);
  sharedTimings.set(context.defaults, byDur.set(dur, timing));
  return timing;
}

function readAll(attributes: Attributes, context: TimingScope): Timing {
  const { defaults, media } = context;
  const begin = readTimeList(attributes, 'begin');
  const fill = attributes.read('fill', DEFAULTABLE.fill) ?? defaults.fill;
  if (!media && attributes.text('fill') === 'transition') {
    attributes.warn('ignored-attribute', 'fill="transition" has an effect only on a medium.', 'fill');
  }
  const accelerate = attributes.read('accelerate', FRACTION) ?? 0;
  const { min, max } = readBounds(attributes, context);
  const { schedule, weight } =
    attributes.hasAny(SCHEDULE_ATTRIBUTES) && attributes.element.name !== 'a' ? readSchedule(attributes) : PLAIN_TIMING;
  return {
    begin: begin.length > 0 ? begin : context.insideExcl && !schedule ? [INDEFINITE] : AT_ONCE,
    end: readTimeList(attributes, 'end'),
    dur: readDur(attributes, context),
    repeatCount: readRepeatCount(attributes, 'repeatCount'),
    repeatDurMs: attributes.read('repeatDur', REPEAT_DUR),
    min,
    max,
    restart: attributes.read('restart', DEFAULTABLE.restart) ?? defaults.restart,
    fill: fill === 'transition' && !media ? 'auto' : fill,
    endsync: readEndsync(attributes, context) ?? (media ? 'media' : 'last'),
    window: undefined,
    schedule,
    weight,
    holdsParent: true,
    speed: attributes.read('speed', SPEED) ?? 1,
    accelerate,
    decelerate: Math.min(attributes.read('decelerate', FRACTION) ?? 0, 1 - accelerate),
    autoReverse: attributes.read('autoReverse', BOOLEAN) === 'true',
    syncBehavior: attributes.read('syncBehavior', DEFAULTABLE.syncBehavior) ?? defaults.syncBehavior,
    syncToleranceMs: attributes.read('syncTolerance', DEFAULTABLE.syncTolerance) ?? defaults.syncToleranceMs,
    syncMaster: attributes.read('syncMaster', BOOLEAN) === 'true',
  };
}

export function readRepeatCount(attributes: Attributes, name: 'repeatCount' | 'repeat'): number | undefined {
  const count = attributes.read(name, REPEAT_COUNT);
  if (count === undefined || count === Infinity || count < ENORMOUS_COUNT) return count;
  attributes.warn('enormous-count', `${name}="${attributes.text(name)}" was read as "indefinite".`, name);
  return Infinity;
}

function readDuration(attributes: Attributes, name: string, { media }: TimingScope): Timing['dur'] {
  const value = attributes.read(name, DURATION);
  if (value !== 'media' || media) return value;
  attributes.warn('ignored-attribute', `${name}="media" is ignored: only media has a length of its own.`, name);
  return undefined;
}

function readDur(attributes: Attributes, context: TimingScope): Timing['dur'] {
  const dur = readDuration(attributes, 'dur', context);
  if (dur !== 0) return dur;
  // SMIL ignores a zero. A still then lasts no time anyway, and must not get a dialect's default.
  const isStill = context.media === 'discrete';
  const outcome = isStill ? 'so this lasts no time' : 'so it is ignored';
  attributes.warn('zero-duration', `dur must be above zero, ${outcome}.`, 'dur');
  return isStill ? 0 : undefined;
}

function readBounds(attributes: Attributes, context: TimingScope): Pick<Timing, 'min' | 'max'> {
  const min = readDuration(attributes, 'min', context) ?? 0;
  const max = readDuration(attributes, 'max', context) ?? Infinity;
  if (max === 0) attributes.warn('zero-duration', 'max must be above zero, so it is ignored.', 'max');
  if (min === Infinity) attributes.warn('bad-value', 'min cannot be "indefinite", so it is ignored.', 'min');
  const bounds = { min: min === Infinity ? 0 : min, max: max === 0 ? Infinity : max };
  if (bounds.min !== 'media' && bounds.max !== 'media' && bounds.min > bounds.max) {
    attributes.warn('bad-value', 'min is above max, so both are ignored.', 'min');
  }
  return bounds;
}

function readEndsync(attributes: Attributes, { media, children }: TimingScope): Timing['endsync'] | undefined {
  const text = attributes.text('endsync');
  if (text === undefined) return undefined;
  if (!media && !/^(par|excl)$/.test(attributes.element.name)) {
    attributes.warn('ignored-attribute', `endsync has no effect on <${attributes.element.name}>.`, 'endsync');
    return undefined;
  }
  const isChild = (id: string) => children.some((child) => child.id === id);
  const word = ENDSYNC.parse(text);
  if (word && (word === text || !isChild(text))) return word === 'media' ? media && word : word;

  const id = (/^id\(\s*(.+?)\s*\)$/.exec(text)?.[1] ?? text).replace(/\\(.)/g, '$1');
  if (isChild(id)) return { id };
  const hint = didYouMean(id, () => [...(ENDSYNC.words ?? []), ...children.map((child) => child.id)]);
  attributes.warn('unknown-id', `endsync is ignored: "${id}" is not a child of this element.`, 'endsync', hint);
  return undefined;
}
