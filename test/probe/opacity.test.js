import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { isOpaqueImage } from '../../src/probe/opacity.ts';
import { fixture, png } from '../fixtures/media.js';

const rgb = PNG.sync.write(PNG.sync.read(png([255, 0, 0])), { colorType: 2 });
const HEADER_BYTES = 33;
const keyed = Buffer.concat([rgb.subarray(0, HEADER_BYTES), Buffer.from('\0\0\0\0tRNS'), rgb.subarray(HEADER_BYTES)]);
const webp = (chunk, flagsAt, flags) => Buffer.from(`RIFF....WEBP${chunk}`.padEnd(flagsAt, '\0') + flags, 'latin1');

test.each([
  ['a JPEG', fixture('halves.jpg'), 'jpeg', true],
  ['a PNG without alpha', rgb, 'png', true],
  ['a PNG with alpha', png([255, 0, 0]), 'png', false],
  ['a PNG with a transparent colour', keyed, 'png', false],
  ['a lossy WebP', webp('VP8 ', 20, '\x10'), 'webp', true],
  ['an extended WebP without alpha', webp('VP8X', 20, '\x28'), 'webp', true],
  ['an extended WebP with alpha', webp('VP8X', 20, '\x10'), 'webp', false],
  ['a lossless WebP with alpha', webp('VP8L', 24, '\x10'), 'webp', false],
  ['a GIF', fixture('halves.gif'), 'gif', false],
])('whether %s is certainly opaque', async (_, bytes, format, expected) => {
  expect(await isOpaqueImage(new Blob([bytes]), `image/${format}`)).toBe(expected);
});
