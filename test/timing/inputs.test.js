import { describe, expect, test } from 'vitest';
import { spareKeyOf } from '../../src/timing/input/arrivals.ts';
import { at, DAY, img, play, read, SECOND, timelineFor, timelineOf, video, w3c } from '../support/engine.js';

const page = (id, attributes = '') => img(id, `dur="indefinite" ${attributes}`);
const slides = img('a', 'dur="10s"') + img('b', 'dur="10s"') + img('c', 'dur="10s"');

describe('events', () => {
  test.each(['inBoundsEvent', 'outOfBoundsEvent', 'focusInEvent', 'focusOutEvent'])(
    '%s does not bubble',
    async (event) => {
      const body = `<par id="p">${page('a')}${img('own', `begin="a.${event}" dur="1s"`)}${page('outer', `begin="p.${event}"`)}</par>`;
      expect(await play(w3c(body), { events: [{ at: 2, event, on: 'a' }] })).toEqual({ a: '0-60', own: '2-3' });
    },
  );

  test('an element without an id is named by its order', async () => {
    const timeline = await timelineOf(w3c(`<img src="x.png" end="click"/>${page('b')}`));
    const [{ element }] = timeline.presences();
    expect(timeline.responds(element)).toBe(true);
    expect(timeline.input({ activate: element.order })).toBe(true);
    expect(Object.keys(at(timeline, 0))).toEqual(['b']);
    expect(timeline.input({ activate: element.order })).toBe(false);
    expect(timeline.responds(timeline.presences()[0].element)).toBe(false);
  });

  test.each([
    ['ArrowLeft', 'ArrowLeft', true],
    ['left', 'ArrowLeft', true],
    ['ENTER', 'Enter', true],
    ['Space', ' ', true],
    ['a', 'A', false],
  ])('accesskey(%s) and the key "%s": %s', async (written, key, isHeard) => {
    const timeline = await timelineOf(w3c(img('a', `end="accesskey(${written})"`)), { once: true });
    expect(timeline.input({ key })).toBe(isHeard);
    expect(timeline.presences()).toHaveLength(isHeard ? 0 : 1);
  });
});

describe('the timing DOM', () => {
  test('begins and ends an element, subject to restart and to its parent', async () => {
    const body = `<par dur="30s">${img('a', 'begin="indefinite" dur="5s"')}${img('b', 'dur="5s" restart="whenNotActive"')}
      <par begin="indefinite">${page('inner')}</par></par>`;
    const calls = [
      [1, 'begin', 'a'],
      [2, 'begin', 'a'],
      [2, 'begin', 'b'],
      [3, 'end', 'a'],
      [4, 'begin', 'inner'],
      [9, 'begin', 'a'],
    ];
    const events = calls.map(([at, call, id]) => ({ at, [call]: id }));
    expect(await play(w3c(body), { events })).toEqual({ a: '1-2 2-3 9-14', b: '0-5' });
  });

  test('in a seq it stops the playing child and goes on from the new one, without a seek', async () => {
    const body = `<par><seq>${slides}</seq>${img('clock', 'dur="25s"')}</par>`;
    const events = [
      { at: 2, begin: 'c' },
      { at: 4, begin: 'a' },
      { at: 5, end: 'a' },
    ];
    expect(await play(w3c(body), { events })).toEqual({ a: '0-2 4-5', c: '2-4 15-25', b: '5-15', clock: '0-25' });
  });
});

