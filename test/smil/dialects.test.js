// Where the dialects differ. Times are in seconds, the start is noon on Monday 1 June 2026, and videos last 10.

import { describe, expect, test } from 'vitest';
import { bare, HOUR, img, play, read, signageos, video, w3c } from '../support/engine.js';

const REGIONS =
  '<layout><region id="top" z-index="2"/><region id="low" z-index="1"/><region id="also" z-index="1"/></layout>';
const daily = (from, to) => `begin="wallclock(R/2020-01-01T${from}/P1D)" end="wallclock(R/2020-01-01T${to}/P1D)"`;
const loop = (children, attributes = '') => `<seq repeatCount="indefinite" ${attributes}>${children}</seq>`;
const group = (attributes, children) => `<priorityClass ${attributes}>${children}</priorityClass>`;
const firstOf = async (playlist) => (await read(playlist)).document.body.children[0];

/** The ids in the order in which they begin to play. */
async function orderOf(playlist, options) {
  const spans = Object.entries(await play(playlist, options)).flatMap(([id, text]) =>
    text.split(' ').map((span) => [Number.parseFloat(span), id]),
  );
  return spans
    .filter(([begin]) => begin >= 0)
    .sort(([a], [b]) => a - b)
    .map(([, id]) => id)
    .join('');
}

describe('the choice of dialect', () => {
  test.each([
    [w3c('<seq playMode="one"/>'), 'w3c'],
    ['<!DOCTYPE smil PUBLIC "-//W3C//DTD SMIL 1.0//EN" "x"><smil/>', 'w3c'],
    [bare(img('a', 'expr="adapi-weekday()=1 and a[1]"')), 'signage'],
    [bare('<par><seq id="__prefetchEnd"/><par begin="__prefetchEnd.endEvent"/></par>'), 'signage'],
    [bare('<par begin="__prefetchEnd.endEvent"/>'), 'signageos'],
    [bare('<excl><priorityClass peer="stop"/></excl>'), 'signageos'],
    [bare(img('a', 'expr="weekday()=1"')), 'signageos'],
    [bare(img('a', 'popName="x"')), 'signageos'],
    [bare(img('a', 'begin="wallclock(R/2020-01-01+w1T09:00/P1D)"')), 'signageos'],
    [bare('', '<meta http-equiv="Refresh" onlySmilUpdate="true"/>'), 'signageos'],
    [w3c('', '<meta name="placard:dialect" content="signage"/>'), 'signage'],
  ])('%s is %s', async (playlist, dialect) => expect((await read(playlist)).document.dialect).toBe(dialect));

  test('an option goes before the markup, and the reason is given', async () => {
    const playlist = bare('\n<ticker/>');
    expect((await read(playlist)).document.dialectReason).toBe('line 2 has <ticker>');
    expect((await read(playlist, { dialect: 'w3c' })).document.dialect).toBe('w3c');
  });
});

