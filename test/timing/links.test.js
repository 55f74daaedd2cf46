// SMIL 2.1 Timing, "Hyperlinks and timing".

import { describe, expect, test } from 'vitest';
import { at, DAY, HOUR, img, MINUTE, play, SECOND, timelineOf, video, w3c } from '../support/engine.js';

const links = (...pairs) => pairs.map(([at, link]) => ({ at, link }));
const slides = img('a', 'dur="10s"') + img('b', 'dur="10s"') + img('c', 'dur="10s"');
const page = (id, attributes = '') => img(id, `dur="indefinite" ${attributes}`);

describe('a link into a seq', () => {
  test.each([
    ['forwards', [3, 'c'], { a: '0-3', c: '3-13' }],
    ['backwards', [25, 'b'], { a: '0-10', b: '10-20 25-35', c: '20-25 35-45' }],
    ['to what is playing', [14, 'b'], { a: '0-10', b: '10-14 14-24', c: '24-34' }],
    ['to nothing', [14, 'nowhere'], { a: '0-10', b: '10-20', c: '20-30' }],
  ])('goes %s', async (_, link, played) => {
    expect(await play(w3c(slides), { events: links(link) })).toEqual(played);
  });

  test('takes the rest of the document along, both ways', async () => {
    const timeline = await timelineOf(w3c(`<par><seq>${slides}</seq>${video('v')}</par>`), {
      media: { 'v.mp4': { durationMs: MINUTE } },
    });
    const { key } = at(timeline, 3 * SECOND).v;
    timeline.input({ link: 'c' });
    expect(at(timeline, 4 * SECOND).v).toMatchObject({ key, mediaTimeMs: 21 * SECOND });
    timeline.input({ link: 'b' });
    expect(at(timeline, 6 * SECOND).v).toMatchObject({ key, mediaTimeMs: 12 * SECOND });
  });

  test('passes over its delay, and stays within the current repeat', async () => {
    const loop = `<seq repeatCount="2">${img('a', 'dur="4s"')}${img('b', 'begin="2s" dur="4s"')}</seq>`;
    expect(await play(w3c(loop), { events: links([11, 'b'], [13, 'b'], [14, 'a']) })).toEqual({
      a: '0-4 10-11 14-18',
      b: '6-10 11-13 13-14 20-24',
    });
  });

  test.each([
    ['an indefinite one', page('x'), 1],
    ['one that waits for an event', img('x', 'end="activateEvent"'), 1],
    ['an endless loop', `<seq repeatCount="indefinite">${img('x', 'dur="3s"')}</seq>`, 1],
    ['one that ends by the wall clock', img('x', 'end="wallclock(2026-06-01T13:00)"'), 1],
    ['the scheduled part of a container', `<seq>${img('x', 'dur="5s"')}${page('y')}</seq>`, 5],
    ['a container that ends by itself', `<par repeatCount="2">${img('x', 'dur="4s"')}</par>`, 8],
  ])('gets past %s', async (_, first, documentSeconds) => {
    const timeline = await timelineOf(w3c(`<par><seq>${first}${page('b')}</seq>${video('v')}</par>`));
    timeline.advanceTo(SECOND);
    timeline.input({ link: 'b' });
    const shown = at(timeline, SECOND);
    expect(Object.keys(shown)).toEqual(['b', 'v']);
    expect(shown.v.mediaTimeMs).toBe(documentSeconds * SECOND);
  });

  test('goes back to a child that an event let begin', async () => {
    const body = `<par>${img('x', 'end="activateEvent"')}</par>${slides}`;
    const events = [{ at: 7, activate: 'x' }, ...links([20, 'a'])];
    expect(await play(w3c(body), { events })).toEqual({ x: '0-7', a: '7-17 20-30', b: '17-20 30-40', c: '40-50' });
  });

  test('plays a child that was not picked', async () => {
    const body = `<seq playMode="one">${slides}</seq>`;
    expect(await play(w3c(body), { events: links([3, 'c']) })).toEqual({ a: '0-3', c: '3-13' });
  });

  test('reaches the last of 10,000 and comes back', async () => {
    const many = Array.from({ length: 10_000 }, (_, n) => img(`i${n}`, 'dur="5s"')).join('');
    expect(await play(w3c(many), { until: 4, events: links([1, 'i9999'], [2, 'i5000']) })).toEqual({
      i0: '0-1',
      i9999: '1-2',
      i5000: '2-4',
    });
  }, 30_000);
});

