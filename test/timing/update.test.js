// A timeline that is carried over to an edited playlist.

import { describe, expect, test } from 'vitest';
import { Simulation } from '../../src/timing/simulation.ts';
import { bare, DAY, img, read, SECOND, timelineOf, video } from '../support/engine.js';

const HEAD = '<layout><region id="left"/><region id="right"/></layout><transition id="t" type="fade" dur="1s"/>';
const items = (names, more = '') => [...names].map((name) => `<img src="${name}" dur="5s" ${more}/>`).join('');
const loop = (inside, attributes = '') => `<seq repeatCount="indefinite" ${attributes}>${inside}</seq>`;
const nameOf = ({ source }) => source.src.replace(/\..*/, '');
const start = Date.parse('2026-06-01T12:00Z');

async function edited(timeline, body, deadlineMs) {
  const { document } = await read(bare(body, HEAD));
  const options = { startEpochMs: start, timeZone: 'UTC', mediaFacts: timeline.mediaFacts };
  return timeline.continuedIn(document, options, deadlineMs);
}

async function playing(body, seconds) {
  const timeline = await timelineOf(bare(body, HEAD));
  timeline.advanceTo(seconds * SECOND);
  return timeline;
}

/** What plays from now on, like `b c@10 a@15`: each item, and when it begins unless it is playing already. */
function whatPlays(timeline, forSeconds) {
  const { nowMs } = timeline;
  const spans = new Simulation(timeline).spans(nowMs, nowMs + forSeconds * SECOND);
  return [...spans]
    .filter(({ state }) => state === 'playing')
    .map(({ element, beginMs }) => nameOf(element) + (beginMs > nowMs ? `@${beginMs / SECOND}` : ''))
    .join(' ');
}

async function afterEdit(before, seconds, after, forSeconds = 15) {
  return whatPlays(await edited(await playing(before, seconds), after), forSeconds);
}

