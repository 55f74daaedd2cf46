import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Playhead } from '../../src/playback/playhead.ts';
import { readPlaylist } from '../../src/smil/read.ts';
import { smil } from '../fixtures/sites.js';

const NOON = Date.parse('2030-06-01T12:00Z');
const HOUR_MS = 3_600_000;

beforeEach(() => vi.useFakeTimers({ now: NOON }));
afterEach(() => vi.useRealTimers());

async function started(body, options) {
  const { document } = await readPlaylist(Buffer.from(smil(body)), { url: 'https://example.test/' });
  const playhead = new Playhead(document, { timeZone: 'UTC', ...options });
  playhead.start();
  function idsAfter(ms) {
    vi.advanceTimersByTime(ms);
    playhead.advance();
    return playhead.timeline.presences().map(({ element }) => element.id);
  }
  return { playhead, idsAfter };
}

const TWO = '<brush id="a" color="red" dur="10s"/><brush id="b" color="red" dur="1000h"/>';

test.each([HOUR_MS, -HOUR_MS])('a duration is not changed by setting the clock (%d ms)', async (jumpMs) => {
  const { idsAfter } = await started(TWO);
  expect(idsAfter(4000)).toEqual(['a']);
  vi.setSystemTime(Date.now() + jumpMs);
  expect(idsAfter(5999)).toEqual(['a']);
  expect(idsAfter(1)).toEqual(['b']);
});

test('an anchored document follows the wall clock both ways', async () => {
  const { idsAfter } = await started(TWO, { anchorEpochMs: NOON - HOUR_MS });
  expect(idsAfter(0)).toEqual(['b']);
  vi.setSystemTime(NOON - HOUR_MS + 5000);
  expect(idsAfter(0)).toEqual(['a']);
});

test('what an input began outlasts a jump of the clock', async () => {
  const { playhead, idsAfter } = await started(
    '<par dur="1h"><brush id="alarm" color="red" begin="notify(fire)" dur="1min"/></par>',
  );
  idsAfter(5000);
  playhead.input({ notify: 'fire' });
  vi.setSystemTime(NOON - HOUR_MS);
  expect(idsAfter(59_000)).toEqual(['alarm']);
  expect(idsAfter(1000)).toEqual([]);
});

test('a slip delays durations but not schedules, and time never runs back', async () => {
  const { playhead, idsAfter } = await started(
    '<par><brush id="a" color="red" dur="10s"/><brush id="b" color="red" begin="wallclock(2030-06-01T12:00:11)" dur="1h"/></par>',
  );
  idsAfter(5000);
  playhead.slip(-2000);
  idsAfter(1000);
  expect(playhead.timeline.nowMs).toBe(5000);
  expect(idsAfter(4999)).toEqual(['a']);
  expect(idsAfter(1).sort()).toEqual(['a', 'b']);
  expect(idsAfter(1000)).toEqual(['b']);
});

test('a pause holds durations, and schedules go on', async () => {
  const { playhead, idsAfter } = await started(
    '<par><brush id="a" color="red" dur="10s"/><brush id="b" color="red" begin="wallclock(2030-06-01T13:00)" dur="1h"/></par>',
  );
  idsAfter(4000);
  playhead.pause();
  expect(idsAfter(HOUR_MS)).toEqual(['a']);
  playhead.resume();
  expect(idsAfter(5999).sort()).toEqual(['a', 'b']);
});

test('seeking back forgets the inputs after that time', async () => {
  const { playhead, idsAfter } = await started('<par dur="1h"><brush id="a" color="red" begin="notify(a)"/></par>');
  idsAfter(5000);
  playhead.input({ notify: 'a' });
  playhead.seek(6000);
  expect(idsAfter(0)).toEqual(['a']);
  playhead.seek(4000);
  expect(idsAfter(2000)).toEqual([]);
});

test.each([true, false])(
  'a new reading is paused only if the old one still is when it takes over (%s)',
  async (isStill) => {
    const { playhead: old } = await started(TWO);
    old.pause();
    const next = new Playhead(old.timeline.document, { timeZone: 'UTC' }, old);
    if (!isStill) old.resume();
    next.start();
    expect(next.isPaused).toBe(isStill);
  },
);
