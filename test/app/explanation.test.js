import { expect, test } from 'vitest';
import { explanationOf } from '../../src/app/explanation.ts';
import { inventoryOf } from '../../src/content/media-inventory.ts';
import { slideshowOf } from '../../src/server/local/slideshow.ts';
import { readPlaylist } from '../../src/smil/read.ts';

async function faultsOfFolder(slides, leftOut) {
  const text = slideshowOf(slides, { folder: { name: 'Tom & "Jerry"', leftOut } });
  const { document, diagnostics } = await readPlaylist(Buffer.from(text), { url: 'http://screen.test/index.smil' });
  expect(diagnostics.filter(({ message }) => message.includes('placard:'))).toEqual([]);
  return inventoryOf(document).faults;
}

test.each([
  ['playlist/unreachable', 'Check the playlist’s address'],
  ['playlist/empty', 'Add a picture'],
  ['media/missing', 'Upload them'],
  ['media/unreachable', 'CORS'],
  ['media/decode-failed', 'H.264'],
  ['storage/full', 'Make room'],
  ['media/stalled', 'Fix the problems above'],
])('after %s the notice says "%s"', (code, words) => {
  const { advice, causes } = explanationOf([{ code, message: 'why' }]);
  expect([advice, causes]).toEqual([expect.stringContaining(words), ['why']]);
});

test('causes that do not fit are counted', () => {
  const faults = [...'abcdef'].map((message) => ({ code: 'media/missing', message }));
  expect(explanationOf(faults).causes).toEqual(['d', 'e', 'f', 'And 3 more']);
});

test('a folder with nothing to show asks for pictures, and names what it leaves out', async () => {
  expect(explanationOf(await faultsOfFolder([], ['<1>.heic']))).toEqual({
    headline: 'Put pictures here',
    causes: [expect.stringMatching(/^<1>.heic is left out.*JPEG/)],
    advice: expect.stringContaining('“Tom & "Jerry"”'),
  });
});

test('a folder full of photos that are left out names ten, and counts the rest', async () => {
  const leftOut = Array.from({ length: 500 }, (_, n) => `${n}.heic`);
  const faults = await faultsOfFolder([{ name: 'a.png', tag: 'img' }], leftOut);
  expect(faults.slice(0, -1).map(({ src }) => src)).toEqual(leftOut.slice(0, 10));
  expect(faults.at(-1).message).toContain('500 files');
});
