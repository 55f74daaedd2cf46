// `par`, `seq`, `fill` and `endsync`. Times are in seconds, and videos last 10.

import { describe, expect, test } from 'vitest';
import { at, img, play, timelineOf, video, w3c } from '../support/engine.js';

const after = img('z', 'dur="1s"');
const key = (seconds) => ({ events: [{ at: seconds, key: 'k' }] });

describe('endsync', () => {
  const children = img('a', 'dur="2s"') + img('b', 'dur="5s"') + img('c', 'begin="accesskey(k)" dur="4s"');

  test.each([
    ['first', {}, '2-3'],
    ['last', {}, '5-6'],
    ['last', key(4), '8-9'],
    ['all', {}, undefined],
    ['all', key(20), '24-25'],
    ['b', key(4), '5-6'],
    ['id(a)', {}, '2-3'],
    ['c', {}, undefined],
    ['nobody', {}, '5-6'],
    ['media', {}, '5-6'],
  ])('"%s" with %j hands over at %s', async (endsync, options, span) => {
    expect((await play(w3c(`<par endsync="${endsync}">${children}</par>${after}`), options)).z).toBe(span);
  });

  test('"last" waits through dead time and for every resolved begin', async () => {
    expect(await play(w3c(`<par>${img('a', 'begin="0;8" dur="1s"')}</par>${after}`))).toEqual({
      a: '0-1 8-9',
      z: '9-10',
    });
  });

  test('"last" with nothing resolved ends at once', async () => {
    expect(await play(w3c(`<par>${img('a', 'begin="indefinite" dur="1s"')}</par>${after}`))).toEqual({ z: '0-1' });
  });

  test('is ignored beside dur, and beside a lone end', async () => {
    for (const attribute of ['dur', 'end']) {
      expect((await play(w3c(`<par endsync="first" ${attribute}="7s">${children}</par>${after}`))).z).toBe('7-8');
    }
  });

  test.each([
    ['', '10-11'],
    ['endsync="first"', '10-11'],
    ['endsync="last"', '14-15'],
    ['endsync="x"', '14-15'],
  ])('a video with a longer child and %s hands over at %s', async (endsync, span) => {
    const played = await play(w3c(video('v', endsync, '<animate id="x" begin="2s" dur="12s"/>') + after));
    expect(played.z).toBe(span);
  });

  test('a video outlasts shorter children, and holds its last frame for longer ones', async () => {
    expect((await play(w3c(video('v', 'endsync="last"', '<set dur="3s"/>') + after))).z).toBe('10-11');
    const timeline = await timelineOf(w3c(video('v', 'endsync="last"', '<set dur="14s"/>')));
    expect(at(timeline, 12_000).v).toMatchObject({ state: 'playing', mediaTimeMs: 10_000, rate: 0 });
  });

  test('a timed area is a syncbase', async () => {
    const children =
      video('v', 'begin="1s"', '<area id="x" begin="2s" dur="3s"/>') + img('a', 'begin="x.end" dur="1s"');
    expect((await play(w3c(`<par>${children}</par>`))).a).toBe('6-7');
  });
});

describe('fill', () => {
  test.each([
    ['remove', '0-2'],
    ['auto', '0-2'],
    ['freeze', '0-2 frozen:2-5'],
    ['transition', '0-2 frozen:2-5'],
    ['hold', '0-2 frozen:2-9'],
  ])('"%s" in a seq', async (fill, spans) => {
    const played = await play(
      w3c(`<seq dur="9s">${img('a', `dur="2s" fill="${fill}"`)}${img('b', 'begin="3s" dur="1s"')}</seq>`),
    );
    expect(played).toEqual({ a: spans, b: '5-6' });
  });

  test('"auto" freezes only what has no duration of its own', async () => {
    const played = await play(w3c(`<par dur="15s">${video('v')}${video('w', 'dur="10s"')}</par>`));
    expect(played).toEqual({ v: '0-10 frozen:10-15', w: '0-10' });
  });

  test('fillDefault is inherited until it is overridden', async () => {
    const inner = `<par dur="5s" fillDefault="inherit">${img('a', 'dur="1s"')}${img('b', 'dur="1s" fill="auto"')}</par>`;
    expect(await play(w3c(`<seq fillDefault="freeze">${inner}</seq>`))).toEqual({ a: '0-1 frozen:1-5', b: '0-1' });
  });

  test('a frozen container keeps what was active, but not what ended with it', async () => {
    const inner = `<par dur="3s" fill="freeze">${img('a', 'dur="9s"')}${img('b', 'dur="3s"')}${img('c', 'begin="3s" dur="1s"')}</par>`;
    expect(await play(w3c(`<par dur="6s">${inner}</par>`))).toEqual({ a: '0-3 frozen:3-6', b: '0-3' });
  });

  test('min freezes or hides a container that has run out', async () => {
    const children = video('v', 'end="accesskey(k)" fill="freeze"') + video('w');
    const frozen = await play(w3c(`<par endsync="first" min="12s" fill="freeze">${children}</par>${after}`), key(5));
    expect(frozen).toEqual({ v: '0-5 frozen:5-12', w: '0-5 frozen:5-12', z: '12-13' });
    expect(await play(w3c(`<par dur="5s" min="12s">${video('w')}</par>${after}`))).toEqual({ w: '0-5', z: '12-13' });
  });

  test('a frozen video shows the end of its last repeat, whole or not', async () => {
    const videos = video('v', 'dur="4s" repeatCount="2" fill="freeze"') + video('w', 'repeatCount="1.5" fill="freeze"');
    const { v, w } = at(await timelineOf(w3c(`<par dur="30s">${videos}</par>`)), 20_000);
    expect([v.mediaTimeMs, w.mediaTimeMs]).toEqual([4000, 5000]);
  });

  test('"transition" lasts to the end of the next transition', async () => {
    const head = '<transition id="t" type="fade" dur="1.5s"/>';
    const slides = img('a', 'dur="4s" fill="transition"') + img('b', 'dur="4s" transIn="t"');
    expect(await play(w3c(slides, head))).toEqual({ a: '0-4 frozen:4-5.5', b: '4-8' });
    const overlay = img('a', 'dur="1s" fill="transition"') + img('b', 'begin="4s" dur="4s" transIn="t"');
    expect((await play(w3c(`<par>${overlay}</par>`, head))).a).toBe('0-1 frozen:1-5.5');
  });
});