describe('signage', () => {
  test.each([
    ['a row of stills', img('a') + img('b'), { a: '0-5', b: '5-10' }],
    ['stills side by side', `<par>${img('a')}${img('b')}</par>`, { a: '0-5', b: '0-5' }],
    ['a still in a loop', `<seq repeatCount="2">${img('a')}</seq>`, { a: '0-5 5-10' }],
    ['a logo beside a video', `<par>${img('a')}${video('v')}</par>`, { a: 'frozen:0-10', v: '0-10' }],
    ['a wrapped logo', `<par><seq>${img('a')}</seq>${video('v')}</par>`, { a: 'frozen:0-10', v: '0-10' }],
    ['a logo in a timed par', `<par dur="3s">${img('a')}</par>`, { a: 'frozen:0-3' }],
    [
      'a logo beside stills',
      `<par>${img('a')}<seq>${img('b')}${img('c')}</seq></par>`,
      { a: 'frozen:0-10', b: '0-5', c: '5-10' },
    ],
    ['a still before a delay', img('a') + img('b', 'begin="2s" dur="1s"'), { a: 'frozen:0-2', b: '2-3' }],
    [
      'a still after its sibling is over',
      `<par>${img('a', 'begin="12s"')}${video('v', 'dur="9s"')}</par>`,
      { a: '12-17', v: '0-9' },
    ],
    [
      'a still that follows its sibling',
      `<par>${img('b', 'dur="3s"')}${img('a', 'begin="b.end"')}</par>`,
      { b: '0-3', a: '3-8' },
    ],
    ['a still that would end its par', `<par endsync="first">${img('a')}${video('v')}</par>`, { a: '0-5', v: '0-5' }],
    [
      'a still that interrupts',
      `<excl>${group('', img('a', 'begin="3s"'))}${group('', video('v', 'begin="0"'))}</excl>`,
      { a: '3-8', v: '0-3 paused:3-8 8-15' },
    ],
    [
      'pages that replace each other',
      `<excl dur="20s">${img('a', 'begin="0"')}${img('b', 'begin="8s"')}</excl>`,
      { a: 'frozen:0-8', b: 'frozen:8-20' },
    ],
    ['a still that says zero', img('a', 'dur="0s"') + img('b', 'dur="1s"'), { b: '0-1' }],
  ])('%s', async (_, body, expected) => expect(await play(bare(body))).toEqual(expected));

  test('media without a known region plays in the first of the lowest', async () => {
    for (const region of ['', 'region="nowhere"']) {
      expect((await firstOf(bare(img('a', region), REGIONS))).regions.map(({ id }) => id)).toEqual(['low']);
    }
    expect((await firstOf(w3c(img('a'), REGIONS))).regions).toEqual([]);
  });

  test('a video meets its region unless a fit is given', async () => {
    expect((await firstOf(bare(video('v')))).placement.fit).toBe('meet');
    expect(
      (await firstOf(bare(video('v'), '<layout><region id="r" fit="fill"/></layout>'))).placement.fit,
    ).toBeUndefined();
    expect((await firstOf(bare(img('a')))).placement.fit).toBeUndefined();
  });

  test('a window in a seq filters: open plays once a pass from its start, and is cut when it closes', async () => {
    const windowed = loop(img('b', 'dur="2s"') + img('c', 'dur="2s"'), daily('12:00:05', '12:00:12'));
    expect(await play(bare(loop(img('a', 'dur="3s"') + windowed)), { until: 19 })).toEqual({
      a: '0-3 3-6 10-13 13-16 16-19',
      b: '6-8',
      c: '8-10',
    });
    const late = loop(img('b', 'dur="9s"'), daily('11:00', '12:00:07'));
    expect(await play(bare(img('a', 'dur="3s"') + late))).toEqual({ a: '0-3', b: '3-7' });
  });

  test('an only child waits for its window and repeats as written', async () => {
    const playlist = bare(loop(img('a', 'dur="2s"'), daily('12:00:05', '12:00:10')));
    expect(await play(playlist)).toEqual({ a: '5-7 7-9 9-10' });
  });

  test('an endless loop keeps its only child playing through the window', async () => {
    const playlist = bare(loop(`<seq ${daily('09:00', '12:00:05')}>${img('a', 'dur="2s"')}</seq>`));
    expect(await play(playlist)).toEqual({ a: '0-2 2-4 4-5' });
  });

  test('a child of seq with a mistyped date is skipped, not played at once', async () => {
    expect(await play(bare(img('a', 'begin="wallclock(2027-13-01)" dur="1s"') + img('b', 'dur="1s"')))).toEqual({
      b: '0-1',
    });
  });

  test('keys work in either case, and click is activateEvent', async () => {
    const body = `<par>${img('k', 'dur="9s"')}${img('a', 'begin="accesskey(w);k.click" dur="1s"')}</par>`;
    const events = [
      { at: 1, key: 'W' },
      { at: 3, activate: 'k' },
    ];
    expect((await play(bare(body), { events })).a).toBe('1-2 3-4');
  });

  test('state values fill in a src, which is still reported as written', async () => {
    const { source } = await firstOf(bare('<img src="{logo}"/>', '<state><data><logo> /l.png </logo></data></state>'));
    expect(source).toEqual({ src: '{logo}', url: 'http://localhost/l.png' });
  });
});

