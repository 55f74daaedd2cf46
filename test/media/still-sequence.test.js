import { beforeEach, expect, test } from 'vitest';
import { plainTextOf } from '../../src/media/captions.ts';
import { StillSequencePlayer } from '../../src/media/still-sequence.ts';
import { fakeClock } from '../support/fake-clock.js';

let clock;
beforeEach(() => {
  clock = fakeClock();
});

/** A hundred stills of 100 ms, each of which takes `drawMs` to draw. It is followed whenever it asks to be. */
async function open({ drawMs = 0, fromMs = 0, rate = 1, ...sequence } = {}) {
  const lifetime = new AbortController();
  const seen = { stills: [], draws: 0, alive: 0, mostAlive: 0, wakes: 0 };
  async function draw(index) {
    if (seen.draws++ > 0 && drawMs > 0) await new Promise((resolve) => clock.after(drawMs, resolve));
    seen.mostAlive = Math.max(seen.mostAlive, ++seen.alive);
    return { index, close: () => seen.alive-- };
  }
  const startMs = clock.monotonicMs();
  const cue = () => ({ mediaTimeMs: fromMs + (clock.monotonicMs() - startMs) * rate, rate });
  function follow() {
    seen.wakes++;
    player.follow(cue());
    expect(player.surface.released.aborted).toBe(false);
    if (player.surface.source.index !== seen.stills.at(-1)) seen.stills.push(player.surface.source.index);
  }
  const beginsMs = Array.from({ length: 100 }, (_, index) => index * 100);
  const player = await StillSequencePlayer.open(
    { beginsMs, lengthMs: 10_000, plays: Infinity, fitsInMemory: false, draw, ...sequence },
    { cue: cue(), clock, released: lifetime.signal, onChange: follow },
  );
  follow();
  return { player, seen, lifetime };
}

test('it wakes once for each still, holds few of them, and leaves none behind', async () => {
  const { seen, lifetime } = await open({ drawMs: 20 });
  await clock.advance(25_000);
  expect(seen.stills).toEqual(Array.from({ length: 251 }, (_, index) => index % 100));
  expect(seen).toMatchObject({ wakes: 251, mostAlive: 4 });
  lifetime.abort();
  await clock.advance(100);
  expect([seen.alive, clock.timerCount()]).toEqual([0, 0]);
});

test('stills that are few are drawn only once', async () => {
  const { seen } = await open({ fitsInMemory: true });
  await clock.advance(25_000);
  expect(seen.draws).toBe(100);
});

test('after its last play the last still stays, and nothing wakes', async () => {
  const { seen } = await open({ plays: 2, fromMs: 19_750 });
  await clock.advance(1000);
  expect([seen.stills, clock.timerCount()]).toEqual([[97, 98, 99], 0]);
});

test('it runs backwards, and at another speed', async () => {
  const { seen } = await open({ fromMs: 10_150, rate: -2 });
  await clock.advance(150);
  expect(seen.stills).toEqual([1, 0, 99, 98]);
});

test('a slow device drops stills and keeps time', async () => {
  const { seen } = await open({ drawMs: 250 });
  await clock.advance(5000);
  expect(seen.stills).toHaveLength(21);
  expect(seen.stills.at(-1)).toBe(47);
});

test('while it is held, its surface stays', async () => {
  const { player, seen } = await open({ drawMs: 250 });
  player.hold();
  await clock.advance(5000);
  expect([seen.wakes, player.surface.source.index, player.surface.released.aborted]).toEqual([1, 0, false]);
});

test.each([
  ['<v Ann><c.loud>Hi</c> <00:01.000><i>you</i>', 'Hi you'],
  ['{\\an8}<font color="red">1 < 2 &amp; <script></font>', '1 < 2 & <script>'],
  ['&lt;b&gt; &#233;&#xE9; &what;', '<b> éé &what;'],
])('the caption %s is shown as %s', (caption, text) => expect(plainTextOf(caption)).toBe(text));