describe('a loop', () => {
  test.each([
    ['an item is added at the end', 'abc', 7, 'abcn', 'b c@10 n@15 a@20'],
    ['an item is added at the start', 'abc', 7, 'nabc', 'b c@10 n@15 a@20'],
    ['an item is added next', 'abc', 7, 'abnc', 'b n@10 c@15 a@20'],
    ['the next item is removed', 'abc', 7, 'ab', 'b a@10 b@15 a@20'],
    ['the playing item is removed', 'abcd', 7, 'acd', 'c d@12 a@17'],
    ['the playing item is replaced', 'abc', 7, 'anc', 'n c@12 a@17'],
    ['the playing item and all before it are removed', 'abcd', 7, 'cd', 'c d@12 c@17'],
    ['the last item is removed while it plays', 'abc', 12, 'ab', 'a b@17 a@22'],
    ['the playing item is moved', 'abcd', 7, 'cdba', 'b a@10 c@15 d@20'],
    ['every item is replaced', 'abc', 7, 'xyz', 'x y@12 z@17'],
    ['a repeated src plays for the second time', 'axbxc', 17, 'naxbxc', 'x c@20 n@25 a@30'],
    ['the first of a repeated src is removed', 'axbxc', 17, 'abxc', 'x c@20 a@25 b@30'],
    ['a repeated src is added before', 'axbxc', 17, 'xaxbxcn', 'x c@20 n@25 x@30'],
    ['it has run for a year', 'abc', 365 * 86_400 + 7, 'abnc', 'b n@31536010 c@31536015 a@31536020'],
  ])('goes on from its place when %s', async (_, before, seconds, after, expected) => {
    expect(await afterEdit(loop(items(before)), seconds, loop(items(after)))).toBe(expected);
  });

  test('knows an item by its id before its src, and by its src whatever the signature', async () => {
    const named = (src) => `<img id="x" src="${src}" dur="5s"/>`;
    const [before, after] = [items('a') + named('b') + items('c'), items('bc') + named('n') + items('a')];
    expect(await afterEdit(loop(before), 7, loop(after), 8)).toBe('a b@12');
    const signed = (token) => items(['a.png', 'b.png', 'c.png'].map((name) => `${name}?token=${token}`));
    expect(await afterEdit(loop(signed(1)), 7, loop(items('n') + signed(2)), 5)).toBe('b c@10');
  });

  test('passes over nothing when the playing item is made shorter than it has played', async () => {
    const withB = (dur) => loop(`${items('a')}<img src="b" dur="${dur}"/>${items('cd')}`);
    expect(await afterEdit(withB('60s'), 50, withB('1s'), 8)).toBe('c d@55');
  });

  test('shows an endless item anew when it is edited', async () => {
    const body = (src) => `<img id="x" src="${src}" dur="indefinite"/>${items('z')}`;
    expect(await afterEdit(body('a'), 50, body('b'))).toBe('b');
  });

  test('cuts a long item short at the deadline only if another item now follows it', async () => {
    const withLong = (rest) => loop(`<img src="a" dur="60s"/>${items(rest)}`);
    const timeline = await playing(withLong('b'), 1);
    expect(whatPlays(await edited(timeline, withLong('nb'), 10 * SECOND), 12)).toBe('a n@10');
    expect(whatPlays(await edited(timeline, withLong('bn'), 10 * SECOND), 62)).toBe('a b@60');
  });

  test.each([
    ['within the loop', 'abc', 7, 'ac', 'c', 'b'],
    ['where the loop wraps', 'abc', 12, 'ab', 'a', 'c'],
  ])('fades from a removed item to the next %s', async (_, before, seconds, after, incoming, outgoing) => {
    const fading = (names) => loop(items(names, 'region="left" transIn="t" fill="transition"'));
    const timeline = await edited(await playing(fading(before), seconds), fading(after));
    const [presence] = timeline.presences();
    expect([nameOf(presence.element), nameOf(presence.outgoing.element)]).toEqual([incoming, outgoing]);
    expect(presence.outgoing.element.regions[0]).toBe(presence.element.regions[0]);
  });

  test('keeps its place when it is put into another container', async () => {
    const after = `<par>${loop(items('abc', 'region="left"'))}${img('logo', 'region="right"')}</par>`;
    expect(await afterEdit(loop(items('abc', 'region="left"')), 7, after, 8)).toBe('c a@12');
  });

  test('keeps its place, and its count, within a loop inside it', async () => {
    const body = (inner) => loop(`${items('a')}<seq repeatCount="2">${items(inner)}</seq>${items('z')}`);
    expect(await afterEdit(body('bc'), 17, body('bnc'))).toBe('b n@20 c@25 z@30');
  });

  test('keeps its place among slides that share a background', async () => {
    const slides = (names) => loop([...names].map((name) => `<par>${items(['bg', name])}</par>`).join(''));
    expect(await afterEdit(slides('abc'), 7, slides('nacm'), 8)).toBe('bg c bg@12 m@12');
  });

  test('plays an added item at once if it had nothing to play', async () => {
    const expired = `<img src="old" dur="5s" expr="adapi-compare(adapi-date(), '2020-01-01') &lt; 0"/>`;
    const body = (more) => `<par>${loop(expired + more)}${img('logo', 'dur="indefinite"')}</par>`;
    expect(await afterEdit(body(''), 100, body(items('n')), 3)).toBe('n logo');
  });
});

describe('a seq that picks', () => {
  const namesIn = (text) => text.split(' ').map((each) => each[0]);

  test('finishes a shuffled pass with each item once, the added one too', async () => {
    const shuffle = (names) => loop(items(names), 'playMode="random"');
    const whole = namesIn(whatPlays(await playing(shuffle('abcdefg'), 0), 34));
    expect(whole.join('')).not.toBe('abcdefg');
    expect(namesIn(await afterEdit(shuffle('abcdefg'), 12, shuffle('nabcdefg'), 27))).toEqual([...whole.slice(2), 'n']);
  });

  test('goes on picking after the item that it picked last', async () => {
    const body = (names) => loop(`${items('z')}<seq playMode="one">${items(names)}</seq>`);
    expect(namesIn(await afterEdit(body('abc'), 42, body('nabc'), 20)).join('')).toBe('zbzcz');
  });

  test('finishes a weighted pass as it was spread', async () => {
    const heavy = '<img src="h" dur="5s" xmlns:placard="urn:placard" placard:weight="2"/>';
    const whole = namesIn(whatPlays(await playing(loop(heavy + items('abcd')), 0), 29));
    expect(whole.join('')).toBe('habhcd');
    expect(namesIn(await afterEdit(loop(heavy + items('abcd')), 17, loop(heavy + items('abcdn')), 17)).join('')).toBe(
      'hcdn',
    );
  });
});

