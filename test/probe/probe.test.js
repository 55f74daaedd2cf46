import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { probe } from '../../src/probe/probe.ts';
import { fixture, png, pngWithOrientation, turnedAvif, withOrientation, withSegment } from '../fixtures/media.js';

const factsOf = (bytes) => probe(new Blob([bytes]));

describe('images', () => {
  test.each([
    ['halves.jpg', 'image/jpeg'],
    ['halves.gif', 'image/gif'],
    ['halves.webp', 'image/webp'],
    ['halves.avif', 'image/avif'],
    ['halves.bmp', 'image/bmp'],
  ])('%s', async (name, mimeType) => {
    expect(await factsOf(fixture(name))).toEqual({ kind: 'image', mimeType, width: 32, height: 16 });
  });

  test('PNG', async () => {
    expect(await factsOf(png([0, 0, 0], 7, 3))).toEqual({ kind: 'image', mimeType: 'image/png', width: 7, height: 3 });
  });

  test.each([1, 2, 3, 4, 5, 6, 7, 8])('a JPEG in EXIF orientation %i has its upright size', async (orientation) => {
    const size = orientation < 5 ? { width: 32, height: 16 } : { width: 16, height: 32 };
    expect(await factsOf(withOrientation(fixture('halves.jpg'), orientation))).toMatchObject(size);
  });

  test.each([1, 2, 3, 4, 5, 6, 7, 8])('a PNG in EXIF orientation %i has its upright size', async (orientation) => {
    const size = orientation < 5 ? { width: 32, height: 18 } : { width: 18, height: 32 };
    expect(await factsOf(pngWithOrientation(png([0, 0, 0]), orientation))).toMatchObject(size);
  });

  test('a PNG whose EXIF is damaged is not turned', async () => {
    const image = pngWithOrientation(png([0, 0, 0]), 6);
    image.writeUInt32BE(0xffffff, image.indexOf('eXIf') + 8);
    expect(await factsOf(image)).toMatchObject({ width: 32, height: 18 });
  });

  test.each([0, 1, 2, 3])('an AVIF that is turned by %i quarters has its upright size', async (quarterTurns) => {
    const size = quarterTurns % 2 ? { width: 16, height: 32 } : { width: 32, height: 16 };
    expect(await factsOf(turnedAvif(quarterTurns))).toMatchObject(size);
  });

  test('a JPEG whose size comes after long metadata', async () => {
    let jpeg = fixture('halves.jpg');
    for (let count = 0; count < 5; count++) jpeg = withSegment(jpeg, 0xe2, Buffer.alloc(60_000));
    expect(await factsOf(jpeg)).toMatchObject({ width: 32, height: 16 });
  });

  test.each([
    ['<svg width="30" height="20"/>', { width: 30, height: 20 }],
    ['<?xml version="1.0"?><!-- a <b> --><svg viewBox="0 0 40 10"/>', { width: 40, height: 10 }],
    ['<svg xmlns="http://www.w3.org/2000/svg"/>', {}],
  ])('%s', async (text, size) => {
    expect(await factsOf(text)).toEqual({ kind: 'image', mimeType: 'image/svg+xml', ...size });
  });

  test('a login page with an inline icon is no image', async () => {
    expect(await factsOf('<!doctype html><body><svg width="9" height="9"></svg>')).toEqual({ kind: 'unknown' });
  });
});