describe('picking', () => {
  const slides = [...'abcde'].map((id) => img(id, 'dur="1s"')).join('');
  const sorted = (text) => [...text].sort().join('');

  test('"one" takes the next child on each visit', async () => {
    const playlist = bare(loop(`<seq playMode="ONE">${slides}</seq>${img('-', 'dur="1s"')}`));
    expect(await orderOf(playlist, { until: 14 })).toBe('a-b-c-d-e-a-b-');
  });

  test('"random" plays all in a new order each time, by the seed', async () => {
    const playlist = bare(loop(slides, 'playMode="random"'));
    const order = await orderOf(playlist, { until: 30 });
    const passes = order.match(/.{5}/g);
    expect(passes.map(sorted)).toEqual(Array(6).fill('abcde'));
    expect(new Set(passes).size).toBeGreaterThan(3);
    expect(await orderOf(playlist, { until: 30 })).toBe(order);
    expect(await orderOf(playlist, { until: 30, seed: 1 })).not.toBe(order);
  });

  test('"random_one" gives each child a fair share', async () => {
    const order = await orderOf(bare(loop(`<seq playMode="random_one">${slides}</seq>`)), { until: 1000 });
    for (const id of 'abcde') expect(Math.abs(order.split(id).length - 200)).toBeLessThan(50);
  });

  test('an adapi shuffle keeps its order and takes the next few on each visit', async () => {
    const metas = '<meta name="adapi:pickingAlgorithm" content="shuffle"/><meta name="adapi:pickNumber" content="2"/>';
    const order = await orderOf(
      bare(loop(`<seq><metadata>${metas}</metadata>${slides}</seq>${img('-', 'dur="1s"')}`)),
      { until: 15 },
    );
    expect(order).toMatch(/^(\w\w-){5}$/);
    const [once, again] = order.replaceAll('-', '').match(/.{5}/g);
    expect([sorted(once), again]).toEqual(['abcde', once]);
  });
});

