import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { strToU8, Zip, ZipDeflate } from 'fflate';
import { expect, test } from 'vitest';
import { probe } from '../../src/probe/probe.ts';
import { unpack, WidgetError } from '../../src/widget/archive.ts';
import { withoutOuterFolder } from '../../src/widget/config.ts';
import { fixture } from '../fixtures/media.js';
import { filesIn } from '../fixtures/sites.js';
import { claiming, zip } from './zip.js';

const textsOf = (files) => Object.fromEntries([...files].map(([path, bytes]) => [path, `${Buffer.from(bytes)}`]));
const FILES = { 'index.html': 'a'.repeat(500), 'é/b.txt': 'b', empty: '' };
const patched = (offset, value) => {
  const archive = zip(FILES);
  archive.writeUInt16LE(value, archive.indexOf('PK\x01\x02') + offset);
  return archive;
};

test.each([0, 9])('a zip of level %i is unpacked', (level) => {
  expect(textsOf(unpack(zip({ ...FILES, 'folder/': '' }, { level })))).toEqual(FILES);
});

test('so is one that was written as a stream, or as Zip64', () => {
  const chunks = [];
  const stream = new Zip((_, chunk) => chunks.push(chunk));
  const file = new ZipDeflate('a');
  stream.add(file);
  file.push(strToU8('streamed'), true);
  stream.end();
  expect(textsOf(unpack(Buffer.concat(chunks)))).toEqual({ a: 'streamed' });
  expect(textsOf(unpack(fixture('zip64.zip')))).toEqual({ 'index.html': 'Zip64' });
});

test('paths lose backslashes, dots and a folder that holds everything', () => {
  const files = unpack(zip({ './w\\index.html': 'a', 'w//img\\b': 'b', '__MACOSX/w/._b': '' }));
  expect(textsOf(withoutOuterFolder(files))).toEqual({ 'index.html': 'a', 'img/b': 'b' });
});

test.each([
  ['a path that climbs', zip({ 'a/../../b': '' }), /leads out of it/],
  ['one that climbs on Windows', zip({ '..\\b': '' }), /leads out of it/],
  ['an absolute path', zip({ '/etc/b': '' }), /leads out of it/],
  ['a drive', zip({ 'C:\\b': '' }), /leads out of it/],
  ['a huge size', claiming(zip(FILES), 257e6), /more than 256 MB/],
  ['a size that it hides', claiming(zip({ bomb: Buffer.alloc(5e6) }), 9), /bomb unpacks to more than its zip states/],
  ['a size that it lacks', claiming(zip(FILES), 501), /index.html is damaged/],
  [
    'too many files',
    zip(Object.fromEntries(Array.from({ length: 10_001 }, (_, at) => [at, ''])), { level: 0 }),
    /10000 files/,
  ],
  ['a password', patched(8, 1), /password/],
  ['LZMA', patched(10, 14), /not compressed with deflate/],
  ['no end', zip(FILES).subarray(0, -1), /cut off/],
  ['nothing', Buffer.alloc(0), /not a zip/],
])('a zip with %s is refused', (_, archive, cause) => expect(() => unpack(archive)).toThrow(cause));

test('a damaged zip is unpacked or refused with a cause', () => {
  const archive = zip(FILES);
  const damage = fc.array(fc.tuple(fc.nat(archive.length - 1), fc.nat(255)), { maxLength: 4 });
  const property = fc.property(damage, (changes) => {
    const copy = Buffer.from(archive);
    for (const [at, byte] of changes) copy[at] = byte;
    try {
      return unpack(copy) instanceof Map;
    } catch (error) {
      return error instanceof WidgetError;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('only a whole zip is probed as one', async () => {
  const kindOf = async (bytes) => (await probe(new Blob([bytes]))).kind;
  expect(await kindOf(zip(FILES))).toBe('archive');
  expect(await kindOf(zip(FILES).subarray(0, -30))).toBe('unknown');
});

test('the example is packed from its sources', () => {
  const packed = unpack(readFileSync('playlists/widget/clock.wgt'));
  expect(textsOf(packed)).toEqual(textsOf(Object.entries(filesIn('playlists/widget/clock'))));
});
