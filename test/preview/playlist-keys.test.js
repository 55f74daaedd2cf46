import { expect, test } from 'vitest';
import { controlsOf } from '../../src/analysis/controls.ts';
import { isForPlaylist } from '../../src/preview/playlist-keys.ts';
import { img, read, w3c } from '../support/engine.js';

const LISTENED = ['k', '1', 'F2', 'ArrowRight', 'Enter', 'Tab'];

test.each([
  ['anywhere on the page', false, ['k', '1', 'F2']],
  ['at the picture', true, ['k', '1', 'F2', 'ArrowRight', 'Enter']],
])('the keys that go to the playlist %s', async (_, atPicture, expected) => {
  const begin = LISTENED.map((key) => `accesskey(${key})`).join(';');
  const controls = controlsOf((await read(w3c(`<par>${img('a', `begin="${begin}"`)}</par>`))).document);
  const pressed = [...LISTENED, 'K', 'w', 'ArrowLeft'];
  expect(pressed.filter((key) => isForPlaylist(key, controls, { atPicture }))).toEqual(expected);
});
