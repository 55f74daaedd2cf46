import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { Follower } from '../../src/media/follower.ts';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

/** A medium of 10 s that has been following `cue` from its start. */
function following(cue = {}) {
  const transport = {
    durationMs: 10_000,
    positionMs: 0,
    isBusy: false,
    get isPaused() {
      return this.rate === 0;
    },
    seeks: [],
    rate: 0,
    seek(positionMs) {
      this.seeks.push(positionMs);
      this.positionMs = positionMs;
    },
    play(settings) {
      Object.assign(this, settings);
    },
    pause() {
      this.rate = 0;
    },
  };
  const errors = [];
  const follower = new Follower(transport, (error) => errors.push(error.code));
  const base = {
    mediaTimeMs: 0,
    rate: 1,
    loops: false,
    soundLevel: 1,
    toleranceMs: Infinity,
    syncMaster: false,
    ...cue,
  };
  follower.follow(base);

  /** After `ms`, the medium is at `positionMs` and is given this cue. */
  function after(ms, positionMs, changes) {
    vi.advanceTimersByTime(ms);
    transport.positionMs = positionMs;
    return follower.follow({ ...base, ...changes });
  }
  return { transport, after, errors, follower };
}

test('it joins part-way', () => {
  expect(following({ mediaTimeMs: 4000 }).transport).toMatchObject({ seeks: [4000], rate: 1 });
});

test('media that can slip may lag', () => {
  const { transport, after } = following();
  after(5000, 2000, { mediaTimeMs: 5000 });
  expect(transport).toMatchObject({ seeks: [], rate: 1 });
});

test('media that can slip still moves when its cue jumps, as a repeating clip does', () => {
  const { transport, after } = following({ mediaTimeMs: 2000 });
  after(1000, 3000, { mediaTimeMs: 2000 });
  expect(transport.seeks).toEqual([2000, 2000]);
});

test('locked media is left alone within its tolerance, hurried just beyond it, and moved when far out', () => {
  const { transport, after } = following({ toleranceMs: 100 });
  after(1000, 950, { mediaTimeMs: 1000 });
  expect(transport).toMatchObject({ seeks: [], rate: 1 });
  after(1000, 1800, { mediaTimeMs: 2000 });
  expect(transport).toMatchObject({ seeks: [], rate: 1.1 });
  after(1000, 2000, { mediaTimeMs: 3000 });
  expect(transport).toMatchObject({ seeks: [3000], rate: 1 });
});

describe('video that keeps to the frame', () => {
  /** Plays it on a decoder of this speed, and gives its error at each look. */
  function errorsMs({ lagMs, speed = 1, looksMs = 500, seconds = 8 }) {
    const { transport, after } = following({ toleranceMs: 250, keepsFrame: true });
    transport.positionMs = -lagMs;
    const errors = [];
    for (let ms = looksMs; ms <= seconds * 1000; ms += looksMs) {
      after(looksMs, transport.positionMs + looksMs * transport.rate * speed, { mediaTimeMs: ms });
      errors.push(Math.abs(transport.positionMs - ms));
    }
    return { transport, late: errors.slice(errors.length / 2 + 2) };
  }

  test.each([{ lagMs: 80 }, { lagMs: -80 }, { lagMs: 700 }, { lagMs: 80, looksMs: 16 }, { lagMs: 0, speed: 1.01 }])(
    'is nudged to within one, and never sought: %j',
    (decoder) => {
      const { transport, late } = errorsMs(decoder);
      expect(Math.max(...late)).toBeLessThan(1000 / 60);
      expect(transport.seeks).toEqual([]);
    },
  );

  test('plays at its own rate once it is there', () => expect(errorsMs({ lagMs: 80 }).transport.rate).toBe(1));

  test('is sought when it is seconds out', () => expect(errorsMs({ lagMs: 3000 }).transport.seeks).toEqual([500]));
});

