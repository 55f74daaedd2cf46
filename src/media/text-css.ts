// Writes a playlist's fonts and colours as CSS.

import type { Color, FontStyle } from '../scene/types.ts';
import type { Font } from './font.ts';

const GENERIC_FAMILY = /^(serif|sans-serif|monospace|cursive|fantasy|system-ui)$/i;

/** The value of CSS's `font` property. */
export function fontOf({ families, weight, isItalic }: FontStyle, sizePx: number, font: Font | undefined): string {
  const names = [...(font ? [font.face.family] : []), ...families].map((name) =>
    GENERIC_FAMILY.test(name) ? name : JSON.stringify(name),
  );
  return `${isItalic ? 'italic' : 'normal'} ${weight} ${sizePx}px ${[...names, 'sans-serif'].join(', ')}`;
}

export function cssColorOf({ rgb, alpha }: Color): string {
  return `rgb(${rgb >> 16} ${(rgb >> 8) & 0xff} ${rgb & 0xff} / ${alpha})`;
}
