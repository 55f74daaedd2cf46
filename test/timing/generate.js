// Arbitrary playlists: small, but with every feature that can interact with another.

import fc from 'fast-check';
import { referencedId } from '../../src/smil/elements.ts';
import { SECOND, w3c } from '../support/engine.js';

// PROPERTY_RUNS, PROPERTY_SEED and PROPERTY_DIALECT give a longer or a different search.
export const RUNS = { seed: Number(process.env.PROPERTY_SEED ?? 1), numRuns: Number(process.env.PROPERTY_RUNS ?? 400) };
export const TIMEOUT_MS = RUNS.numRuns * 300;

/** The span that is tried crosses 04:00, when varying loops restart. */
export const SPAN_MS = 240 * SECOND;
export const SETTINGS = {
  start: '2026-06-01T03:58',
  tz: 'Europe/Berlin',
  media: { 'missing.png': { state: 'failed' } },
};

const rarely = (arbitrary, odds = 5) =>
  fc.oneof({ weight: odds, arbitrary: fc.constant(undefined) }, { weight: 1, arbitrary });
const seconds = (min, max) => fc.integer({ min, max }).map((count) => `${count}s`);
export const id = fc.integer({ min: 0, max: 7 }).map((index) => `e${index}`);
const joined = (...parts) => fc.tuple(...parts).map((texts) => texts.join(''));

const timeValue = fc.oneof(
  seconds(-5, 20),
  seconds(0, 20),
  joined(id, fc.constantFrom('.begin', '.end'), fc.constantFrom('', '+2s', '-1s')),
  joined(id, fc.constantFrom('.beginEvent', '.endEvent', '.repeatEvent', '.repeat(2)', '.activateEvent+1s')),
  fc.constantFrom('accesskey(k)', 'notify(n)', 'trigger1', 'trigger2'),
  joined(
    fc.constantFrom('wallclock(R/2026-06-01T03:57:', 'wallclock(R2/2026-06-01T03:59:'),
    fc.constantFrom('00', '13', '40'),
    fc.constantFrom('/PT17S)', '/PT1M)'),
  ),
);
const timeList = fc.array(timeValue, { minLength: 1, maxLength: 2 }).map((values) => values.join(';'));

const timing = (dur, begin = rarely(timeList, 3)) => ({
  begin,
  dur,
  end: rarely(timeList, 7),
  repeatCount: rarely(fc.constantFrom('2', '1.5', '7', 'indefinite', 'indefinite'), 2),
  repeatDur: rarely(seconds(1, 90), 12),
  min: rarely(seconds(1, 9), 15),
  max: rarely(seconds(9, 60), 15),
  restart: rarely(fc.constantFrom('never', 'whenNotActive')),
  fill: rarely(fc.constantFrom('freeze', 'hold', 'remove', 'transition')),
  speed: rarely(fc.constantFrom('2', '0.5', '-1'), 20),
  autoReverse: rarely(fc.constant('true'), 30),
  accelerate: rarely(fc.constantFrom('0.5', '1'), 40),
  expr: rarely(
    fc.constantFrom(
      "adapi-compare(substring-after(adapi-date(),'T'),'03:59:10')>0",
      "adapi-compare(substring-after(adapi-date(),'T'),'04:00:30')&lt;0",
    ),
    12,
  ),
});

const tag = (name, attributes, children = '') => {
  const written = Object.entries(attributes).filter(([, value]) => value !== undefined);
  return `<${name} id="?"${written.map(([key, value]) => ` ${key}="${value}"`).join('')}>${children}</${name}>`;
};

function media(begin) {
  const attributes = fc.record({
    ...timing(fc.option(seconds(1, 6), { nil: undefined }), begin),
    region: fc.constantFrom('left', 'right'),
    transIn: rarely(fc.constant('fade')),
  });
  const file = fc.constantFrom('img a.png', 'img a.png', 'img a.png', 'video v.mp4', 'img missing.png');
  const area = fc
    .tuple(id, seconds(0, 4), fc.constantFrom('onRequest', 'onLoad'))
    .map(([target, time, actuate]) => `<area href="#${target}" begin="${time}" actuate="${actuate}"/>`);
  return fc
    .tuple(file, attributes, rarely(area, 12))
    .map(([kind, rest, inside]) => tag(kind.split(' ')[0], { src: kind.split(' ')[1], ...rest }, inside));
}

