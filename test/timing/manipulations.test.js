// `speed`, `accelerate`, `decelerate` and `autoReverse`, from the SMIL 2.0 draft. Times are in seconds.

import { describe, expect, test } from 'vitest';
import { at, img, play, timelineOf, video, w3c } from '../support/engine.js';

const after = img('z', 'dur="1s"');
const row = img('a', 'dur="2s"') + img('b', 'dur="6s"');

/** A 10 s video's position and rate at each of some seconds. */
async function track(body, ...seconds) {
  const timeline = await timelineOf(w3c(body));
  return seconds.map((second) => {
    const { mediaTimeMs, rate } = at(timeline, second * 1000).v;
    return [Math.round(mediaTimeMs), Math.round(rate * 1000) / 1000];
  });
}

describe('speed', () => {
  test.each([
    ['speed="2" repeatCount="2"', '10-11'],
    ['speed="2" repeatDur="12s"', '6-7'],
    ['speed="0.5" max="4s"', '8-9'],
    ['speed="2" begin="3s" end="5s"', '5-6'],
    ['speed="0"', '10-11'],
    ['speed="-1" dur="indefinite"', '0-1'],
    ['autoReverse="true" repeatCount="1.5"', '30-31'],
    ['autoReverse="true" repeatDur="7s"', '7-8'],
    ['accelerate="0.3" decelerate="0.9"', '10-11'],
  ])('a video with %s hands over at %s', async (attributes, span) => {
    expect((await play(w3c(video('v', attributes) + after))).z).toBe(span);
  });

  test('cascades', async () => {
    expect(await track(`<par speed="0.5">${video('v', 'begin="1s" speed="0.5"')}</par>`, 10)).toEqual([[2000, 0.25]]);
  });

  test('scales what crosses into and out of a container', async () => {
    const fast = `<par speed="3" dur="indefinite">${img('a', 'begin="k.end+3s" dur="6s"')}</par>`;
    const played = await play(w3c(`<par>${img('k', 'dur="2s"')}${fast}${img('b', 'begin="a.end" dur="1s"')}</par>`));
    expect(played).toEqual({ k: '0-2', a: '3-5', b: '5-6' });
  });

  test('below zero plays a video from its end', async () => {
    expect(await track(video('v', 'speed="-2"'), 0, 1)).toEqual([
      [10_000, -2],
      [8000, -2],
    ]);
  });

  test('below zero plays a container from its last child', async () => {
    expect(await play(w3c(`<seq speed="-1">${row}</seq>${after}`))).toEqual({ b: '0-6', a: '6-8', z: '8-9' });
  });
});

describe('autoReverse', () => {
  test('plays each repeat forwards and then backwards', async () => {
    expect(await track(video('v', 'autoReverse="true" repeatCount="2"'), 4, 13, 21)).toEqual([
      [4000, 1],
      [7000, -1],
      [1000, 1],
    ]);
  });

  test('mirrors the children of a container', async () => {
    const played = await play(w3c(`<seq autoReverse="true" repeatCount="1.25">${row}</seq>${after}`));
    expect(played).toEqual({ a: '0-2 14-16 16-18', b: '2-8 8-14 18-20', z: '20-21' });
    expect(await track(`<par autoReverse="true">${video('v', 'begin="1s"')}</par>`, 13)).toEqual([[8000, -1]]);
  });

  const pressAt = (...seconds) => ({ events: seconds.map((at) => ({ at, key: 'k' })) });

  test.each(['', 'dur="20s"'])('turns round when a key ends a child with %j', async (dur) => {
    const body = `<seq autoReverse="true">${img('a', `${dur} end="accesskey(k)"`)}${img('b', 'dur="2s"')}</seq>${after}`;
    expect(await play(w3c(body), pressAt(3))).toEqual({ a: '0-3 7-10', b: '3-5 5-7', z: '10-11' });
  });

  test('learns the length anew in each repeat', async () => {
    const body = `<par autoReverse="true" repeatCount="2">${img('a', 'end="accesskey(k)"')}</par>${after}`;
    expect(await play(w3c(body), pressAt(3, 7))).toEqual({ a: '0-3 3-6 6-7 7-8', z: '8-9' });
  });

  test.each([
    ['a video', video('v', 'autoReverse="true"')],
    ['a video with an area', video('v', 'autoReverse="true"', '<area href="#z" dur="1s"/>')],
    ['a container', `<par autoReverse="true">${video('v')}</par>`],
  ])('of %s waits for the length of the file', async (_, body) => {
    const media = { 'v.mp4': { durationMs: undefined } };
    const timeline = await timelineOf(w3c(body + after), { media });
    timeline.advanceTo(2000);
    media['v.mp4'].durationMs = 4000;
    timeline.mediaChanged();
    expect(at(timeline, 5000).v).toMatchObject({ mediaTimeMs: 3000, rate: -1 });
    expect(at(timeline, 8500).z.beganAtMs).toBe(8000);
  });
});

