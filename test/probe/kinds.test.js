import { describe, expect, test } from 'vitest';
import { readAnimation } from '../../src/probe/animation/animation.ts';
import { readCaptions } from '../../src/probe/captions.ts';
import { whyUnplayable } from '../../src/probe/corruption.ts';
import { manifestDurationMs, manifestReferences } from '../../src/probe/manifest-parser.ts';
import { probe } from '../../src/probe/probe.ts';
import { fixture, fontFile } from '../fixtures/media.js';

const factsOf = (bytes, contentType) => probe(new Blob([bytes]), contentType);

describe.each(['gif', 'png', 'webp'])('an animated %s', (format) => {
  const reelOf = (name) => readAnimation(new Blob([fixture(`${name}.${format}`)]), `image/${format}`);

  test('has the length of one play', async () => {
    const expected = { kind: 'image', width: 160, height: 90, isAnimated: true, durationMs: 3000 };
    expect(await factsOf(fixture(`lights.${format}`))).toEqual({ ...expected, mimeType: `image/${format}` });
  });

  test('says how often it plays', async () => {
    expect([(await reelOf('lights')).plays, (await reelOf('blot')).plays]).toEqual([Infinity, 2]);
  });

  test('comes apart into stills of the size of its frames', async () => {
    const { frames } = await reelOf('blot');
    expect(frames).toHaveLength(10);
    for (const { encodeAsStill, width, height } of frames) {
      expect(await probe(new Blob(encodeAsStill()))).toEqual({
        kind: 'image',
        mimeType: `image/${format}`,
        width,
        height,
      });
    }
  });

  test('is unknown when it is cut off', async () => {
    expect(await factsOf(fixture(`blot.${format}`).subarray(0, -25))).toEqual({ kind: 'unknown' });
  });
});

describe('captions', () => {
  const SRT = '1\r\n00:00:01,000 --> 00:00:09,5\r\nCafé\r\nopen\r\n2\r\n00:00:02,000 --> 00:00:03,000 X1:4\r\n7\r\n';

  test('last until the latest end', async () => {
    expect(await factsOf(SRT)).toMatchObject({ mimeType: 'application/x-subrip', durationMs: 9500 });
  });

  test.each([
    ['UTF-8', Buffer.from(`\uFEFF${SRT}`)],
    ['UTF-16', Buffer.from(`\uFEFF${SRT}`, 'utf16le')],
    ['Windows-1252', Buffer.from(SRT, 'latin1')],
  ])('are read from SRT in %s, though an empty line is missing', async (_encoding, bytes) => {
    expect(await readCaptions(new Blob([bytes]))).toMatchObject([
      { beginMs: 1000, endMs: 9500, text: 'Café\nopen' },
      { beginMs: 2000, endMs: 3000, text: '7' },
    ]);
  });

  test('are read from WebVTT, without its notes and styles', async () => {
    const text = 'WEBVTT\n\nSTYLE\n::cue { color: red }\n\nNOTE a\n\nhi\n01:02.500 --> 1:00:00.000 line:0\nHello';
    expect(await readCaptions(new Blob([text]))).toEqual([
      { id: 'hi', beginMs: 62_500, endMs: 3_600_000, text: 'Hello' },
    ]);
  });
});