describe('a link into a par', () => {
  const chain = `<par dur="200s">${img('A', 'begin="10s" dur="5s"')}${page('B', 'begin="A.begin+5s"')}
    ${img('C', 'begin="B.activateEvent" dur="2s"')}${img('D', 'begin="C.begin+5s" dur="10s"')}</par>`;

  test('resolves an unresolved begin, and nothing that it depends on', async () => {
    expect(await play(w3c(chain), { until: 20, events: links([2, 'D']) })).toEqual({
      D: '2-12',
      A: '10-15',
      B: '15-20',
    });
  });

  test("goes to the current interval, or else the first, as in the specification's example", async () => {
    const clicks = [25, 60].map((at) => ({ at, activate: 'B' }));
    expect(await play(w3c(chain), { until: 90, events: [...clicks, ...links([70, 'D'])] })).toMatchObject({
      C: '25-27 60-62',
      D: '30-40 65-70 70-80',
    });
    // From 80 the document is at 30, and the second click comes again at its 60.
    expect(await play(w3c(chain), { until: 130, events: [...clicks, ...links([80, 'D'])] })).toMatchObject({
      C: '25-27 60-62 110-112',
      D: '30-40 65-75 80-90 115-125',
    });
  });

  test('going back clears the ends of events after that time, and keeps those before', async () => {
    const body = `<par dur="99s">${img('x', 'end="accesskey(x)"')}${img('y', 'end="accesskey(y)"')}${img('t', 'begin="5s" dur="1s"')}</par>`;
    const events = [{ at: 2, key: 'x' }, { at: 8, key: 'y' }, ...links([10, 't'])];
    expect(await play(w3c(body), { until: 30, events })).toEqual({ x: '0-2', y: '0-8 10-30', t: '5-6 10-11' });
  });

  test('resolves the ancestors on the way, and seeks within them', async () => {
    const body = `<par dur="99s"><seq begin="indefinite">${slides}</seq></par>`;
    expect(await play(w3c(body), { events: links([4, 'b']) })).toEqual({ b: '4-14', c: '14-24' });
  });

  test("is clamped to the parent's begin and end", async () => {
    const body = `<par dur="20s">${video('v', 'begin="-4s"')}${page('late', 'begin="50s"')}</par>${page('next')}`;
    expect(await play(w3c(body), { until: 30, events: links([8, 'v'], [10, 'late']) })).toEqual({
      v: '0-6 frozen:6-8 8-10',
      next: '10-30',
    });
  });

  test('raises no event for what it passes over, but keeps syncbases', async () => {
    const body = `<par dur="99s"><seq>${slides}</seq>${page('byEvent', 'begin="b.beginEvent"')}${page('byTime', 'begin="b.begin"')}
      ${video('ended', 'begin="a.endEvent" dur="20s"')}${page('begun', 'begin="c.beginEvent"')}</par>`;
    // The end of what was playing counts from the time before the seek, which is 17 s back.
    expect(await play(w3c(body), { until: 9, events: links([3, 'c']) })).toEqual({
      a: '0-3',
      c: '3-9',
      byTime: '3-9',
      ended: '3-6',
      begun: '3-9',
    });
  });

  test('goes back into a long cycle of syncbases', async () => {
    const body = `<par dur="indefinite">${img('a', 'begin="0s;b.end" dur="1s"')}${img('b', 'begin="a.end" dur="1s"')}${img('t', 'begin="10.5s" dur="1s"')}</par>`;
    expect(await play(w3c(body), { from: 100, until: 103, events: links([100, 't']) })).toEqual({
      a: '100-100.5 101.5-102.5',
      b: '100.5-101.5 102.5-103',
      t: '100-101',
    });
  });
});

