import { expect, test } from 'vitest';
import { fileFaultsOf, nestingFaultsOf, problemsOf } from '../../src/preview/problems.ts';
import { img, w3c } from '../support/engine.js';
import { open } from './support.js';

const warning = (code, message, line = 1) => ({ severity: 'warning', code, message, line, column: 1 });
const NOTHING = { read: [], checked: [], week: [], playable: undefined, playerFaults: [] };
const messagesOf = (problems) => problems.map(({ message }) => message);

test('warnings of one kind at one place are all listed, and one that two sources give is listed once', () => {
  const typo = warning('bad-value', 'A typo.', 3);
  const week = [warning('empty-screen', 'The first gap.'), warning('empty-screen', 'The second gap.')];
  const { list } = problemsOf({ ...NOTHING, read: [typo], checked: [{ ...typo }], week });
  expect(messagesOf(list)).toEqual(['The first gap.', 'The second gap.', 'A typo.']);
});

test("what the command found for its own zone and date gives way to the page's week", () => {
  const checked = [warning('empty-screen', 'A gap in Berlin.'), warning('oversized-image', 'Too large.', 2)];
  const { list } = problemsOf({ ...NOTHING, checked, week: [warning('empty-screen', 'A gap in Tokyo.')] });
  expect(messagesOf(list)).toEqual(['A gap in Tokyo.', 'Too large.']);
});

test.each(['checked', 'week'])('the list is not clean while "%s" is still to come, or has failed', (source) => {
  expect(problemsOf(NOTHING)).toEqual({ list: [], isComplete: true });
  expect(problemsOf({ ...NOTHING, [source]: undefined }).isComplete).toBe(false);
  expect(problemsOf({ ...NOTHING, [source]: 'failed' }).list).toMatchObject([{ code: 'not-checked' }]);
});

test('a missing file is a 404 only on a web server', async () => {
  const playlist = w3c(img('a', 'dur="1s"') + img('gone', 'dur="1s"'));
  const [local, remote] = [await open(playlist), await open(playlist, { isLocal: false })];
  expect(messagesOf(fileFaultsOf(local.playable))).toEqual([
    "gone.png is skipped: there is no such file in the playlist's folder.",
  ]);
  expect(messagesOf(fileFaultsOf(remote.playable))).toEqual([expect.stringContaining('404')]);
});

const nesting = (src) => w3c(`<par>${img('a', 'dur="1s"')}${img('gone', 'dur="1s"')}<ref src="${src}"/></par>`);
const BROKEN = '<smil>\n<body>\n<img src="a.png"';

test.each([
  ['is broken', { 'inner.smil': BROKEN }, /inner\.smil.*line 3/],
  ['is empty', { 'inner.smil': '' }, /inner\.smil/],
  ['is missing', {}, /inner\.smil is skipped: there is no such file/],
  ['nests a broken one', { 'inner.smil': nesting('deep.smil'), 'deep.smil': BROKEN }, /deep\.smil.*line 3/],
])('a nested playlist that %s gets a banner, which a missing image does not', async (_, files, message) => {
  const { playable } = await open(nesting('inner.smil'), { files });
  expect(messagesOf(nestingFaultsOf(playable))).toEqual([expect.stringMatching(message)]);
});
