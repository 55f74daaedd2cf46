import { describe, expect, test } from 'vitest';
import { MediaSynchroniser } from '../../src/media/synchroniser.ts';

/** A medium of 10 s that has been following `cue` from its start. */
function following(cue = {}) {
  const player = {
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
  let nowMs = 0;
  const synchroniser = new MediaSynchroniser(player, { monotonicMs: () => nowMs }, (error) => errors.push(error.code));
  const base = {
    mediaTimeMs: 0,
    rate: 1,
    loops: false,
    soundLevel: 1,
    toleranceMs: Infinity,
    syncMaster: false,
    ...cue,
  };
  synchroniser.follow(base);

  /** After `ms`, the medium is at `positionMs` and is given this cue. */
  function after(ms, positionMs, changes) {
    nowMs += ms;
    player.positionMs = positionMs;
    return synchroniser.follow({ ...base, ...changes });
  }
  return { player, after, errors, synchroniser };
}

test('it joins part-way', () => {
  expect(following({ mediaTimeMs: 4000 }).player).toMatchObject({ seeks: [4000], rate: 1 });
});

test('media that can slip may lag', () => {
  const { player, after } = following();
  after(5000, 2000, { mediaTimeMs: 5000 });
  expect(player).toMatchObject({ seeks: [], rate: 1 });
});

test('media that can slip still moves when its cue jumps, as a repeating clip does', () => {
  const { player, after } = following({ mediaTimeMs: 2000 });
  after(1000, 3000, { mediaTimeMs: 2000 });
  expect(player.seeks).toEqual([2000, 2000]);
});

test('locked media is left alone within its tolerance, hurried just beyond it, and moved when far out', () => {
  const { player, after } = following({ toleranceMs: 100 });
  after(1000, 950, { mediaTimeMs: 1000 });
  expect(player).toMatchObject({ seeks: [], rate: 1 });
  after(1000, 1800, { mediaTimeMs: 2000 });
  expect(player).toMatchObject({ seeks: [], rate: 1.1 });
  after(1000, 2000, { mediaTimeMs: 3000 });
  expect(player).toMatchObject({ seeks: [3000], rate: 1 });
});

describe('video that keeps to the frame', () => {
  /** Plays it on a decoder of this speed, and gives its error at each look. */
  function errorsMs({ lagMs, speed = 1, looksMs = 500, seconds = 8 }) {
    const { player, after } = following({ toleranceMs: 250, keepsFrame: true });
    player.positionMs = -lagMs;
    const errors = [];
    for (let ms = looksMs; ms <= seconds * 1000; ms += looksMs) {
      after(looksMs, player.positionMs + looksMs * player.rate * speed, { mediaTimeMs: ms });
      errors.push(Math.abs(player.positionMs - ms));
    }
    return { player, late: errors.slice(errors.length / 2 + 2) };
  }

  test.each([{ lagMs: 80 }, { lagMs: -80 }, { lagMs: 700 }, { lagMs: 80, looksMs: 16 }, { lagMs: 0, speed: 1.01 }])(
    'is nudged to within one, and never sought: %j',
    (decoder) => {
      const { player, late } = errorsMs(decoder);
      expect(Math.max(...late)).toBeLessThan(1000 / 60);
      expect(player.seeks).toEqual([]);
    },
  );

  test('plays at its own rate once it is there', () => expect(errorsMs({ lagMs: 80 }).player.rate).toBe(1));

  test('is sought when it is seconds out', () => expect(errorsMs({ lagMs: 3000 }).player.seeks).toEqual([500]));
});

test('a loop point is no reason to seek', () => {
  const { player, after } = following({ loops: true, toleranceMs: 100 });
  after(10_020, 9980, { mediaTimeMs: 20 });
  expect(player).toMatchObject({ seeks: [], rate: 1, loops: true });
});

test('it pauses and resumes in place', () => {
  const { player, after } = following();
  after(3000, 2950, { mediaTimeMs: 3000, rate: 0 });
  expect(player.rate).toBe(0);
  after(60_000, 2950, { mediaTimeMs: 3000 });
  expect(player).toMatchObject({ seeks: [], rate: 1 });
});

test('media that the browser kept from playing joins at the right place', () => {
  const { player, after } = following();
  player.pause();
  after(3000, 0, { mediaTimeMs: 3000 });
  expect(player).toMatchObject({ seeks: [3000], rate: 1 });
});

test('a medium that ends early is not started again', () => {
  const { player, after } = following();
  after(9950, 10_000, { mediaTimeMs: 9950 });
  expect(player).toMatchObject({ seeks: [], rate: 0 });
});

test('a syncMaster is not corrected: it asks the clock to meet it', () => {
  const { player, after } = following({ syncMaster: true, toleranceMs: 100, rate: 2 });
  expect(after(2000, 3000, { mediaTimeMs: 4000 })).toBe(-500);
  expect(player).toMatchObject({ seeks: [], rate: 2 });
});

test.each([
  [100, 16],
  [0.05, 1 / 16],
  [0.001, 0],
  [-1, 0],
])('a rate of %d falls back to %d', (rate, closest) => {
  expect(following({ rate }).player.rate).toBe(closest);
});

test('locked media that should run backwards is stepped there', () => {
  const { player, after } = following({ mediaTimeMs: 9000, rate: -1, toleranceMs: 100 });
  after(500, 9000, { mediaTimeMs: 8500 });
  expect(player).toMatchObject({ seeks: [9000, 8500], rate: 0 });
});

describe('a decoder that does not move', () => {
  /** Follows it twice a second while the timeline goes on, and returns the errors. */
  function stuck(seconds, { cue, player: state, looksMs = 500 } = {}) {
    const { player, after, errors } = following(cue);
    Object.assign(player, state);
    for (let ms = looksMs; ms <= seconds * 1000; ms += looksMs) after(looksMs, player.positionMs, { mediaTimeMs: ms });
    return errors;
  }

  test('has stalled after 6 s', () => {
    expect([stuck(5.5), stuck(6)]).toEqual([[], ['media/stalled']]);
  });

  test.each([
    ['it never finishes starting or seeking', { player: { isBusy: true } }],
    ['it is put in its place again and again', { cue: { toleranceMs: 100 } }],
    ['it ignores being put there', { cue: { toleranceMs: 100 }, player: { seek() {} } }],
    ['it is live', { player: { durationMs: Infinity } }],
  ])('has stalled also where %s', (_case, options) => expect(stuck(7, options)).toEqual(['media/stalled']));

  test.each([
    ['it is paused', { cue: { rate: 0 } }],
    ['it has ended', { player: { positionMs: 10_000 } }],
    ['the browser forbids sound', { player: { isBlocked: true } }],
    ['the page itself stood still', { looksMs: 4000 }],
  ])('has not where %s', (_case, options) => expect(stuck(9, options)).toEqual([]));
});

test('a live stream is never sought', () => {
  const { player, after } = following({ toleranceMs: 100 });
  player.durationMs = Infinity;
  after(500, 90_000, { mediaTimeMs: 500 });
  expect(player).toMatchObject({ seeks: [], rate: 1 });
});

test('a picture that stands still follows a step of one frame, and is otherwise left alone', () => {
  const { player, after } = following({ rate: 0 });
  after(500, 0);
  after(500, 0, { mediaTimeMs: 40 });
  after(500, 33, { mediaTimeMs: 40 });
  after(500, 33, { mediaTimeMs: 0 });
  expect(player.seeks).toEqual([40, 0]);
});
