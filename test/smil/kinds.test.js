import { expect, test } from 'vitest';
import { isFile, isMisread, sourcesOf } from '../../src/smil/sources.ts';
import { at, bare, play, read, timelineFor, w3c } from '../support/engine.js';

const usesOf = async (markup, factsOf) => sourcesOf((await read(w3c(markup), { factsOf })).document);

test.each([
  ['<ref src="get?id=3"/>', 'image/png', 'page', 'image'],
  ['<ref src="get?id=3"/>', 'audio/mpeg', 'page', 'audio'],
  ['<ref src="get?id=3"/>', 'application/zip', 'page', 'widget'],
  ['<ref src="get?id=3"/>', 'application/smil+xml', 'page', 'playlist'],
  ['<ref src="get?id=3"/>', 'application/vnd.apple.mpegurl', 'page', 'video'],
  ['<ref src="get?id=3"/>', undefined, 'page', 'page'],
  ['<text src="get?id=3"/>', 'text/plain', 'page', 'text'],
  ['<text src="get?id=3"/>', 'text/vtt', 'page', 'textstream'],
  ['<animation src="a.png"/>', 'video/webm', 'image', 'video'],
  ['<ref src="a.mp4" type="video/mp4"/>', 'image/png', 'video', 'image'],
  ['<ref src="a.txt"/>', 'image/png', 'text', 'image'],
  ['<ref src="a.png"/>', 'text/plain', 'image', 'image'],
  ['<ref src="a.svg" type="text/html"/>', 'image/svg+xml', 'page', 'page'],
  ['<text src="a.txt"/>', 'image/gif', 'text', 'text'],
  ['<audio src="a.png"/>', 'video/webm', 'audio', 'audio'],
  ['<textstream src="a.txt"/>', 'text/vtt', 'text', 'textstream'],
  ['<video src="a.smil"/>', 'video/mp4', 'playlist', 'video'],
])('%s with the bytes of %s is first a %s, and then a %s', async (markup, mimeType, first, second) => {
  const factsOf = () => ({ mimeType });
  const [before, after] = [await read(w3c(markup)), await read(w3c(markup), { factsOf })];
  expect([before, after].map(({ document }) => sourcesOf(document)[0].kind)).toEqual([first, second]);
  expect([before, after].map(({ document }) => isMisread(document, factsOf))).toEqual([first !== second, false]);
});

test.each([
  '<video src="live" isStream="false"/>',
  '<video src="live"><param name="stream" value="true"/></video>',
  '<audio src="live.m3u8?token=1"/>',
  '<ref src="live" type="application/x-mpegURL"/>',
  '<ref src="live" isStream="true"/>',
])('%s is a stream, and no file', async (markup) => {
  const [use] = await usesOf(markup);
  expect([use.kind, isFile(use)]).toEqual(['stream', false]);
});

test.each([
  '<text src="data:,a"><param name="font-file" value="f.woff2"/></text>',
  '<textstream src="data:,a"><param name="fontFace" value="f.woff2, serif"/></textstream>',
  '<ticker><param name="fontFile" value="f.woff2"/></ticker>',
])('%s names a font to store', async (markup) => {
  expect((await usesOf(markup)).filter(isFile).at(-1)).toMatchObject({
    kind: 'font',
    source: { url: 'http://localhost/lists/f.woff2' },
  });
});

test('a textstream lasts as long as its captions, also where a still would get 5 s', async () => {
  const playlist = bare('<textstream id="a" src="a.srt" clipBegin="1s"/>');
  expect(await play(playlist, { media: { 'a.srt': { durationMs: 8000 } } })).toEqual({ a: '0-7' });
});

test('an animated image whose repeats are stripped has a length, and repeats as SMIL says', async () => {
  const playlist = w3c('<img id="a" src="a.gif" mediaRepeat="strip" repeatCount="3"/><img id="b" src="b" dur="1s"/>');
  const facts = { isAnimated: true, durationMs: 2000 };
  expect(isMisread((await read(playlist)).document, () => facts)).toBe(true);
  const timeline = timelineFor((await read(playlist, { factsOf: () => facts })).document, {
    media: { 'a.gif': facts },
  });
  expect(at(timeline, 5500).a.mediaTimeMs).toBe(1500);
  expect(Object.keys(at(timeline, 6000))).toEqual(['b']);
});