function element(depth, begin) {
  if (depth === 0) return media(begin);
  const several = (child) => fc.array(child, { minLength: 1, maxLength: 3 }).map((children) => children.join(''));
  const container = (name, extra, children) =>
    fc
      .tuple(fc.record({ ...timing(rarely(seconds(2, 30)), begin), ...extra }), children)
      .map(([attributes, inner]) => tag(name, attributes, inner));

  const children = several(element(depth - 1));
  const priorityClass = fc
    .tuple(
      fc.constantFrom('stop', 'pause', 'defer', 'never'),
      fc.constantFrom('stop', 'pause'),
      fc.constantFrom('defer', 'never'),
      several(element(depth - 1, timeList)),
    )
    .map(([peers, higher, lower, inner]) => {
      return `<priorityClass peers="${peers}" higher="${higher}" lower="${lower}">${inner}</priorityClass>`;
    });
  const endsync = rarely(fc.constantFrom('first', 'all'));
  return fc.oneof(
    media(begin),
    container('seq', { playMode: rarely(fc.constantFrom('random', 'random_one', 'one'), 8) }, children),
    container('par', { endsync }, children),
    container('excl', { endsync }, several(priorityClass)),
  );
}

const DIALECTS = process.env.PROPERTY_DIALECT?.split(',') ?? ['w3c', 'signage', 'signageos'];

export const playlists = fc.tuple(fc.constantFrom(...DIALECTS), element(3), element(2)).map(([dialect, ...zones]) => {
  let count = 0;
  const body = zones.join('').replaceAll('id="?"', () => `id="e${count++}"`);
  const layout = `<layout><region id="left"><region/><region/></region><region id="right"/></layout>
      <transition id="fade" type="fade"/><triggers><trigger id="trigger1"/><trigger id="trigger2"/></triggers>`;
  return `<smil><head><meta name="placard:dialect" content="${dialect}"/>${layout}</head><body><par>${body}</par></body></smil>`;
});

export const inputs = fc.array(
  fc.record({
    atMs: fc.integer({ min: 0, max: 200 }).map((halves) => halves * 500),
    input: fc.oneof(
      fc.constantFrom({ key: 'k' }, { notify: 'n' }, { notify: 'trigger1' }, { notify: 'trigger2' }),
      ...['activate', 'link', 'link', 'begin', 'end'].map((kind) => fc.record({ [kind]: id })),
    ),
  }),
  { maxLength: 6 },
);

const delay = rarely(seconds(0, 4), 2);
const scheduledElement = (depth, begin) => {
  const common = {
    begin,
    repeatCount: rarely(fc.constantFrom('2', '1.5', '4'), 3),
    fill: rarely(fc.constant('freeze')),
  };
  const leaf = fc
    .record({ ...common, dur: seconds(1, 6), src: fc.constant('v.mp4') })
    .map((attributes) => tag('video', attributes));
  if (depth === 0) return leaf;
  const container = (name, childBegin) =>
    fc
      .tuple(
        fc.record({ ...common, dur: rarely(seconds(2, 30)), speed: rarely(fc.constant('2'), 10) }),
        fc.array(scheduledElement(depth - 1, childBegin), { minLength: 1, maxLength: 3 }),
      )
      .map(([attributes, children]) => tag(name, attributes, children.join('')));
  const times = fc.array(seconds(0, 12), { minLength: 1, maxLength: 2 }).map((values) => values.join(';'));
  return fc.oneof(leaf, container('seq', delay), container('par', rarely(times, 1)));
};

/** Playlists in which every time is known beforehand. */
export const scheduledPlaylists = fc.tuple(scheduledElement(3, delay), scheduledElement(2, delay)).map((zones) => {
  let count = 0;
  return w3c(`<par>${zones.join('').replaceAll('id="?"', () => `id="e${count++}"`)}</par>`);
});

/** Whether a child waits for its own container. Each may then define the other's times, which is ambiguous. */
export function waitsForOwnContainer({ id, timing, children }, outerIds = []) {
  const waits = [...timing.begin, ...timing.end].some(
    (value) => referencedId(value) && outerIds.includes(referencedId(value)),
  );
  return waits || children.some((child) => waitsForOwnContainer(child, [...outerIds, id]));
}
