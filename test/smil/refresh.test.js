import { expect, test } from 'vitest';
import { readPlaylist } from '../../src/smil/read.ts';
import { checkUrlsOf } from '../../src/smil/refresh.ts';

const BASE = 'http://127.0.0.1/';
const read = (head, body = '<img src="a.png" dur="5s"/>') =>
  readPlaylist(new TextEncoder().encode(`<smil><head>${head}</head><body>${body}</body></smil>`), { url: BASE });

test.each([
  ['', 60_000, 60_000],
  ['<meta http-equiv="Refresh" content="300"/><meta name="title" content="7"/>', 300_000, 300_000],
  ['<meta content="20; url=next.smil" http-equiv="refresh"/>', 20_000, 20_000],
  ['<meta http-equiv="Refresh" content="0.2"/>', 1000, 1000],
  ['<meta http-equiv="Refresh" content="99999999999"/>', 604_800_000, 604_800_000],
  ['<meta http-equiv="Refresh" content="5" contentRefresh="30"/>', 30_000, 30_000],
  ['<meta http-equiv="Refresh" content="5" smilFileRefresh="30"/>', 30_000, 5000],
  ['<meta http-equiv="Refresh" content="5" onlySmilUpdate="true"/>', 5000, Infinity],
])('%s polls the playlist every %i ms and its files every %d', async (head, playlistMs, filesMs) => {
  const { document, diagnostics } = await read(head);
  expect(document.refresh).toMatchObject({ playlistMs, filesMs });
  expect(diagnostics).toEqual([]);
});

test.each(['0', '-5', 'soon'])('a Refresh of %s is a minute, with a warning', async (content) => {
  const { document, diagnostics } = await read(`<meta http-equiv="Refresh" content="${content}"/>`);
  expect(document.refresh.playlistMs).toBe(60_000);
  expect(diagnostics).toMatchObject([{ code: 'bad-value' }]);
});

test('the wishes of all the elements that name a file are gathered', async () => {
  const { document } = await read(
    '',
    `<prefetch src="a.png" mediaSize="100" mediaTime="50%" bandwidth="0%"/>
    <seq xml:base="in/"><img src="../a.png" updateCheckUrl="v" playCheckUrl="/gate"/></seq><img src="b.png"/>`,
  );
  expect([...document.refresh.files]).toEqual([
    [`${BASE}a.png`, { portion: { count: 100 }, checkUrl: `${BASE}in/v`, playCheckUrl: `${BASE}gate` }],
  ]);
  expect(checkUrlsOf(document)).toEqual([`${BASE}in/v`, `${BASE}gate`]);
});

test.each([
  ['', true, true],
  ['', false, false],
  ['expr="false()"', true, false],
])('systemCache with %s, where the file is stored: %s, lets an item play: %s', async (expr, isStored, plays) => {
  const { document } = await read('', `<img src="a.png" dur="5s" systemCache="b.png" ${expr}/>`);
  const context = { epochMs: 0, localMs: 0, isStored: ({ url }) => isStored && url === `${BASE}b.png` };
  expect(document.body.children[0].expr.holds(context)).toBe(plays);
});