test('a loop point is no reason to seek', () => {
  const { transport, after } = following({ loops: true, toleranceMs: 100 });
  after(10_020, 9980, { mediaTimeMs: 20 });
  expect(transport).toMatchObject({ seeks: [], rate: 1, loops: true });
});

test('it pauses and resumes in place', () => {
  const { transport, after } = following();
  after(3000, 2950, { mediaTimeMs: 3000, rate: 0 });
  expect(transport.rate).toBe(0);
  after(60_000, 2950, { mediaTimeMs: 3000 });
  expect(transport).toMatchObject({ seeks: [], rate: 1 });
});

test('media that the browser kept from playing joins at the right place', () => {
  const { transport, after } = following();
  transport.pause();
  after(3000, 0, { mediaTimeMs: 3000 });
  expect(transport).toMatchObject({ seeks: [3000], rate: 1 });
});

test('a medium that ends early is not started again', () => {
  const { transport, after } = following();
  after(9950, 10_000, { mediaTimeMs: 9950 });
  expect(transport).toMatchObject({ seeks: [], rate: 0 });
});

test('a syncMaster is not corrected: it asks the clock to meet it', () => {
  const { transport, after } = following({ syncMaster: true, toleranceMs: 100, rate: 2 });
  expect(after(2000, 3000, { mediaTimeMs: 4000 })).toBe(-500);
  expect(transport).toMatchObject({ seeks: [], rate: 2 });
});

test.each([
  [100, 16],
  [0.05, 1 / 16],
  [0.001, 0],
  [-1, 0],
])('a rate of %d falls back to %d', (rate, closest) => {
  expect(following({ rate }).transport.rate).toBe(closest);
});

test('locked media that should run backwards is stepped there', () => {
  const { transport, after } = following({ mediaTimeMs: 9000, rate: -1, toleranceMs: 100 });
  after(500, 9000, { mediaTimeMs: 8500 });
  expect(transport).toMatchObject({ seeks: [9000, 8500], rate: 0 });
});

describe('a decoder that does not move', () => {
  /** Follows it twice a second while the timeline goes on, and returns the errors. */
  function stuck(seconds, { cue, transport: state, looksMs = 500 } = {}) {
    const { transport, after, errors } = following(cue);
    Object.assign(transport, state);
    for (let ms = looksMs; ms <= seconds * 1000; ms += looksMs)
      after(looksMs, transport.positionMs, { mediaTimeMs: ms });
    return errors;
  }

  test('has stalled after 6 s', () => {
    expect([stuck(5.5), stuck(6)]).toEqual([[], ['media/stalled']]);
  });

  test.each([
    ['it never finishes starting or seeking', { transport: { isBusy: true } }],
    ['it is put in its place again and again', { cue: { toleranceMs: 100 } }],
    ['it ignores being put there', { cue: { toleranceMs: 100 }, transport: { seek() {} } }],
    ['it is live', { transport: { durationMs: Infinity } }],
  ])('has stalled also where %s', (_case, options) => expect(stuck(7, options)).toEqual(['media/stalled']));

  test.each([
    ['it is paused', { cue: { rate: 0 } }],
    ['it has ended', { transport: { positionMs: 10_000 } }],
    ['the browser forbids sound', { transport: { isForbidden: true } }],
    ['the page itself stood still', { looksMs: 4000 }],
  ])('has not where %s', (_case, options) => expect(stuck(9, options)).toEqual([]));
});

test('a live stream is never sought', () => {
  const { transport, after } = following({ toleranceMs: 100 });
  transport.durationMs = Infinity;
  after(500, 90_000, { mediaTimeMs: 500 });
  expect(transport).toMatchObject({ seeks: [], rate: 1 });
});

test('a picture that stands still follows a step of one frame, and is otherwise left alone', () => {
  const { transport, after } = following({ rate: 0 });
  after(500, 0);
  after(500, 0, { mediaTimeMs: 40 });
  after(500, 33, { mediaTimeMs: 40 });
  after(500, 33, { mediaTimeMs: 0 });
  expect(transport.seeks).toEqual([40, 0]);
});
