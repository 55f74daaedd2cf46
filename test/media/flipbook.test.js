import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { plainTextOf } from '../../src/media/captions.ts';
import { Flipbook } from '../../src/media/flipbook.ts';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

/** A hundred leaves of 100 ms, each of which takes `drawMs` to draw. It is followed whenever it asks to be. */
async function open({ drawMs = 0, fromMs = 0, rate = 1, ...leaves } = {}) {
  const lifetime = new AbortController();
  const seen = { leaves: [], draws: 0, alive: 0, mostAlive: 0, wakes: 0 };
  async function draw(index) {
    if (seen.draws++ > 0 && drawMs > 0) await new Promise((resolve) => setTimeout(resolve, drawMs));
    seen.mostAlive = Math.max(seen.mostAlive, ++seen.alive);
    return { index, close: () => seen.alive-- };
  }
  const startMs = performance.now();
  const cue = () => ({ mediaTimeMs: fromMs + (performance.now() - startMs) * rate, rate });
  function follow() {
    seen.wakes++;
    book.follow(cue());
    expect(book.surface.released.aborted).toBe(false);
    if (book.surface.source.index !== seen.leaves.at(-1)) seen.leaves.push(book.surface.source.index);
  }
  const beginsMs = Array.from({ length: 100 }, (_, index) => index * 100);
  const book = await Flipbook.open(
    { beginsMs, lengthMs: 10_000, plays: Infinity, areFew: false, draw, ...leaves },
    { cue: cue(), released: lifetime.signal, onChange: follow },
  );
  follow();
  return { book, seen, lifetime };
}

test('it wakes once for each leaf, holds few of them, and leaves none behind', async () => {
  const { seen, lifetime } = await open({ drawMs: 20 });
  await vi.advanceTimersByTimeAsync(25_000);
  expect(seen.leaves).toEqual(Array.from({ length: 251 }, (_, index) => index % 100));
  expect(seen).toMatchObject({ wakes: 251, mostAlive: 4 });
  lifetime.abort();
  await vi.advanceTimersByTimeAsync(100);
  expect([seen.alive, vi.getTimerCount()]).toEqual([0, 0]);
});

test('leaves that are few are drawn only once', async () => {
  const { seen } = await open({ areFew: true });
  await vi.advanceTimersByTimeAsync(25_000);
  expect(seen.draws).toBe(100);
});

test('after its last play the last leaf stays, and nothing wakes', async () => {
  const { seen } = await open({ plays: 2, fromMs: 19_750 });
  await vi.advanceTimersByTimeAsync(1000);
  expect([seen.leaves, vi.getTimerCount()]).toEqual([[97, 98, 99], 0]);
});

test('it runs backwards, and at another speed', async () => {
  const { seen } = await open({ fromMs: 10_150, rate: -2 });
  await vi.advanceTimersByTimeAsync(150);
  expect(seen.leaves).toEqual([1, 0, 99, 98]);
});

test('a slow device drops leaves and keeps time', async () => {
  const { seen } = await open({ drawMs: 250 });
  await vi.advanceTimersByTimeAsync(5000);
  expect(seen.leaves).toHaveLength(21);
  expect(seen.leaves.at(-1)).toBe(47);
});

test('while it is held, its surface stays', async () => {
  const { book, seen } = await open({ drawMs: 250 });
  book.hold();
  await vi.advanceTimersByTimeAsync(5000);
  expect([seen.wakes, book.surface.source.index, book.surface.released.aborted]).toEqual([1, 0, false]);
});

test.each([
  ['<v Ann><c.loud>Hi</c> <00:01.000><i>you</i>', 'Hi you'],
  ['{\\an8}<font color="red">1 < 2 &amp; <script></font>', '1 < 2 & <script>'],
  ['&lt;b&gt; &#233;&#xE9; &what;', '<b> éé &what;'],
])('the caption %s is shown as %s', (caption, text) => expect(plainTextOf(caption)).toBe(text));
