import type { FileFacts } from './facts.ts';

/** Matches an `<svg` that is preceded only by a declaration and a DOCTYPE, and so not an icon inside a web page. */
const ROOT = /^(?:[^<]|<[?!](?!doctype html))*<svg(?=[\s>])([^>]*)/i;

/** CSS Values, "Absolute lengths". An `em` is the browser's default font size. */
const PX_PER_UNIT = new Map(
  Object.entries({ '': 1, px: 1, pt: 96 / 72, pc: 16, in: 96, cm: 96 / 2.54, mm: 96 / 25.4, em: 16 }),
);

/**
 * Reads an SVG's size, unrounded, since a `viewBox` may be as small as 1.6 by 0.9. Returns undefined for anything but
 * SVG.
 */
export function probeSvg(head: string): FileFacts | undefined {
  const attributes = ROOT.exec(head.replace(/<!--.*?-->/gs, ''))?.[1];
  if (attributes === undefined) return undefined;
  const read = (name: string) => new RegExp(`\\s${name}\\s*=\\s*["']([^"']*)`).exec(attributes)?.[1]?.trim() ?? '';

  const [, , boxWidth = 0, boxHeight = 0] = read('viewBox')
    .split(/[\s,]+/)
    .map(Number);
  const [statedWidth, statedHeight] = [pixelsOf(read('width')), pixelsOf(read('height'))];
  const width = statedWidth ?? (statedHeight ? (statedHeight * boxWidth) / boxHeight : boxWidth);
  const height = statedHeight ?? (statedWidth ? (statedWidth * boxHeight) / boxWidth : boxHeight);

  // An SVG need not have a size of its own.
  const hasSize = [width, height].every((side) => side > 0 && Number.isFinite(side));
  return { kind: 'image', mimeType: 'image/svg+xml', ...(hasSize && { width, height }) };
}

/** Converts a length to pixels. Returns undefined for a percentage, which says nothing about the picture's own size. */
function pixelsOf(length: string): number | undefined {
  return Number.parseFloat(length) * (PX_PER_UNIT.get(length.replace(/^.*[\d.]/, '')) ?? 0) || undefined;
}
