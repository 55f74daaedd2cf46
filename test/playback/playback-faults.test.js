import { expect, test } from 'vitest';
import { brush, playlist, screenPlaying } from '../player/support/fake-screen.js';
import { MINUTE } from '../support/engine.js';

const linked = (href, attributes = '') => playlist(`<a href="${href}" ${attributes}>${brush('a', 'dur="1h"')}</a>`);

test('an error is logged once, stays a fault while it recurs, and clears within a minute', async () => {
  const screen = await screenPlaying(playlist(brush('a', 'dur="1h"')));
  screen.compositor.error = new Error('out of ink');
  await screen.playingAfter(3 * MINUTE);
  expect(screen.player.faultHistory()).toMatchObject([{ code: 'player/error', count: 1 }]);
  expect(screen.logged).toEqual([expect.stringMatching(/^error/)]);
  screen.compositor.error = undefined;
  await screen.playingAfter(MINUTE);
  expect(screen.faultCodes()).toEqual([]);
});

test('a refused link is a fault for half a minute at least, and a minute at most', async () => {
  const screen = await screenPlaying(linked('http://elsewhere.test/'));
  await screen.touch();
  await screen.playingAfter(30_000);
  expect(screen.faultCodes()).toEqual(['link/refused']);
  await screen.playingAfter(30_000);
  expect(screen.faultCodes()).toEqual([]);
});

test.each(['pause', 'stop'])('a page that opens at 0 ms and fails is tried once (%s)', async (state) => {
  const text = linked('http://broken.test/', `actuate="onLoad" show="new" sourcePlaystate="${state}"`);
  const screen = await screenPlaying(text, { allow: ['http://broken.test/'] });
  expect(await screen.playingAfter(5000)).toEqual(['a']);
  expect([screen.player.currentTimeMs, screen.faultCodes()]).toEqual([5000, ['link/failed']]);
});