describe('video and sound', () => {
  test.each([
    ['short.webm', { mimeType: 'video/webm', durationMs: 500 }],
    ['short.mp4', { mimeType: 'video/mp4', durationMs: 1000 }],
    ['minute.webm', { mimeType: 'video/webm', durationMs: 60_000 }],
    ['half-clear.webm', { mimeType: 'video/webm', durationMs: 2000, transparent: true }],
  ])('%s', async (name, facts) => {
    expect(await factsOf(fixture(name))).toEqual({
      kind: 'video',
      width: 160,
      height: 90,
      hasSound: false,
      transparent: false,
      ...facts,
    });
  });

  test.each(['fragments.mp4', 'edited.mp4', 'clusters.webm', 'tone.webm'])(
    '%s, whose timestamps begin at 15 minutes, lasts 3 s',
    async (name) => {
      const { durationMs, startsLate } = await factsOf(fixture(`late/${name}`));
      expect({ seconds: durationMs / 1000, startsLate }).toEqual({ seconds: expect.closeTo(3, 0), startsLate: true });
    },
  );

  test('a video with sound', async () => {
    expect(await factsOf(fixture('with-sound.webm'))).toMatchObject({ kind: 'video', hasSound: true });
  });

  test.each([
    ['tone.ogg', 'audio/ogg', 12_000],
    ['tone.mp3', 'audio/mpeg', 1000],
  ])('%s', async (name, mimeType, durationMs) => {
    const facts = await factsOf(fixture(name));
    expect(facts).toMatchObject({ kind: 'audio', mimeType });
    // Encoders pad sound to whole frames.
    expect(Math.abs(facts.durationMs - durationMs)).toBeLessThan(200);
  });

  test('little of a large file is read', async () => {
    const padding = Buffer.alloc(200_000_000);
    padding.writeUInt32BE(padding.length);
    padding.write('free', 4);
    let readBytes = 0;
    class CountingBlob extends Blob {
      slice(start, end) {
        const part = super.slice(start, end);
        const counter = () =>
          new TransformStream({
            transform(chunk, stream) {
              readBytes += chunk.length;
              stream.enqueue(chunk);
            },
          });
        const stream = () => Blob.prototype.stream.call(part).pipeThrough(counter());
        return Object.assign(part, { stream, arrayBuffer: () => new Response(stream()).arrayBuffer() });
      }
    }
    const chunks = Array.from({ length: 2000 }, (_, index) => padding.subarray(index * 1e5, (index + 1) * 1e5));

    expect(await probe(new CountingBlob([fixture('short.mp4'), ...chunks]))).toMatchObject({ durationMs: 1000 });
    expect(readBytes).toBeGreaterThan(0);
    expect(readBytes).toBeLessThan(5_000_000);
  });
});

test('chapters are named by identifier and by text', async () => {
  const text =
    '\uFEFFWEBVTT\r\n\r\nNOTE x\r\n\r\nintro\r\n00:01.500 --> 00:03.000\r\nWelcome\r\n\r\n01:00:02.000 --> 01:00:03.000\r\nEnd\r\n';
  expect(await factsOf(text)).toEqual({
    kind: 'chapters',
    mimeType: 'text/vtt',
    durationMs: 3_603_000,
    markersMs: { intro: 1500, Welcome: 1500, End: 3_602_000 },
  });
});

describe('bad input', () => {
  test.each(['', 'Not found', '\0'.repeat(5000)])('is unknown (%#)', async (text) => {
    expect(await factsOf(text)).toEqual({ kind: 'unknown' });
  });

  test('a cut-off and damaged file gets an answer', async () => {
    const names = ['halves.jpg', 'halves.avif', 'halves.webp', 'short.webm', 'short.mp4', 'tone.ogg', 'tone.mp3'];
    names.push('blot.gif', 'blot.png', 'blot.webp');
    const damage = fc.array(fc.tuple(fc.nat(600), fc.nat(255)), { maxLength: 4 });
    const property = fc.asyncProperty(fc.constantFrom(...names), fc.nat(3000), damage, async (name, length, edits) => {
      const bytes = fixture(name).subarray(0, length);
      for (const [index, value] of edits) bytes[index] = value;
      expect(['image', 'video', 'audio', 'unknown']).toContain((await factsOf(bytes)).kind);
    });
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

test.each([
  ['viewBox="0 0 1.6 0.9"', [1.6, 0.9]],
  ["stroke-width='9' width='100%' height='100%' viewBox='0,0,40,20'", [40, 20]],
  ['width="1in" height="36pt" viewBox="0 0 1 1"', [96, 48]],
  ['height="1e2" viewBox="0 0 2 1"', [200, 100]],
  ['width="10"', [undefined, undefined]],
])('the size of an SVG with %s', async (attributes, size) => {
  const { kind, width, height } = await probe(new Blob([`<svg ${attributes}/>`]));
  expect([kind, width, height]).toEqual(['image', ...size]);
});
