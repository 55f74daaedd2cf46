import { expect, test } from 'vitest';
import { walk } from '../../src/smil/elements.ts';
import { codesOf, read, w3c } from '../support/engine.js';

async function mediaOf(markup) {
  const found = [];
  walk((await read(w3c(markup))).document.body, (element) => {
    if (element.type === 'media') found.push(element);
  });
  return found[0];
}

test("a ticker has signageOS's attributes and defaults", async () => {
  const { ticker } =
    await mediaOf(`<ticker dur="5s" fontName="Open Sans-Bold" linearGradient="rgb(255, 0, 0), blue 80%">
    <text> One\n two </text><text/><text>&lt;b></text></ticker>`);
  expect(ticker).toMatchObject({
    messages: ['One two', '<b>'],
    pxPerSecond: 100,
    gapPx: 100,
    fontStyle: { families: ['Open Sans'], weight: 700, sizePx: undefined },
    gradient: {
      degrees: 0,
      stops: [
        { color: { rgb: 0xff0000 }, offset: 0 },
        { color: { rgb: 0xff }, offset: 0.8 },
      ],
    },
  });
});

test.each([
  ['<text src="a.txt" dur="5s"><param name="font-size" value="20px"/></text>', []],
  ['<text src="a.txt" dur="5s"><param name="fontSize" value="huge"/></text>', ['bad-value']],
  ['<ticker dur="5s" velocity="-1" linearGradient="red"/>', ['bad-value', 'bad-value']],
  ['<ref src="a.html?file=b.zip" dur="5s"/>', []],
  ['<ref src="adapi:blankScreen" dur="5s"/>', []],
  ['<ref src="a.zip?x=1" dur="5s"/>', []],
  ['<ref src="a" type="application/widget" dur="5s"/>', []],
])('%s gives %j', async (markup, codes) => expect(await codesOf(w3c(markup))).toEqual(codes));

test.each(['data:,see a.png', 'data:;base64,QQ==', 'data:text/plain;charset=utf-8,a.mp4'])('%s is text', async (src) =>
  expect((await mediaOf(`<ref src="${src}"/>`)).kind).toBe('text'),
);
