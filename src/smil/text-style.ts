// Reads how text looks: the `param`s of a text, and the attributes of signageOS's `ticker`.

import { type Attributes, keywords, numbers, type Syntax } from './attributes.ts';
import type { Color, Source } from './document.ts';
import { COLOR, LENGTH } from './values/presentation.ts';
import { looseName } from './xml/tree.ts';

export interface FontStyle {
  /** In the layout's pixels. If undefined, the kind of medium has a default. */
  readonly sizePx: number | undefined;
  readonly color: Color;
  /** A font file, which is preferred to the installed fonts. */
  readonly font: Source | undefined;
  /** Names of installed fonts, best first. */
  readonly families: readonly string[];
  readonly weight: number;
  readonly isItalic: boolean;
}

export interface TextStyle {
  readonly fontStyle: FontStyle;
  readonly textAlign: 'start' | 'end' | 'left' | 'right' | 'center' | 'justify';
  readonly verticalAlign: 'top' | 'middle' | 'bottom';
  /** `auto` lets each paragraph's first letter decide. */
  readonly direction: 'auto' | 'ltr' | 'rtl';
  /** Painted behind each line, as far as its letters reach. */
  readonly textBackgroundColor: Color | undefined;
}

export interface Ticker {
  readonly fontStyle: FontStyle;
  readonly messages: readonly string[];
  readonly pxPerSecond: number;
  readonly gapPx: number;
  /** Behind the letters. As in CSS, 0° runs upwards and 90° to the right. */
  readonly gradient: { readonly stops: readonly ColorStop[]; readonly degrees: number } | undefined;
}

export interface ColorStop {
  readonly color: Color;
  /** From 0 to 1. */
  readonly offset: number;
}

type Params = ReadonlyMap<string, string>;
/** Gives the value of a `param`. */
type ReadParam = <T>(name: string, syntax: Syntax<T>) => T | undefined;
type FileAt = (src: string) => Source;

const WHITE: Color = { rgb: 0xffffff, alpha: 1 };
const WEIGHTS = { normal: 400, bold: 700 };
const MAX_PX = 10_000;
const TICKER_PX_PER_SECOND = 100;
const TICKER_GAP_PX = 100;

const pixels = (least: number): Syntax<number> => ({
  expected: `a number of pixels from ${least} to ${MAX_PX}`,
  parse(text) {
    const length = LENGTH.parse(text);
    return length?.unit === 'px' && length.value >= least && length.value <= MAX_PX ? length.value : undefined;
  },
});

const WEIGHT: Syntax<number> = {
  expected: 'normal, bold, or a number from 100 to 900',
  parse(text) {
    if (text === 'normal' || text === 'bold') return WEIGHTS[text];
    return /^[1-9]00$/.test(text) ? Number(text) : undefined;
  },
};

const FAMILIES: Syntax<string[]> = {
  expected: 'names of fonts',
  parse: (text) => text.split(',').flatMap((name) => name.replace(/["'\\]/g, '').trim() || []),
};

const ADDRESS: Syntax<string> = { expected: 'the address of a font file', parse: (text) => text };
const FONT_FILE_NAME = /\.(woff2?|[ot]tf)(\?|$)/i;

const STOPS: Syntax<ColorStop[]> = {
  expected: 'two or more colours such as "red 0%, #036 100%"',
  parse(text) {
    // The commas within `rgb(…)` do not separate stops.
    const written = text.split(/,(?![^(]*\))/);
    const stops = written.flatMap((stop, index) => {
      const [, name = '', percent] = /^(.*?)(?:\s(\d+(?:\.\d+)?)%)?$/.exec(stop.trim()) ?? [];
      const color = COLOR.parse(name.trim());
      return color
        ? { color, offset: percent ? Math.min(1, Number(percent) / 100) : index / (written.length - 1) }
        : [];
    });
    return stops.length > 1 && stops.length === written.length ? stops : undefined;
  },
};

const DEGREES = numbers('a number of degrees', () => true);

export function readTextStyle(attributes: Attributes, kind: string, params: Params, fileAt: FileAt): TextStyle {
  const read = paramReader(attributes, params);
  const isCaption = kind === 'textstream';
  const textAlign = read('textAlign', keywords('start', 'end', 'left', 'right', 'center', 'justify'));
  return {
    fontStyle: {
      sizePx: read('fontSize', pixels(1)),
      color: read('fontColor', COLOR) ?? read('color', COLOR) ?? WHITE,
      ...fontsOf(read('fontFace', FAMILIES) ?? read('fontFamily', FAMILIES) ?? [], read, fileAt),
      weight: read('fontWeight', WEIGHT) ?? WEIGHTS.normal,
      isItalic: read('fontStyle', keywords('normal', 'italic')) === 'italic',
    },
    textAlign: textAlign ?? (isCaption ? 'center' : 'start'),
    verticalAlign: read('verticalAlign', keywords('top', 'middle', 'bottom')) ?? (isCaption ? 'bottom' : 'top'),
    direction: read('direction', keywords('auto', 'ltr', 'rtl')) ?? 'auto',
    textBackgroundColor: read('textBackgroundColor', COLOR),
  };
}

export function readTicker(attributes: Attributes, params: Params, fileAt: FileAt): Ticker {
  const fontName = attributes.text('fontName') ?? '';
  const family = fontName.replace(/-Bold$/i, '');
  const stops = attributes.read('linearGradient', STOPS);
  return {
    fontStyle: {
      sizePx: attributes.read('fontSize', pixels(1)),
      color: attributes.read('fontColor', COLOR) ?? WHITE,
      ...fontsOf(FAMILIES.parse(family) ?? [], paramReader(attributes, params), fileAt),
      weight: family === fontName ? WEIGHTS.normal : WEIGHTS.bold,
      isItalic: false,
    },
    messages: attributes.element.children
      .filter(({ name }) => name === 'text')
      .flatMap(({ text }) => text.replace(/[ \t\r\n]+/g, ' ').trim() || []),
    pxPerSecond: attributes.read('velocity', pixels(1)) ?? TICKER_PX_PER_SECOND,
    gapPx: attributes.read('indentation', pixels(0)) ?? TICKER_GAP_PX,
    gradient: stops && { stops, degrees: attributes.read('linearGradientAngle', DEGREES) ?? 0 },
  };
}

function paramReader(attributes: Attributes, params: Params): ReadParam {
  const values = new Map([...params].map(([name, value]) => [looseName(name), value.trim()]));
  return (name, syntax) => {
    const text = values.get(looseName(name));
    const value = text ? attributes.parse(name, text, syntax) : undefined;
    if (text && value === undefined) {
      attributes.warn('bad-value', `The param ${name}="${text}" is ignored: expected ${syntax.expected}.`);
    }
    return value;
  };
}

/** The font file may be given as `fontFile`, or among the names of fonts. */
function fontsOf(names: readonly string[], read: ReadParam, fileAt: FileAt): Pick<FontStyle, 'font' | 'families'> {
  const src = read('fontFile', ADDRESS) ?? names.find((name) => FONT_FILE_NAME.test(name));
  return { font: src ? fileAt(src) : undefined, families: names.filter((name) => !FONT_FILE_NAME.test(name)) };
}