describe('recording events', () => {
  const told = (timeline) =>
    timeline
      .takeEvents()
      .map(
        ({ atMs, type, element, iteration }) =>
          `${atMs / SECOND} ${type} ${element.id ?? element.tag}${iteration || ''}`,
      );

  test('is told of begins, repeats and ends', async () => {
    const body = `<seq id="s" repeatCount="2">${img('a', 'dur="1s" repeatCount="2"')}</seq>`;
    const timeline = await timelineOf(w3c(body), { recordsEvents: true, once: true });
    timeline.arrivals(DAY);
    timeline.advanceTo(9 * SECOND);
    expect(told(timeline).join(', ')).toBe(
      '0 begin body, 0 begin s, 0 begin a, 1 repeat a1, 2 end a, 2 repeat s1, 2 begin a, 3 repeat a1, 4 end a, 4 end s, 4 end body',
    );
  });

  test('costs nothing until it is on, and little on a jump', async () => {
    const timeline = await timelineOf(w3c(video('v', 'repeatCount="indefinite"')));
    timeline.advanceTo(25 * SECOND);
    expect([timeline.nextChangeMs, told(timeline)]).toEqual([Infinity, []]);
    timeline.recordEvents(true);
    expect(timeline.nextChangeMs).toBe(30 * SECOND);
    timeline.advanceTo(3650 * DAY);
    expect(told(timeline).at(-1)).toBe('315360000 repeat v31536000');
  });

  test('is not told of what a link passes over', async () => {
    const timeline = await timelineOf(w3c(slides));
    timeline.recordEvents(true);
    timeline.input({ link: 'c' });
    expect(told(timeline)).toEqual(['0 end a', '0 begin c']);
  });
});

describe('arrivals on input', () => {
  const idsOf = (timeline) => timeline.arrivalsOnInput().map(({ presence }) => presence.element.id);

  test('are what each possible input would bring up, and change nothing', async () => {
    const body = `<excl dur="indefinite"><par begin="0s"><a href="#film">${page('button')}</a>${page('other')}</par>
      ${video('film', 'clipBegin="2s"')}${page('touched', 'begin="other.activateEvent"')}${page('keyed', 'begin="accesskey(k)"')}
      ${page('alarm', 'begin="notify(fire)"')}${page('further', 'begin="touched.activateEvent"')}</excl>`;
    const timeline = await timelineOf(w3c(body));
    expect(idsOf(timeline)).toEqual(['film', 'touched', 'keyed', 'alarm']);
    const [{ presence }] = timeline.arrivalsOnInput();
    expect(Object.keys(at(timeline, 5 * SECOND))).toEqual(['button', 'other']);

    timeline.input({ activate: 'button' });
    const { film } = at(timeline, 5 * SECOND);
    expect(presence).toMatchObject({ key: spareKeyOf(film.element), mediaTimeMs: film.mediaTimeMs });
  });

  test('are bounded', async () => {
    const pages = Array.from({ length: 200 }, (_, n) => page(`p${n}`, `begin="notify(n${n})"`)).join('');
    const found = idsOf(await timelineOf(w3c(`<excl dur="indefinite">${pages}</excl>`)));
    expect(found.length).toBeGreaterThan(5);
    expect(found.length).toBeLessThanOrEqual(24);
    expect(idsOf(await timelineOf(w3c(slides)))).toEqual([]);
  });
});

test('a touch means the same when it is replayed in another language', async () => {
  const branch = (language) => `<excl dur="indefinite" systemLanguage="${language}">
    <par begin="0s"><a href="#${language}-2"><img src="next.png" dur="indefinite"/></a></par>${page(`${language}-2`)}</excl>`;
  const playlist = w3c(`<switch>${branch('en')}${branch('de')}</switch>`);
  const open = async (language) =>
    timelineFor((await read(playlist, { environment: { languages: [language] } })).document);
  const [english, german] = [await open('en'), await open('de')];
  german.input({ activate: english.presences()[0].element.order });
  expect(Object.keys(at(german, 0))).toEqual(['de-2']);
  english.input({ link: 'de-2' });
  expect(Object.keys(at(english, 0))).toEqual(['en-2']);
});

test('what the focus sets off can get the focus, though activating it does nothing', async () => {
  const buttons = ['in', 'out', 'plain'].map((id) => img(id, 'dur="9s"')).join('');
  const timeline = await timelineOf(
    w3c(`<par>${buttons}${img('tip', 'begin="in.focusInEvent; out.focusOutEvent"')}</par>`),
  );
  const answers = timeline
    .presences()
    .map(({ element }) => [timeline.isFocusable(element), timeline.responds(element)]);
  expect(answers).toEqual([
    [true, false],
    [true, false],
    [false, false],
  ]);
});
