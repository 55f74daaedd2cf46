import { expect, test } from 'vitest';
import { addressChangesBetween, playAlike } from '../../src/smil/compare.ts';
import { readPlaylist } from '../../src/smil/read.ts';
import { withoutSignature } from '../../src/smil/signatures.ts';

const BASE = 'https://server.invalid/';

async function read(text) {
  const [body, head = ''] = text.split('|');
  const xml = `<smil><head>${head}<layout><region id="r"/></layout></head><body>${body}</body></smil>`;
  return (await readPlaylist(new TextEncoder().encode(xml), { url: `${BASE}index.smil`, environment: 'any' })).document;
}

const img = (src, more = '') => `<img src="${src}" dur="5s" region="r" ${more}/>`;
const A = img('a.png');
const SWITCH = `<switch>${img('a.png', 'systemLanguage="de"')}${A}</switch>`;

test.each([
  ['a.png?token=1', 'a.png'],
  ['a.png?id=8&Expires=1&Signature=x&Key-Pair-Id=k&Policy=p#t=3', 'a.png?id=8#t=3'],
  ['a.png?X-Amz-Date=1&x-amz-signature=2&versionId=3', 'a.png?versionId=3'],
  ['a.png?X-Goog-Expires=1&X-Goog-Signature=2', 'a.png'],
  ['a.png?sv=2024&se=2030&sr=b&sp=r&sig=abc%3D&snapshot=1', 'a.png?snapshot=1'],
  ['a.png?se=2030&sp=r', 'a.png?se=2030&sp=r'],
  ['a.png?tokens=1&my-token=2', 'a.png?tokens=1&my-token=2'],
  ['app#route?token=1', 'app#route?token=1'],
  ['data:text/plain,what?token=1', 'data:text/plain,what?token=1'],
])('the identity of %s is %s', (address, identity) => {
  expect(withoutSignature(address)).toBe(identity);
});

test.each([
  ['a stamp in a meta', `${A}|<meta name="date" content="9"/>`, `${A}|<meta name="date" content="10"/>`],
  ['a stamp in the title', `${A}|<meta name="title" content="9"/>`, `${A}|<meta name="title" content="10"/>`],
  ['a comment and shifted lines', A, `\n\n<!-- now -->${A}`],
  ['a shifted link', `<a href="b.smil" dur="3s">${A}${A}</a>`, `\n<a href="b.smil" dur="3s">${A}${A}</a>`],
  ['a shifted switch', SWITCH, `\n${SWITCH}|<meta name="date" content="1"/>`],
  ['another spelling', A, '<img region="r" dur="5000ms" src="./a.png"></img>'],
  ['a signature', img('a.png?token=1', 'updateCheckInterval="5"'), img('a.png?token=22', 'updateCheckInterval="5"')],
])('%s is no change', async (_name, older, newer) => {
  expect(playAlike(await read(older), await read(newer))).toBe(true);
});

const state = (value) => `${img('a.png', 'expr="x = 1"')}|<state><data xmlns=""><x>${value}</x></data></state>`;

test.each([
  ['a duration', A, A.replace('5s', '6s')],
  ['another item', A, A + A],
  ['another query', img('photo?id=8'), img('photo?id=9')],
  ['a fragment', img('app.html#a'), img('app.html#b')],
  ['a description', img('a.png', 'title="a"'), img('a.png', 'title="b"')],
  ['an expression', img('a.png', 'expr="1 = 1"'), img('a.png', 'expr="1 = 2"')],
  ['the state behind an expression', state(1), state(2)],
  ['a test attribute', img('a.png', 'systemLanguage="de"'), img('a.png', 'systemLanguage="fr"')],
  ['a switch', A + A, `<switch>${A}${A}</switch>`],
  ['the order of play', `<seq playMode="one">${A}${A}</seq>`, `<seq playMode="random_one">${A}${A}</seq>`],
  ['two files changing places', img('f?token=a') + img('f?token=b'), img('f?token=b') + img('f?token=a')],
  ['one file becoming two', img('f?token=a') + img('f?token=a'), img('f?token=b') + img('f?token=c')],
])('%s is a change', async (_name, older, newer) => {
  expect(playAlike(await read(older), await read(newer))).toBe(false);
});

test('changed addresses are paired by their place in the playlist', async () => {
  const changes = addressChangesBetween(await read(A + img('b.png?t=1')), await read(A + img('c.png')));
  expect([...changes]).toEqual([[`${BASE}b.png?t=1`, `${BASE}c.png`]]);
});