describe('signageos', () => {
  const seconds = (id, count, attributes = '') => img(id, `dur="${count}s" ${attributes}`);

  test('stretches by default and for "hidden", paints no region, and defaults to the whole layout', async () => {
    const layout = '<layout><region id="r" backgroundColor="red"/></layout>';
    const { document } = await read(
      signageos(img('a', 'region="r" fit="hidden"') + video('v') + img('b', 'fit="meet"'), layout),
    );
    expect(document.body.children.map(({ placement }) => placement.fit)).toEqual(['fill', 'fill', 'meet']);
    expect(document.body.children[1].regions).toEqual([]);
    expect(document.layout.regions[0].placement.backgroundColor).toBeUndefined();
  });

  test('a video ends with its clip', async () => {
    expect(await play(signageos(video('v', 'dur="indefinite"') + video('w', 'dur="3s"')))).toEqual({
      v: '0-10',
      w: '10-13',
    });
  });

  test('media of one par take turns in a region', async () => {
    const body = `<par>${seconds('a', 2, 'region="top"')}${seconds('b', 5, 'region="low"')}${seconds('c', 3, 'region="top"')}</par>`;
    expect(await play(signageos(body, REGIONS))).toEqual({ a: '0-2', b: '0-5', c: '2-5' });
  });

  test('an endless blank screen does not stop a loop of other items, but stands by itself', async () => {
    const blank = '<ref id="blank" src="adapi:blankScreen" dur="indefinite"/>';
    expect(await orderOf(signageos(loop(seconds('a', 2) + seconds('b', 2) + blank)), { until: 7 })).toBe('abab');
    expect(await play(signageos(loop(blank)), { until: 7 })).toEqual({ blank: '0-7' });
  });

  test("an item stays until its region's next, across a loop too", async () => {
    const body = loop(seconds('a', 2, 'region="top"') + seconds('b', 3, 'region="low"'));
    expect(await play(signageos(body, REGIONS), { until: 9 })).toEqual({
      a: '0-2 frozen:2-5 5-7 frozen:7-9',
      b: '2-5 frozen:5-7 7-9',
    });
  });

  test('but not once its window has closed', async () => {
    const body = `<par dur="20s"><seq ${daily('12:00:00', '12:00:05')}>${seconds('a', 2)}</seq></par>`;
    expect(await play(signageos(body))).toEqual({ a: '0-2 frozen:2-5' });
  });

  test('even if it had finished long before', async () => {
    const windowed = `<seq ${daily('12:00:00', '12:00:06')}>${seconds('a', 4, 'region="top"')}</seq>`;
    expect((await play(signageos(windowed + seconds('b', 30), REGIONS))).a).toBe('0-4 frozen:4-6');
  });

  test.each([
    ['1', 'ab'],
    ['3', 'b'],
  ])('a weekday %s without an end is open for that day only', async (day, order) => {
    const body = seconds('a', 1, `begin="wallclock(R/2026-05-01+w${day}T09:00/P1D)"`) + seconds('b', 1);
    expect(await orderOf(signageos(body))).toBe(order);
  });

  test('excl children start by themselves, and "peer" defaults to never', async () => {
    const peers = (attributes) =>
      play(signageos(`<excl>${group(attributes, seconds('a', 2) + seconds('b', 3))}</excl>`));
    expect(await peers('')).toEqual({ a: '0-2' });
    expect(await peers('peer="defer"')).toEqual({ a: '0-2', b: '2-5' });
  });

  test('a loop that a higher class stops starts over afterwards, unless it asks to be paused', async () => {
    const message = group('', `<par ${daily('12:00:03', '12:00:05')}>${loop(seconds('m', 9))}</par>`);
    const under = (higher) => signageos(`<excl>${message}${group(higher, loop(seconds('a', 4)))}</excl>`);
    expect(await play(under(''), { until: 10 })).toEqual({ a: '0-3 5-9 9-10', m: '3-5' });
    expect((await play(under('higher="pause"'), { until: 10 })).a).toBe('0-3 paused:3-5 5-6 6-10');
  });

  test('an excl child takes over while its expr is true', async () => {
    const high = group(
      '',
      `<par expr="weekday()=2 and compare(time(),'09:00:00')>=0">${loop(img('h', 'dur="indefinite"'))}</par>`,
    );
    const playlist = signageos(`<excl>${high}${group('', loop(img('a', 'dur="indefinite"')))}</excl>`);
    expect(await play(playlist, { unit: HOUR, until: 200 })).toEqual({ a: '0-21 36-189', h: '21-36 189-200' });
  });

  test('even if that is decades away', async () => {
    const high = group('', img('h', `dur="indefinite" expr="compare(date(),'2066-06-01T12:00:00')>=0"`));
    const playlist = signageos(`<excl>${high}${group('', img('a', 'dur="indefinite"'))}</excl>`);
    expect((await play(playlist, { unit: 24 * HOUR, until: 20_000 })).h).toBe('14610-20000');
  });

  test('a finite child with a true expr loops with its excl', async () => {
    const body = `<excl repeatCount="indefinite">${group('', `<seq expr="weekday()=1">${seconds('a', 2)}</seq>`)}</excl>`;
    expect(await play(signageos(body), { until: 5 })).toEqual({ a: '0-2 2-4 4-5' });
  });

  test.each([
    ['a weekday, the date itself included', '2026-06-01+w1T13:00', '2026-06-01+w1T14:00', '1-2 169-170'],
    ['a night that starts on a weekday', '2020-01-01+w2T22:00', '2020-01-01+w2T06:00', '34-42'],
    ['an end date as expiry', '2020-01-01T13:00', '2026-06-03T14:00', '1-2 25-26 49-50'],
    ['an end date that has passed', '2020-01-01T13:00', '2021-01-01T14:00', undefined],
  ])('a daily window reads %s', async (_, begin, end, spans) => {
    const body = `<par dur="indefinite">${img('a', `begin="wallclock(R/${begin}/P1D)" end="wallclock(R/${end}/P1D)"`)}</par>`;
    expect((await play(signageos(body), { unit: HOUR, until: 180 })).a).toBe(spans);
  });

  test('defaultRepeatCount repeats containers that do not say', async () => {
    const body = `<seq repeatCount="1">${seconds('a', 1)}</seq><seq>${seconds('b', 2)}</seq>`;
    expect(await play(bare(body, '<meta defaultRepeatCount="indefinite"/>'), { until: 5 })).toEqual({
      a: '0-1',
      b: '1-3 3-5',
    });
  });

  test('a trigger can be fired by notify', async () => {
    const body = `<par>${seconds('a', 9)}<seq begin="triggerHelp">${seconds('h', 1, 'region="top" fill="remove"')}</seq></par>`;
    expect((await play(signageos(body, REGIONS), { events: [{ at: 2, notify: 'triggerHelp' }] })).h).toBe('2-3');
  });

  test('its plain bugs are not copied', async () => {
    const body = `<seq>${img('a', 'dur="500ms"')}</seq>${img('b', 'dur="00:02"')}<seq>${seconds('c', 1)}</seq>`;
    expect(await play(signageos(body))).toEqual({ a: '0-0.5', b: '0.5-2.5', c: '2.5-3.5' });
  });
});
