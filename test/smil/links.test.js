import { describe, expect, test } from 'vitest';
import { sourcesOf } from '../../src/smil/sources.ts';
import { codesOf, img, read, w3c } from '../support/engine.js';

const inA = (attributes) => w3c(`<a ${attributes}><par>${img('a', 'dur="5s"')}</par></a>`);
const withArea = (attributes) => w3c(`<img id="a" src="a.png" dur="5s">\n<area ${attributes}/></img>`);
const innermost = async (playlist) => (await read(playlist)).document.body.children[0].children[0];

describe('a link', () => {
  test.each([
    ['#a', { type: 'element', id: 'a', marker: undefined }],
    ['main.smil#%61', { type: 'element', id: 'a', marker: undefined }],
    [
      '../b.smil?v=1#x',
      { type: 'playlist', source: { src: '../b.smil?v=1#x', url: 'http://localhost/b.smil?v=1' }, id: 'x' },
    ],
    ['https://example.org/visit#hours', { type: 'address', url: 'https://example.org/visit#hours' }],
    ['placard:set?systemLanguage=de&amp;big=true', { type: 'settings', values: { systemLanguage: 'de', big: 'true' } }],
  ])('to %s is known to the media inside it', async (href, destination) => {
    expect(await codesOf(inA(`href="${href}"`))).toEqual([]);
    expect((await innermost(inA(`href="${href}"`))).link.destination).toEqual(destination);
  });

  test.each([
    'javascript:alert(1)',
    ' JaVa&#9;Script:x',
    'data:text/html,x',
    'file:///etc/x.smil',
    'placard:quit',
    'http://',
    '#',
    '',
  ])('to "%s" is refused', async (href) => {
    expect(await codesOf(inA(`href="${href}"`))).toEqual(['bad-url']);
    expect((await innermost(inA(`href="${href}"`))).link).toBeUndefined();
  });

  test.each([
    [
      '',
      { show: 'replace', sourcePlaystate: 'pause', destinationPlaystate: 'play', sourceLevel: 1, isExternal: false },
    ],
    ['sourcePlaystate="play"', { sourcePlaystate: 'pause' }],
    ['show="new"', { show: 'new', sourcePlaystate: 'play' }],
    ['show="new" sourcePlaystate="stop"', { sourcePlaystate: 'stop' }],
    ['show="pause" sourcePlaystate="play"', { show: 'new', sourcePlaystate: 'pause' }],
    ['target="window" show="replace"', { show: 'new', target: 'window' }],
    [
      'sourceLevel="20%" destinationLevel="50%" external="true"',
      { sourceLevel: 0.2, destinationLevel: 0.5, isExternal: true },
    ],
    ['accesskey="k" tabindex="2" alt="Go"', { accesskey: 'k', tabIndex: 2, alt: 'Go' }],
  ])('reads %s', async (attributes, expected) => {
    expect((await innermost(inA(`href="b.smil" ${attributes}`))).link).toMatchObject(expected);
  });

  test.each([
    ['href="#nobody"', 'unknown-id'],
    ['href="#a.marker(two)"', 'unknown-marker'],
    ['href="placard:set?systemCaptions=maybe"', 'bad-value'],
  ])('with %s is reported at its href', async (href, code) => {
    const { diagnostics } = await read(withArea(`alt="x" ${href}`));
    expect(diagnostics).toMatchObject([{ code, line: 2, column: 15 }]);
  });

  test.each(['', 'target="side"'])('to a playlist makes that a source: %s', async (target) => {
    const { document } = await read(
      w3c(`<a href="b.smil" ${target}>${img('a', 'dur="5s"')}</a>`, '<layout><region id="side"/></layout>'),
    );
    expect(sourcesOf(document).filter(({ kind }) => kind === 'playlist')).toMatchObject([
      { source: { src: 'b.smil' } },
    ]);
  });
});

describe('an area', () => {
  const lengths = ({ coords }) => coords.map(({ value, unit }) => value + unit).join(' ');

  test.each([
    ['', 'default', ''],
    ['coords="0%, 0%, 50%,100"', 'rect', '0% 0% 50% 100px'],
    ['shape="circle" coords="50 50 10%"', 'circle', '50px 50px 10%'],
    ['shape="polygon" coords="0,0,9,0,0,9"', 'poly', '0px 0px 9px 0px 0px 9px'],
  ])('with %s is a %s', async (attributes, shape, coords) => {
    const { area } = await innermost(withArea(attributes));
    expect([area.shape, lengths(area)]).toEqual([shape, coords]);
  });

  test.each([
    'coords="1,2,3"',
    'coords="1,2,3,x,4"',
    'coords="1,2,-3" shape="circle"',
    'coords="1,2,3,4,5,6,7" shape="poly"',
  ])('with %s is reported, and takes no input', async (attributes) => {
    expect((await read(withArea(attributes))).diagnostics).toMatchObject([{ code: 'bad-value', line: 2, column: 7 }]);
    expect((await innermost(withArea(attributes))).area).toBeUndefined();
  });
});

test('a medium keeps what describes it', async () => {
  const playlist = w3c(
    `<par>${img('a', 'dur="5s" alt="A cup" title="Cup" longdesc="cup.html" readIndex="2" tabindex="1"')}</par>`,
  );
  expect(await codesOf(playlist)).toEqual([]);
  expect(await innermost(playlist)).toMatchObject({
    description: { alt: 'A cup', title: 'Cup', longdesc: 'cup.html', readIndex: 2 },
    tabIndex: 1,
  });
});

test.each([
  ['Pagedwn', 'PageDown'],
  ['escpae', 'Escape'],
  ['pagedown', undefined],
  ['esc', undefined],
  ['F13', undefined],
  ['AUDIENCE', undefined],
])('the key %s is taken for a slip of %s, in a link and in a time', async (key, meant) => {
  const expected = meant ? [{ code: 'unknown-event', line: 2, message: expect.stringContaining(`"${meant}"?`) }] : [];
  for (const attribute of [`accesskey="${key}"`, `begin="accesskey(${key})+1s"`]) {
    expect((await read(withArea(`href="#a" ${attribute}`))).diagnostics).toMatchObject(expected);
  }
});

test('a script in place of a medium is reported, as one in a link is', async () => {
  expect(await codesOf(w3c('<img src=" JavaScript:go()" dur="1s"/>'))).toEqual(['bad-url']);
});