describe('a link into an excl', () => {
  test('plays a jukebox, whose excl is over before the first touch', async () => {
    const body = `<par><excl>${video('p1')}${video('p2')}</excl><a href="#p1">${page('one')}</a><a href="#p2">${page('two')}</a></par>`;
    const events = [
      { at: 5, activate: 'one' },
      { at: 8, activate: 'two' },
      { at: 30, activate: 'one' },
    ];
    expect(await play(w3c(body), { until: 50, events })).toEqual({
      one: '0-5 5-30 30-50',
      two: '0-5 5-30 30-50',
      p1: '5-8 30-40 frozen:40-50',
      p2: '8-18 frozen:18-30',
    });
  });

  const kiosk = (
    peers,
  ) => `<excl dur="indefinite"><priorityClass pauseDisplay="hide">${page('menu')}${img('info', 'dur="20s"')}</priorityClass>
    <priorityClass higher="${peers}">${page('loop', 'begin="0s"')}</priorityClass></excl>`;

  test('does not open again by itself a page that was opened before', async () => {
    const events = links([5, 'menu'], [8, 'info'], [10, 'menu'], [30, 'loop'], [50, 'info']);
    expect(await play(w3c(kiosk('stop')), { events })).toEqual({
      loop: '0-5 30-50',
      menu: '5-8 10-30',
      info: '8-10 50-60',
    });
  });

  test('leaves what was paused then to resume', async () => {
    const events = links([5, 'info'], [30, 'info']);
    expect((await play(w3c(kiosk('pause')), { events })).info).toBe('5-25 30-50');
    expect((await play(w3c(kiosk('pause')), { events })).loop).toBe('0-5 paused:5-25 25-30 paused:30-50 50-60');
  });

  test('wins over a sibling that begins at the same instant', async () => {
    const body = `${page('first')}<excl>${page('menu')}${page('loop', 'begin="0s"')}</excl>`;
    expect(await play(w3c(body), { events: links([5, 'menu'], [8, 'menu']) })).toEqual({
      first: '0-5',
      menu: '5-8 8-60',
    });
  });

  test('reaches into a paused child', async () => {
    const body = `<excl dur="indefinite"><priorityClass peers="pause">${page('menu')}<seq begin="0s">${slides}</seq></priorityClass></excl>`;
    expect(await play(w3c(body), { events: links([5, 'menu'], [8, 'b']) })).toEqual({
      a: '0-5 paused:5-8',
      menu: '5-8',
      b: '8-18',
      c: '18-28',
    });
  });

  test('shows one page after a storm of links, a year on', async () => {
    const ids = ['menu', 'info', 'loop'];
    const timeline = await timelineOf(w3c(kiosk('pause')));
    for (let n = 0; n < 3000; n++) {
      timeline.advanceTo(365 * DAY + Math.floor(n / 3) * 7);
      const link = ids[(n * n + (n >> 2)) % 3];
      timeline.input({ link });
      expect(timeline.presences().flatMap(({ element, state }) => (state === 'playing' ? element.id : []))).toEqual([
        link,
      ]);
    }
  }, 30_000);
});

describe('the wall clock', () => {
  const hourly = (id, attributes) => img(id, `begin="wallclock(R/2026-06-01T12:10/PT1H)" ${attributes}`);
  const long = img('a', 'dur="30min"') + img('b', 'dur="30min"') + page('c');

  test('keeps its schedules through seeks in both directions', async () => {
    const body = `<par><seq>${long}</seq>${hourly('news', 'dur="5min"')}</par>`;
    const events = links([2, 'b'], [12, 'c'], [13, 'a'], [71, 'b']);
    expect(await play(w3c(body), { unit: MINUTE, until: 80, events })).toMatchObject({
      a: '0-2 13-43',
      news: '10-15 70-75',
    });
  });

  test('does not let a link inside a window move the window', async () => {
    const window = 'begin="wallclock(2026-06-01T12:10)" end="wallclock(2026-06-01T12:50)"';
    const body = `<par dur="indefinite"><seq ${window}>${long}</seq>${img('other', 'dur="45min"')}</par>`;
    expect(await play(w3c(body), { unit: MINUTE, events: links([15, 'c'], [20, 'a']) })).toEqual({
      other: '0-45',
      a: '10-15 20-50',
      c: '15-20',
    });
  });

  test('does not bring back a window that closed before the start', async () => {
    const closed = img('old', 'begin="wallclock(2026-06-01T11:50)" dur="1min"');
    const timeline = await timelineOf(w3c(`<excl><seq begin="0s">${long}</seq>${closed}</excl>`));
    timeline.input({ link: 'c' });
    expect(Object.keys(at(timeline, HOUR))).toEqual(['c']);
  });
});

