// Long jumps. None of these could finish within the engine's limit on steps if it played every item on the way.

import { describe, expect, test } from 'vitest';
import { TooManyChangesError } from '../../src/timing/timeline.ts';
import { at, bare, DAY, HOUR, img, play, SECOND, timelineOf, video, w3c } from '../support/engine.js';

const YEAR = 365 * DAY;
const loop = (attributes, children) => `<seq repeatCount="indefinite" ${attributes}>${children}</seq>`;
const slides = video('a', 'dur="700ms"') + video('b', 'dur="400ms"');
const daily = (from, to) => `begin="wallclock(R/2020-01-01T${from}/P1D)" end="wallclock(R/2020-01-01T${to}/P1D)"`;

/** Where `slides` are after playing for a while. */
function slideAfter(ms) {
  const inPassMs = ms % 1100;
  return inPassMs < 700 ? { a: { mediaTimeMs: inPassMs } } : { b: { mediaTimeMs: inPassMs - 700 } };
}

async function expectAt(playlist, ms, expected, options) {
  expect(at(await timelineOf(playlist, options), ms)).toMatchObject(expected);
}

describe('a year on', () => {
  test('in a loop', () => expectAt(w3c(loop('', slides)), YEAR + 123, slideAfter(YEAR + 123)));

  test('in a document that starts again', () => expectAt(w3c(slides), YEAR + 123, slideAfter(YEAR + 123)));

  test('in loops within loops', () =>
    expectAt(w3c(loop('', `<seq repeatCount="9999999">${slides}</seq>`)), YEAR + 123, slideAfter(YEAR + 123)));

  test('in a loop with syncbases and keys inside it', () => {
    const children = video('a', 'dur="700ms" end="accesskey(k)"') + video('b', 'begin="a.end" dur="400ms"');
    return expectAt(w3c(`<par repeatCount="indefinite">${children}</par>`), YEAR + 123, slideAfter(YEAR + 123));
  });

  test('in a loop that dayparts pause', () => {
    const classes = [img('lunch', daily('13:00', '15:00')), loop('begin="0"', slides)];
    const playlist = w3c(`<excl>${classes.map((child) => `<priorityClass>${child}</priorityClass>`).join('')}</excl>`);
    return expectAt(playlist, YEAR + 123, slideAfter(YEAR + 123 - 365 * 2 * HOUR));
  });

  test('in a loop that a daypart starts each day', () => {
    const playlist = w3c(`<par>${loop(daily('09:00', '17:00'), slides)}</par>`);
    return expectAt(playlist, YEAR + 123, slideAfter(3 * HOUR + 123));
  });

  test('in a loop of lengths that are not whole milliseconds', async () => {
    const timeline = await timelineOf(w3c(loop('', video('a'))), { media: { 'a.mp4': { durationMs: 1000.25 } } });
    expect(at(timeline, 1000.25 * 31_000_000 + 5).a.mediaTimeMs).toBe(5);
  });

  test('among items that each come by a short period', () => {
    const timed = (id, seconds) => video(id, `begin="wallclock(R/2020-01-01T00:00:0${seconds}/PT2S)" dur="1s"`);
    return expectAt(w3c(`<par>${timed('a', 0)}${timed('b', 1)}</par>`), YEAR + 1123, { b: { mediaTimeMs: 123 } });
  });

  test('after a finite loop, which stays frozen on its last item', () => {
    const frozen = `<seq repeatCount="9999999" fill="freeze">${video('a', 'dur="1s"')}${video('b', 'dur="1s" fill="freeze"')}</seq>`;
    return expectAt(w3c(`<par dur="indefinite">${frozen}</par>`), YEAR, { b: { state: 'frozen', mediaTimeMs: 1000 } });
  });
});

describe('a loop whose passes vary', () => {
  const row = video('a', 'dur="7s"') + video('b', 'dur="4s" expr="adapi-weekday()!=0"');

  test('restarts at 04:00 when it is stepped', async () => {
    const played = await play(bare(loop('', row)), { start: '2026-06-01T03:59:51', until: 20 });
    expect(played).toEqual({ a: '0-7 9-16', b: '7-9 16-20' });
  });

  test('and when it is sought', () =>
    // Tuesday 1 June 2027 at noon is 28,800 s after 04:00: 2,618 passes and 2 s.
    expectAt(bare(loop('', row)), YEAR, { a: { mediaTimeMs: 2 * SECOND } }, { tz: 'Europe/Berlin' }));

  test('and when it is joined years after its begin', () => {
    const playlist = bare(`<par>${loop('begin="wallclock(2019-01-01T10:00)"', row)}</par>`);
    return expectAt(playlist, 0, { a: { mediaTimeMs: 2 * SECOND } });
  });

  test('is not what a document is while it first waits for a time', async () => {
    const playlist = w3c(img('a', 'dur="10s"') + img('b', 'end="wallclock(2026-06-01T05:00)"'));
    expect(await play(playlist, { start: '2026-06-01T03:59:30', once: false })).toEqual({ a: '0-10', b: '10-60' });
  });

  test('leaves a plain loop beside it alone', async () => {
    const zones = `<par repeatCount="indefinite">${loop('', row)}${loop('', video('c', 'dur="13s"'))}</par>`;
    await expectAt(bare(zones), YEAR, { c: { mediaTimeMs: YEAR % 13_000 } });
  });
});

test('going back gives what was there', async () => {
  const timeline = await timelineOf(w3c(loop('', slides)));
  const before = at(timeline, 800);
  timeline.advanceTo(YEAR);
  expect(at(timeline, 800)).toEqual(before);
});

test('what cannot be skipped ends in an error, not a hang', async () => {
  const timeline = await timelineOf(w3c(`<par>${img('a', 'begin="0;a.end" dur="1ms"')}</par>`));
  // The real limit takes ten seconds to reach.
  timeline.graph.maxSteps = 10_000;
  expect(() => timeline.advanceTo(YEAR)).toThrow(TooManyChangesError);
  expect(timeline.nowMs).toBe(0);
});