describe('an HLS manifest', () => {
  test('has a length only if it is finished', async () => {
    const text = String(fixture('stream/index.m3u8'));
    expect(await factsOf(text)).toMatchObject({ kind: 'stream', durationMs: 6000 });
    expect(await factsOf(text.replace('#EXT-X-ENDLIST', ''))).not.toHaveProperty('durationMs');
  });

  test('has its length read though a space follows the colon', () => {
    expect(manifestDurationMs('#EXTM3U\n#EXTINF: 1.5,\na.ts\n#EXTINF:2,7\nb.ts\n#EXT-X-ENDLIST')).toBe(3500);
  });

  const referencesIn = (...lines) => manifestReferences(lines.join('\r\n'), 'https://example.org/a.m3u8?token=t');

  test('has each of its addresses found, and nothing else', () => {
    const found = referencesIn(
      '\uFEFF#EXTM3U',
      '#EXT-X-KEY:METHOD=AES-128,URI="key?a=1,2",IV=0x1',
      '#EXT-X-MAP:URI="init.mp4"',
      '# a URI="comment"',
      '',
      '#EXTINF:2,URI="title"',
      'a/1.ts',
    );
    expect(found.map(({ src, line, isManifest }) => [src, line, isManifest])).toEqual([
      ['key?a=1,2', 2, false],
      ['init.mp4', 3, false],
      ['a/1.ts', 7, false],
    ]);
  });

  test('names its variants and renditions as manifests, with its variables filled in', () => {
    const found = referencesIn(
      '#EXT-X-DEFINE:NAME="size",VALUE="hd"',
      '#EXT-X-DEFINE:QUERYPARAM="token"',
      '#EXT-X-MEDIA:TYPE=CLOSED-CAPTIONS,NAME="en"',
      '#EXT-X-SESSION-KEY:METHOD=AES-128,URI="key"',
      '#EXT-X-MEDIA:TYPE=AUDIO,URI="en"',
      '#EXT-X-STREAM-INF:BANDWIDTH=1',
      '{$size}?t={$token}{$other}',
      '#EXT-X-I-FRAME-STREAM-INF:URI="frames"',
    );
    expect(found.map(({ uri, isManifest }) => [uri, isManifest])).toEqual([
      ['key', false],
      ['en', true],
      ['hd?t=t{$other}', true],
      ['frames', true],
    ]);
  });
});

test.each([
  [fontFile(), undefined, 'font/woff2'],
  ['OTTO is in the building', 'text/plain', 'text/plain'],
  ['BMW open day, Saturday from ten until four', 'application/octet-stream', 'text/plain'],
  ['<b>Shown as written</b>', 'text/plain; charset=utf-8', 'text/plain'],
  ['Hello', 'text/html', undefined],
  ['<!doctype html>', 'application/octet-stream', undefined],
  ['#EXTM3U\nsong.mp3', undefined, undefined],
  ['<?xml version="1.0"?>\n<!-- <a> -->\n<smil><body/></smil>', 'text/html', 'application/smil+xml'],
])('the type of file %#, served as its server says', async (bytes, contentType, mimeType) => {
  expect((await factsOf(bytes, contentType)).mimeType).toBe(mimeType);
});

test.each(['minute.webm', 'short.mp4', 'blot.gif'])('%s is refused when it is cut off, as that', async (name) => {
  const blob = new Blob([fixture(name).subarray(0, -60)]);
  expect([await probe(blob), await whyUnplayable(blob)]).toEqual([{ kind: 'unknown' }, 'it is cut off or damaged']);
});

test('an MP4 whose index comes first is refused wherever it is cut off, but not for a tail of junk', async () => {
  const whole = fixture('index-first.mp4');
  const dataAt = whole.indexOf('mdat');
  for (const length of [dataAt - 4, dataAt + 100, whole.length - 1]) {
    expect(await factsOf(whole.subarray(0, length))).toEqual({ kind: 'unknown' });
  }
  for (const bytes of [whole, Buffer.concat([whole, Buffer.from('trailing junk of some editor')])]) {
    expect(await factsOf(bytes)).toMatchObject({ kind: 'video', durationMs: 1000 });
  }
});

test('a WebM that was recorded live states no size, and is whole', async () => {
  const bytes = fixture('minute.webm');
  bytes.set([1, 255, 255, 255, 255, 255, 255, 255], bytes.indexOf(Buffer.from('18538067', 'hex')) + 4);
  expect(await factsOf(bytes)).toMatchObject({ kind: 'video', durationMs: 60_000 });
});