describe('the rest of the document', () => {
  test('plays on untouched, under the same key', async () => {
    const body = (names) => `<par>${loop(items(names, 'region="left"'))}${loop(video('v', 'region="right"'))}</par>`;
    const before = await playing(body('ab'), 27);
    const after = await edited(before, body('nma'));
    const film = (timeline) => timeline.presences().map(({ key, mediaTimeMs }) => [key, mediaTimeMs]);
    expect(film(after).at(-1)).toEqual([film(before).at(-1)[0], 7000]);
  });

  test('gets a new region from its top, and loses a removed one', async () => {
    const body = (more) => `<par>${loop(items('ab', 'region="left"'))}${more}</par>`;
    const [before, after] = [body(img('logo', 'dur="indefinite"')), body(loop(items('xy', 'region="right"')))];
    expect(await afterEdit(before, 27, after, 6)).toBe('b x a@30 y@32');
  });

  test.each([
    ['the loop', 'abnc', 'alarm', 'b n@103 c@108'],
    ['the alarm', 'abc', 'siren', 'b c@103 a@108'],
    ['the paused item', 'ac', 'alarm', 'c a@105'],
  ])('keeps an alarm up, and the loop paused, when %s is edited', async (_, names, alarm, expected) => {
    const body = (names, alarm) => `<excl><priorityClass>
      <img src="${alarm}" begin="notify(fire)" end="notify(clear)"/></priorityClass>
      <priorityClass higher="pause">${loop(items(names), 'begin="0"')}</priorityClass></excl>`;
    const before = await playing(body('abc', 'alarm'), 7);
    before.input({ notify: 'fire' });
    before.advanceTo(20 * SECOND);
    const after = await edited(before, body(names, alarm));
    expect(whatPlays(after, 80)).toBe(alarm);
    after.advanceTo(100 * SECOND);
    after.input({ notify: 'clear' });
    expect(whatPlays(after, 9)).toBe(expected);
  });

  test('follows a schedule that has been added', async () => {
    const body = (more) => `<excl><priorityClass>${more}</priorityClass>
      <priorityClass higher="pause">${loop(items('abc'), 'begin="0"')}</priorityClass></excl>`;
    const idle = '<img src="never" begin="indefinite"/>';
    const lunch = '<img src="lunch" begin="wallclock(2026-06-01T11:00:00)" end="wallclock(2026-06-01T12:00:10)"/>';
    expect(await afterEdit(body(idle), 7, body(idle + lunch), 8)).toBe('lunch b@10 c@13');
  });

  test('starts a chain of syncbases again when a link of it is replaced', async () => {
    const chain = (src) =>
      `<par dur="indefinite"><img id="a" src="a" begin="0;${src}.end" dur="5s"/><img id="${src}" src="${src}" begin="a.end" dur="5s"/></par>`;
    expect(await afterEdit(chain('b'), 17, chain('c'))).toBe('a c@22 a@27');
  });

  test('has no place to keep once it has ended, or for a time of day that is added on a later day', async () => {
    const ended = await timelineOf(bare(items('a')), { once: true });
    ended.advanceTo(6 * SECOND);
    expect(await edited(ended, items('ab'))).toBeUndefined();
    const body = (more) => `<par>${loop(items('ab'))}${more}</par>`;
    const timeline = await playing(body(''), DAY / SECOND);
    expect(await edited(timeline, body('<img src="n" begin="wallclock(14:00)" dur="5s"/>'))).toBeUndefined();
  });
});