describe('what follows a link', () => {
  const chapters = { 'v.vtt': { markersMs: { two: 6000 } } };

  test('an area and a marker are places within a medium', async () => {
    const inside = '<param name="markers" value="v.vtt"/><area id="part" begin="4s" dur="2s"/>';
    const body = `<a href="#v.marker(two)">${page('a')}</a>${video('v', '', inside)}`;
    const timeline = await timelineOf(w3c(body), { media: chapters });
    timeline.input({ activate: 'a' });
    expect(at(timeline, SECOND).v.mediaTimeMs).toBe(7000);
    timeline.input({ link: 'part' });
    expect(at(timeline, SECOND).v.mediaTimeMs).toBe(4000);
  });

  test('an area does, only in its time, and nohref masks the link around it', async () => {
    const areas =
      '<area id="timed" coords="0,0,9,9" begin="4s" dur="2s" href="#c"/><area id="dead" coords="0,0,9,9" nohref="nohref"/>';
    const body = `<a href="#b">${video('v', '', areas)}</a>${slides}`;
    const after = (activate, at) => play(w3c(body), { until: 8, events: [{ at, activate }] });
    expect(await after('timed', 5)).toEqual({ v: '0-5', c: '5-8' });
    expect(await after('timed', 6)).toEqual({ v: '0-8' });
    expect(await after('dead', 5)).toEqual({ v: '0-8' });
    expect(await after('v', 5)).toEqual({ v: '0-5', b: '5-8' });
  });

  test('an area of a frozen still does', async () => {
    const body = `<par dur="99s"><img id="logo" src="logo.png"><area href="#x"/></img>${page('x', 'begin="indefinite"')}</par>`;
    expect((await play(w3c(body), { events: [{ at: 3, activate: 'logo' }] })).x).toBe('3-60');
  });

  test('a key does while its link is on screen, in either case', async () => {
    const body = `${img('first', 'dur="5s"')}<a href="#c" accesskey="n">${page('menu')}</a>${slides}`;
    const events = [2, 7].map((at) => ({ at, key: 'N' }));
    expect(await play(w3c(body), { events })).toEqual({ first: '0-5', menu: '5-7', c: '7-17' });
  });

  test('onLoad does at its time, but not when it is passed over', async () => {
    const idle = '<area begin="4s" dur="1s" actuate="onLoad" href="#a"/>';
    const body = `${img('a', 'dur="2s"')}${video('v', '', idle)}${img('c', 'dur="2s"')}`;
    expect(await play(w3c(body), { until: 16, events: links([13, 'c']) })).toEqual({
      a: '0-2 6-8 12-13',
      v: '2-6 8-12',
      c: '13-15',
    });
  });

  test('an empty a at the end makes a loop, which a jump follows, and one to itself does not spin', async () => {
    const timeline = await timelineOf(w3c(`${slides}<a href="#b" actuate="onLoad"/>`), { once: true });
    expect(Object.keys(at(timeline, HOUR + 5 * SECOND))).toEqual(['c']);
    const spin = `<a href="#a" actuate="onLoad">${img('a', 'dur="2s"')}</a>`;
    expect(await play(w3c(spin))).toEqual({ a: '0-2' });
  });

  test('an a that follows itself later does not delay the medium that it holds', async () => {
    const link = '<a href="#c" begin="3s" actuate="onLoad"><brush id="a" dur="10s"/></a>';
    expect(await play(w3c(`${link}<brush id="b" dur="2s"/><brush id="c" dur="1s"/>`))).toEqual({ a: '0-3', c: '3-4' });
  });

  test('a link that leaves is told to the owner, once', async () => {
    const body = `<par><a href="other.smil#x">${page('a')}</a><a href="placard:set?systemLanguage=de" actuate="onLoad" begin="3s"/></par>`;
    const timeline = await timelineOf(w3c(body));
    timeline.input({ activate: 'a' });
    timeline.arrivals(MINUTE);
    timeline.advanceTo(MINUTE);
    expect(timeline.takeLinks().map(({ atMs, link }) => [atMs, link.destination])).toEqual([
      [0, { type: 'playlist', source: { src: 'other.smil#x', url: 'http://localhost/lists/other.smil' }, id: 'x' }],
      [3000, { type: 'settings', values: { systemLanguage: 'de' } }],
    ]);
    expect(timeline.takeLinks()).toEqual([]);
  });

  test.each([
    ['', '0-30'],
    ['sourcePlaystate="pause"', '0-5 paused:5-15 15-40'],
  ])('a target region plays the destination %s', async (attributes, menu) => {
    const body = `<a href="film.mp4" target="side" ${attributes}>${img('menu', 'dur="30s"')}</a>`;
    const played = await play(w3c(body, '<layout><region id="side"/></layout>'), {
      events: [{ at: 5, activate: 'menu' }],
    });
    expect(played.menu).toBe(menu);
    expect(played.undefined).toMatch(/^5-15/);
  });
});

test('a link passes an endless cycle of syncbases that lies before its target', async () => {
  const cycle = `<par>${img('a', 'begin="0s;a.end" dur="1s"')}</par>`;
  const played = await play(w3c(cycle + img('z', 'dur="2s"')), { events: [{ at: 3, link: 'z' }] });
  expect(played.z).toBe('3-5');
});