/** When a picture outside a container plays, for half a second from each of its begins. */
async function follower(begin, attributes, children = img('a', 'begin="1s" dur="2s"')) {
  const body = `<par dur="30s"><par ${attributes}>${children}</par>${img('c', `begin="${begin}" dur="0.5s"`)}</par>`;
  return (await play(w3c(body))).c;
}

describe('outside a container that plays backwards', () => {
  // Its child lasts from 1 to 3 of 6, and so is active from 3 to 5.
  test.each([
    ['a.beginEvent', '3-3.5'],
    ['a.endEvent', '5-5.5'],
    ['a.end', '3-3.5'],
    ['a.begin', '5-5.5'],
    ['a.begin-1s', '4-4.5'],
  ])('%s comes at %s', async (begin, spans) => {
    expect(await follower(begin, 'dur="6s" speed="-1"')).toBe(spans);
  });

  test.each([
    ['a.beginEvent', '0-0.5'],
    ['a.repeatEvent', '2-2.5 4-4.5'],
    ['a.endEvent', '6-6.5'],
  ])('%s of a nested child that lasts throughout comes at %s', async (begin, spans) => {
    const children = `<seq>${img('a', 'dur="2s" repeatCount="3"')}</seq>${img('b', 'begin="1s" dur="2s"')}`;
    expect(await follower(begin, 'speed="-1"', children)).toBe(spans);
  });

  test('events come on the way there and on the way back', async () => {
    expect(await follower('a.beginEvent', 'dur="6s" autoReverse="true"')).toBe('1-1.5 9-9.5');
    expect(await follower('a.endEvent', 'dur="6s" autoReverse="true"')).toBe('3-3.5 11-11.5');
  });
});

describe('accelerate and decelerate', () => {
  test('raise the run rate so that the length stays', async () => {
    expect(await track(video('v', 'accelerate="0.2" decelerate="0.2"'), 1, 5, 9)).toEqual([
      [313, 0.625],
      [5000, 1.25],
      [9688, 0.625],
    ]);
  });

  test('move the children of a container', async () => {
    // Progress is the square of time, so a quarter of it takes half the time.
    expect(await play(w3c(`<seq accelerate="1">${row}</seq>`))).toEqual({ a: '0-4', b: '4-8' });
  });

  test.each([
    ['a.begin', 'dur="10s" accelerate="1"', '5-5.5'],
    ['a.end', 'dur="10s" accelerate="1"', '7-7.5'],
    ['a.begin-2s', 'dur="10s" accelerate="1"', '3-3.5'],
    ['a.begin', 'dur="10s" accelerate="1" speed="2" repeatCount="2"', '2.5-3 7.5-8'],
    ['a.begin', 'dur="10s" accelerate="1" autoReverse="true"', '5-5.5 15-15.5'],
  ])('move the syncbase %s out of a container with %s', async (begin, attributes, spans) => {
    expect(await follower(begin, attributes, img('a', 'begin="2.5s" dur="2.4s"'))).toBe(spans);
  });

  test.each(['a.end', 'a.endEvent'])('give %s at each repeat of a container that cuts its child off', async (begin) => {
    expect(await follower(begin, 'dur="2s" accelerate="1" repeatCount="2"')).toBe('2-2.5 4-4.5');
  });

  test('cannot give a container a negative length', async () => {
    const over = `<par begin="-20s">${img('a', 'dur="1s"')}</par>`;
    const eased = `<par begin="-2s" accelerate="1" endsync="first">${over}${img('b', 'dur="9s"')}</par>`;
    expect((await play(w3c(`<par>${eased}${after}</par>`))).z).toBe('0-1');
  });

  test('do not move a child that waits for a time outside', async () => {
    const eased = `<par dur="10s" accelerate="1">${img('a', 'begin="k.end" dur="2.4s"')}</par>`;
    expect(await play(w3c(`<par>${img('k', 'dur="5s"')}${eased}</par>`))).toEqual({ k: '0-5', a: '5-7' });
  });
});
