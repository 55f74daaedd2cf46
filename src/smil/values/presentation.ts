// Lengths, colours, alignments and sound levels.

import { colord, extend } from 'colord';
import names from 'colord/plugins/names';
import { keywords, type Syntax } from '../attributes.ts';
import type { Alignment, Color, Length } from '../document.ts';

extend([names]);

export const LENGTH: Syntax<Length> = {
  expected: 'a length such as 200, 200px or 25%',
  parse(text) {
    const [, value, unit] = /^([+-]?(?:\d+\.?\d*|\.\d+))(px|%)?$/.exec(text) ?? [];
    return value === undefined ? undefined : { value: Number(value), unit: unit === '%' ? '%' : 'px' };
  },
};

/** CSS2's system colours. A screen has no desktop to ask, so these are those of a plain light one. */
const SYSTEM_COLORS = new Map(
  Object.entries({
    black: 'ButtonText CaptionText InfoText MenuText ThreeDDarkShadow WindowFrame WindowText',
    white: 'AppWorkspace Background ButtonHighlight HighlightText Menu ThreeDHighlight Window',
    silver:
      'ActiveBorder ActiveCaption ButtonFace InactiveBorder InactiveCaption Scrollbar ThreeDFace ThreeDLightShadow',
    gray: 'ButtonShadow GrayText InactiveCaptionText ThreeDShadow',
    navy: 'Highlight',
    lightyellow: 'InfoBackground',
  }).flatMap(([color, list]) => list.split(' ').map((name) => [name.toLowerCase(), color])),
);

export const COLOR: Syntax<Color> = {
  expected: 'a colour such as #036, #003366, rgb(0,51,102) or navy',
  parse(text) {
    const color = colord(SYSTEM_COLORS.get(text.toLowerCase()) ?? text);
    if (!color.isValid()) return undefined;
    const { r, g, b, a } = color.toRgb();
    return { rgb: (r << 16) | (g << 8) | b, alpha: a };
  },
};

const ALIGNMENTS = 'topLeft topMid topRight midLeft center midRight bottomLeft bottomMid bottomRight'.split(' ');

export const ALIGNMENT: Syntax<Alignment> = {
  expected: `one of ${ALIGNMENTS.join(', ')}`,
  parse(text) {
    const index = ALIGNMENTS.findIndex((name) => name.toLowerCase() === text.toLowerCase());
    return index < 0 ? undefined : { x: (index % 3) / 2, y: Math.floor(index / 3) / 2 };
  },
};

const SENSITIVITIES = new Map(Object.entries({ opaque: 0, transparent: Infinity }));

/** Read as the least opacity at which a pixel responds to a touch. */
export const SENSITIVITY: Syntax<number> = {
  expected: 'opaque, transparent or a percentage such as 50%',
  parse: (text) => (/^(\d+\.?\d*|\.\d+)%$/.test(text) ? Number.parseFloat(text) / 100 : SENSITIVITIES.get(text)),
};

export const ERASE = keywords('whenDone', 'never');

const PANS = new Map(Object.entries({ left: -1, both: 0, right: 1 }));

export const SOUND_ALIGN: Syntax<number> = { expected: 'one of left, both, right', parse: (text) => PANS.get(text) };

/** Read as a factor. Servers leave out the `%`; SMIL 3.0 adds decibels. */
export const SOUND_LEVEL: Syntax<number> = {
  expected: 'a level such as 50% or -6dB',
  parse(text) {
    if (/^\d+(\.\d+)?%?$/.test(text)) return Number.parseFloat(text) / 100;
    return /^[+-]?\d+(\.\d+)?dB$/i.test(text) ? 10 ** (Number.parseFloat(text) / 20) : undefined;
  },
};
