import { textOf } from '../probe/text.ts';
import type { Size, TextStyle } from '../scene/types.ts';
import { decodeError } from './errors.ts';
import type { Font } from './font.ts';
import { dataUrlOf, rasterise } from './image.ts';
import { type FileLoadContext, type Medium, onRelease } from './medium.ts';
import { cssColorOf, fontOf } from './text-css.ts';

const SVG = 'http://www.w3.org/2000/svg';
const DEFAULT_SIZE_PX = 32;
/** More than a screen can show legibly. Laying out a whole book would stall the picture. */
const MAX_BYTES = 128 * 1024;
const NOT_IN_XML = /[^\t\n\r\u0020-\uFFFD\u{10000}-\u{10FFFF}]/gu;
const ALIGN_CONTENT = { top: 'start', middle: 'safe center', bottom: 'safe end' };

/** Draws a text to a bitmap of this size in device pixels. */
export type Typesetter = (text: string, size: Size) => Promise<ImageBitmap>;

export async function loadText({ blob, released }: FileLoadContext, typeset: Typesetter, size: Size): Promise<Medium> {
  const text = await textOf(blob, MAX_BYTES);
  if (text === undefined) throw decodeError('it is not a text file. Save it as plain text in UTF-8');
  const source = await typeset(text, size);
  onRelease(released, () => source.close());
  return { surface: { source, isOpaque: false, released } };
}

/**
 * Returns a typesetter for plain text in a box of the layout. It draws through an SVG, so that the browser breaks,
 * shapes and orders the lines, which a canvas does not do.
 */
export async function typesetterOf(style: TextStyle, font: Font | undefined, box: Size): Promise<Typesetter> {
  // An SVG image cannot use the page's fonts or fetch its own, so the font is inlined.
  const rule = font ? `@font-face { font-family: ${font.face.family}; src: url(${await dataUrlOf(font.blob)}) }` : '';
  return (text, size) => {
    const markup = new XMLSerializer().serializeToString(svgOf(blockOf(text, style, font), box, size));
    const end = markup.lastIndexOf('</svg>');
    return rasterise(new Blob([markup.slice(0, end), `<style>${rule}</style></svg>`]), size);
  };
}

function blockOf(text: string, style: TextStyle, font: Font | undefined): HTMLElement {
  const { fontStyle, textAlign, verticalAlign, direction, textBackgroundColor } = style;
  const block = document.createElement('div');
  const lines = block.appendChild(document.createElement('span'));
  lines.textContent = text.replace(NOT_IN_XML, '').replace(/\r\n?/g, '\n').trimEnd();
  if (textBackgroundColor && lines.textContent) {
    Object.assign(lines.style, {
      background: cssColorOf(textBackgroundColor),
      padding: '0 0.3em',
      boxDecorationBreak: 'clone',
    });
  }
  Object.assign(block.style, {
    height: '100%',
    font: fontOf(fontStyle, fontStyle.sizePx ?? DEFAULT_SIZE_PX, font),
    color: cssColorOf(fontStyle.color),
    whiteSpace: 'pre-wrap',
    overflowWrap: 'anywhere',
    // Without this, lines would break differently at each size of screen.
    textRendering: 'geometricPrecision',
    textAlign,
    alignContent: ALIGN_CONTENT[verticalAlign],
    ...(direction === 'auto' ? { unicodeBidi: 'plaintext' } : { direction }),
  });
  return block;
}

function svgOf(content: HTMLElement, box: Size, size: Size): Element {
  const viewBox = `0 0 ${box.width} ${box.height}`;
  const holder = svgElement('foreignObject', { width: box.width, height: box.height }, content);
  return svgElement('svg', { width: size.width, height: size.height, viewBox, preserveAspectRatio: 'none' }, holder);
}

function svgElement(tag: string, attributes: Record<string, string | number>, child: Element): Element {
  const element = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(child);
  return element;
}
