import { beforeEach, expect, test } from 'vitest';
import { Playhead } from '../../src/playback/playhead.ts';
import { readPlaylist } from '../../src/smil/read.ts';
import { smil } from '../fixtures/sites.js';
import { fakeClock } from '../support/fake-clock.js';

const NOON = Date.parse('2030-06-01T12:00Z');
const HOUR_MS = 3_600_000;

let clock;
beforeEach(() => {
  clock = fakeClock(NOON);
});

async function started(body, options) {
  const { document } = await readPlaylist(Buffer.from(smil(body)), { url: 'https://example.test/' });
  const playhead = new Playhead(document, clock, { timeZone: 'UTC', ...options });
  playhead.start();
  async function idsAfter(ms) {
    await clock.advance(ms);
    playhead.advance();
    return playhead.timeline.presences().map(({ element }) => element.id);
  }
  return { playhead, idsAfter };
}

const TWO = '<brush id="a" color="red" dur="10s"/><brush id="b" color="red" dur="1000h"/>';

test.each([HOUR_MS, -HOUR_MS])('a duration is not changed by setting the clock (%d ms)', async (jumpMs) => {
  const { idsAfter } = await started(TWO);
  expect(await idsAfter(4000)).toEqual(['a']);
  clock.setWallClock(clock.epochMs() + jumpMs);
  expect(await idsAfter(5999)).toEqual(['a']);
  expect(await idsAfter(1)).toEqual(['b']);
});

test('an anchored document follows the wall clock both ways', async () => {
  const { idsAfter } = await started(TWO, { anchorEpochMs: NOON - HOUR_MS });
  expect(await idsAfter(0)).toEqual(['b']);
  clock.setWallClock(NOON - HOUR_MS + 5000);
  expect(await idsAfter(0)).toEqual(['a']);
});

test('what an input began outlasts a jump of the clock', async () => {
  const { playhead, idsAfter } = await started(
    '<par dur="1h"><brush id="alarm" color="red" begin="notify(fire)" dur="1min"/></par>',
  );
  await idsAfter(5000);
  playhead.input({ notify: 'fire' });
  clock.setWallClock(NOON - HOUR_MS);
  expect(await idsAfter(59_000)).toEqual(['alarm']);
  expect(await idsAfter(1000)).toEqual([]);
});

test('a slip delays durations but not schedules, and time never runs back', async () => {
  const { playhead, idsAfter } = await started(
    '<par><brush id="a" color="red" dur="10s"/><brush id="b" color="red" begin="wallclock(2030-06-01T12:00:11)" dur="1h"/></par>',
  );
  await idsAfter(5000);
  playhead.slip(-2000);
  await idsAfter(1000);
  expect(playhead.timeline.nowMs).toBe(5000);
  expect(await idsAfter(4999)).toEqual(['a']);
  expect((await idsAfter(1)).sort()).toEqual(['a', 'b']);
  expect(await idsAfter(1000)).toEqual(['b']);
});

test('a pause holds durations, and schedules go on', async () => {
  const { playhead, idsAfter } = await started(
    '<par><brush id="a" color="red" dur="10s"/><brush id="b" color="red" begin="wallclock(2030-06-01T13:00)" dur="1h"/></par>',
  );
  await idsAfter(4000);
  playhead.pause();
  expect(await idsAfter(HOUR_MS)).toEqual(['a']);
  playhead.resume();
  expect((await idsAfter(5999)).sort()).toEqual(['a', 'b']);
});

test('seeking back forgets the inputs after that time', async () => {
  const { playhead, idsAfter } = await started('<par dur="1h"><brush id="a" color="red" begin="notify(a)"/></par>');
  await idsAfter(5000);
  playhead.input({ notify: 'a' });
  playhead.seek(6000);
  expect(await idsAfter(0)).toEqual(['a']);
  playhead.seek(4000);
  expect(await idsAfter(2000)).toEqual([]);
});

test.each([true, false])(
  'a new reading is paused only if the old one still is when it takes over (%s)',
  async (isStill) => {
    const { playhead: old } = await started(TWO);
    old.pause();
    const next = new Playhead(old.timeline.document, clock, { timeZone: 'UTC' }, old);
    if (!isStill) old.resume();
    next.start();
    expect(next.isPaused).toBe(isStill);
  },
);
