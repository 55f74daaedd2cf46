// What is known about media files, and what the engine asks to have loaded.

import { describe, expect, test } from 'vitest';
import { at, bare, img, play, timelineOf, video, w3c } from '../support/engine.js';

const FAILED = { state: 'failed' };

describe('a file that fails', () => {
  test('is skipped in a seq, and what waits for it goes on', async () => {
    const media = { 'a.png': FAILED };
    expect(await play(w3c(img('a', 'dur="5s"') + img('b', 'dur="1s"')), { media })).toEqual({ b: '0-1' });
    const chain = img('a', 'dur="5s"') + img('b', 'begin="a.end" dur="1s"') + img('c', 'begin="a.endEvent" dur="1s"');
    expect(await play(w3c(`<par>${chain}</par>`), { media })).toEqual({ b: '0-1', c: '0-1' });
  });

  test('does not end its siblings through endsync="first", nor interrupt them in an excl', async () => {
    const media = { 'a.png': FAILED };
    const children = img('b', 'begin="0" dur="4s"') + img('a', 'begin="1s" dur="5s"');
    expect(await play(w3c(`<par endsync="first">${children}</par>`), { media })).toEqual({ b: '0-4' });
    expect(await play(w3c(`<excl>${children}</excl>`), { media })).toEqual({ b: '0-4' });
  });

  test('while it plays hands over at once', async () => {
    const media = {};
    const timeline = await timelineOf(w3c(video('v') + img('b', 'dur="5s"')), { media });
    timeline.advanceTo(3000);
    media['v.mp4'] = FAILED;
    timeline.mediaChanged();
    expect(at(timeline, 3000)).toMatchObject({ b: { elapsedMs: 0 } });
  });

  test('is tried again each second by a loop that has nothing else', async () => {
    const media = { 'a.png': FAILED };
    const timeline = await timelineOf(w3c(`<seq repeatCount="indefinite">${img('a', 'dur="5s"')}</seq>`), { media });
    expect(at(timeline, 2500)).toEqual({});
    delete media['a.png'];
    timeline.mediaChanged();
    expect(at(timeline, 3000)).toMatchObject({ a: { elapsedMs: 0 } });
  });
});

test('a length that is learned late ends the video, but not in the past', async () => {
  const media = { 'v.mp4': { durationMs: undefined } };
  const timeline = await timelineOf(w3c(video('v') + img('b', 'dur="5s"')), { media });
  expect(timeline.nextChangeMs).toBe(Infinity);
  timeline.advanceTo(7000);
  media['v.mp4'] = { durationMs: 6000 };
  timeline.mediaChanged();
  expect(at(timeline, 8000)).toMatchObject({ b: { elapsedMs: 1000 } });
});

describe('a loading screen', () => {
  const waiting = `<seq end="__prefetchEnd.endEvent">${img('wait', 'dur="indefinite"')}</seq>`;
  const main = `<par begin="__prefetchEnd.endEvent" repeatCount="indefinite">${video('v')}</par>`;
  const downloads = '<seq><prefetch src="v.mp4"/><seq id="__prefetchEnd" dur="1s"/></seq>';

  test.each([
    ['defined', downloads, 4000],
    ['undefined', '', 5000],
  ])('whose end is %s lasts until the download is done', async (_, middle, playedMs) => {
    const media = { 'v.mp4': { state: 'pending' } };
    const timeline = await timelineOf(bare(`<par>${waiting}${middle}${main}</par>`), { media });
    expect(Object.keys(at(timeline, 20_000))).toEqual(['wait']);
    delete media['v.mp4'];
    timeline.mediaChanged();
    const now = at(timeline, 25_000);
    expect(Object.keys(now)).toEqual(['v']);
    expect(now.v.mediaTimeMs).toBe(playedMs);
  });
});

describe('arrivals', () => {
  const summary = (arrivals) => arrivals.map(({ atMs, presence }) => `${presence.element.id}@${atMs}`);

  test('look across the wrap of a loop without moving the timeline', async () => {
    const timeline = await timelineOf(w3c(img('a', 'dur="2s"') + img('b', 'dur="3s"')));
    timeline.advanceTo(1000);
    expect(summary(timeline.arrivals(6000))).toEqual(['b@2000', 'a@5000', 'b@7000']);
    expect(Object.keys(at(timeline, 1000))).toEqual(['a']);
  });

  test('follow an input', async () => {
    const timeline = await timelineOf(w3c(img('a', 'dur="9s" end="accesskey(k)+1s"') + img('b', 'dur="30s"')));
    expect(summary(timeline.arrivals(10_000))).toEqual(['b@9000']);
    timeline.input({ key: 'k' });
    expect(summary(timeline.arrivals(10_000))).toEqual(['b@1000']);
  });
});

test.each([
  ['a frozen logo', img('logo'), true],
  ['an endless one', img('logo', 'dur="indefinite"'), true],
  ['one whose containers ended for lack of it', `<seq><par>${img('logo', 'dur="indefinite"')}</par></seq>`, true],
  ['one in a window', img('logo', 'begin="wallclock(11:00)" end="wallclock(13:00)"'), true],
  ['not one whose time is over', img('logo', 'end="4s"'), false],
  ['not a slide', img('logo', 'dur="20s"'), false],
  ['not one that another has followed', img('logo', 'dur="indefinite"') + img('next', 'begin="logo.end"'), false],
])('a file that comes back brings back %s', async (_, logo, returns) => {
  for (const failsAtMs of [0, 2000]) {
    const media = { 'logo.png': { state: failsAtMs === 0 ? 'failed' : 'ready' } };
    const timeline = await timelineOf(w3c(`<par>${logo}${img('main', 'dur="indefinite"')}</par>`), { media });
    for (const [ms, state] of [
      [failsAtMs, 'failed'],
      [5000, 'ready'],
    ]) {
      timeline.advanceTo(ms);
      media['logo.png'].state = state;
      timeline.mediaChanged();
    }
    expect('logo' in at(timeline, 6000)).toBe(returns);
  }
});