describe('repeats', () => {
  test('cut children short, and begin them anew', async () => {
    const children =
      video('v', 'dur="6s" repeatCount="2"') +
      img('t', 'begin="5s" dur="indefinite"') +
      img('a', 'begin="t.end" dur="1s"');
    expect(await play(w3c(`<par dur="10s" repeatDur="25s">${children}</par>`))).toEqual({
      v: '0-10 10-20 20-25',
      t: '5-10 15-20',
    });
  });

  test('leave the begin offset out, which SMIL 1.0 does not', async () => {
    expect(await play(w3c(img('a', 'begin="1s" dur="2s" repeatCount="2"')))).toEqual({ a: '1-5' });
    expect(await play(w3c(img('a', 'begin="1s" dur="2s" repeat="2"')))).toEqual({ a: '1-3 4-6' });
    expect(await play(w3c(img('a', 'end="3s" repeat="2"')))).toEqual({ a: '0-3 3-6' });
  });

  test('of less than one play part of what the children add up to', async () => {
    const row = img('a', 'dur="4s"') + img('b', 'dur="6s"');
    expect(await play(w3c(`<seq repeatCount="0.5">${row}</seq>${after}`))).toEqual({ a: '0-4', b: '4-5', z: '5-6' });
  });

  test('count passes of different lengths', async () => {
    const body = `<seq repeatCount="2">${img('a', 'dur="10s" end="accesskey(k)"')}</seq>${after}`;
    expect(await play(w3c(body), key(3))).toEqual({ a: '0-3 3-13', z: '13-14' });
  });

  test('of nothing last no time, so what follows plays', async () => {
    expect(await play(w3c(`<seq repeatCount="indefinite">${img('a')}</seq>${after}`))).toEqual({ z: '0-1' });
  });

  test('of the whole document happen unless it plays once', async () => {
    expect(await play(w3c(img('a', 'dur="2s" fill="hold"')), { until: 5, once: false })).toEqual({ a: '0-2 2-4 4-5' });
    expect(await play(w3c(img('a', 'dur="2s" fill="hold"')))).toEqual({ a: '0-2' });
  });

  test('of a document that takes no time come once a second', async () => {
    const timeline = await timelineOf(w3c('<par/>'));
    expect(timeline.nextChangeMs).toBe(1000);
  });
});

describe('a seq', () => {
  test('ignores a begin that is not a delay', async () => {
    expect(await play(w3c(img('a', 'dur="2s"') + img('b', 'begin="a.begin+9s" dur="1s"')))).toEqual({
      a: '0-2',
      b: '2-3',
    });
  });

  test('counts an end offset from the child before', async () => {
    expect(await play(w3c(img('a', 'dur="2s"') + img('b', 'begin="1s" end="4s"')))).toEqual({ a: '0-2', b: '3-6' });
  });

  test('skips a child whose end lies before its begin', async () => {
    expect(await play(w3c(img('a', 'begin="5s" end="1s"') + after))).toEqual({ z: '0-1' });
  });
});

test('a seq passes over any number of empty children', async () => {
  expect(await play(w3c('<seq/>'.repeat(50_000) + img('a', 'dur="1s"')))).toEqual({ a: '0-1' });
}, 20_000);
