// From bytes to a document: encodings, mending, addresses and values.

import { describe, expect, test } from 'vitest';
import { resolveUrl } from '../../src/smil/media.ts';
import { loadingScreenOf, sourcesOf } from '../../src/smil/sources.ts';
import { CLIP_TIME, parseClockMs } from '../../src/smil/values/clock.ts';
import { bare, codesOf, img, play, read, w3c } from '../support/engine.js';

const firstOf = async (playlist, options) => (await read(playlist, options)).document.body.children[0];
const urlsOf = async (playlist, options) =>
  sourcesOf((await read(playlist, options)).document).map(({ source }) => source.url);

describe('clock values', () => {
  test.each([
    ['02:30:03', 9_003_000],
    ['50:00:10.25', 180_010_250],
    ['02:33', 153_000],
    ['00:10.5', 10_500],
    ['3.2h', 11_520_000],
    ['45min', 2_700_000],
    ['30s', 30_000],
    ['1.1', 1100],
    ['.5', 500],
    ['0.5ms', 0.5],
    ['00:61', undefined],
    ['5 s', undefined],
    ['-1s', undefined],
    ['1e3', undefined],
  ])('%s is %s ms', (text, ms) => expect(parseClockMs(text)).toBe(ms));

  test.each([
    ['npt=1:02.5', { ms: 62_500 }],
    ['7s', { ms: 7000 }],
    ['smpte-25=00:00:02:05', { ms: 2200 }],
    ['smpte-25=00:00:00:01.50', { ms: 60 }],
    ['smpte=00:00:01:00', { ms: 1001 }],
    ['smpte-30-drop=00:01:00:02', { ms: 60_060 }],
    ['smpte=00:10:00', { ms: 599_999.4 }],
    ['marker=#song', { marker: 'song' }],
    ['smpte-25=00:00:00:25', undefined],
  ])('the clip time %s is %j', (text, value) => expect(CLIP_TIME.parse(text)).toEqual(value));

  test.each([
    ['1,5s', 1500],
    ['5 S', 5000],
    ['INDEFINITE', Infinity],
    ['1,500s', undefined],
    ['1 5s', undefined],
    ['soon', undefined],
  ])('dur="%s" is read as %s, with a warning', async (text, dur) => {
    const { document, diagnostics } = await read(w3c(img('a', `dur="${text}"`)));
    expect(document.body.children[0].timing.dur).toBe(dur);
    expect(diagnostics).toMatchObject([{ severity: 'warning', code: 'bad-value' }]);
  });
});

describe('encodings', () => {
  const text = (declaration = '') => `${declaration}<smil><body><img src="café €.png" dur="1s"/></body></smil>`;
  const windows1252 = (source) => Buffer.from(source.replace('€', '\x80'), 'latin1');

  test.each([
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text()}`), []],
    ['UTF-16LE', Buffer.from(`\ufeff${text('<?xml version="1.0" encoding="UTF-16"?>')}`, 'utf16le'), []],
    ['UTF-16BE without a mark', Buffer.from(text(), 'utf16le').swap16(), []],
    ['declared Windows-1252', windows1252(text('<?xml version="1.0" encoding="windows-1252"?>')), []],
    ['undeclared Windows-1252', windows1252(text()), ['bad-encoding']],
  ])('%s', async (_, bytes, codes) => {
    expect((await firstOf(bytes)).source.src).toBe('café €.png');
    expect(await codesOf(bytes)).toEqual(codes);
  });
});

describe('damage with one meaning is mended, with a located warning', () => {
  test.each([
    ['a raw &', '<smil><body>\n  <img src="a.png?x=1&y=2&amp;z" dur="1s"/></body></smil>', 2, 22, 'a.png?x=1&y=2&z'],
    ['a raw <', '<smil><body>\r\n<img src="a<b.png" dur="1s"/></body></smil>', 2, 12, 'a<b.png'],
    ['a comment in a tag', '<smil><body><img <!-- a "b\n > --> src="a.png" dur="1s"/></body></smil>', 1, 18, 'a.png'],
    [
      'a late declaration',
      '<!-- x -->\n<?xml version="1.0"?><smil><body><img src="a.png" dur="1"/></body></smil>',
      2,
      1,
      'a.png',
    ],
    ['an unbound prefix', '<smil><body><img rn:x="1" src="a.png" dur="1s"/></body></smil>', 1, 13, 'a.png'],
    ['capitals', '<smil><body><img SRC="a.png" dur="1s"/></body></smil>', 1, 18, 'a.png'],
    ['a body by itself', '<body><img src="a.png" dur="1s"/></body>', 1, 1, 'a.png'],
  ])('%s', async (_, playlist, line, column, src) => {
    const { document, diagnostics } = await read(playlist);
    expect(diagnostics).toMatchObject([{ severity: 'warning', code: 'mended-xml', line, column }]);
    expect(document.body.children[0].source.src).toBe(src);
  });
});

describe('what cannot be read is an error that names its cause and place', () => {
  const nested = `<smil><body>${'<seq>'.repeat(300)}${'</seq>'.repeat(300)}</body></smil>`;
  const bomb = `<!DOCTYPE smil [<!ENTITY a "${'x'.repeat(100_000)}">]><smil title="${'&a;'.repeat(200)}"/>`;

  test.each(
    [
      ['', 'empty-file', 1, /empty/],
      ['Not found', 'not-smil', 1, /not XML/],
      ['<!DOCTYPE html><html><body><p>Log in</body>', 'not-smil', 1, /web page/],
      ['\n<rss/>', 'not-smil', 2, /not <rss>/],
      ['<smil xmlns="urn:other"/>', 'not-smil', 1, /namespace/],
      ['<smil>\n<body>\n<img src="a.png"/>', 'bad-xml', 3, /ends inside <body> from line 2.*cut off/],
      ['<smil><body>\n<img src="a.p', 'bad-xml', 2, /cut off/],
      ['<smil><body>\n<seq>\n</body></smil>', 'bad-xml', 2, /<seq> from line 2 is not closed/],
      [
        '<smil><body>\n<img src="a.png/>\n<img src="b.png"/></body></smil>',
        'bad-xml',
        2,
        /value of src from line 2 is not closed/,
      ],
      ['<smil><body>\n<img dur="1" dur="2"/></body></smil>', 'bad-xml', 2, /duplicate attribute/],
      ['<?xml version="1.0" encoding="klingon"?><smil/>', 'bad-encoding', 1, /klingon/],
      [nested, 'too-deep', 1, /256/],
      [bomb, 'bad-xml', 1, /Entities expand/],
    ].map((row, index) => [index, ...row]),
  )('case %i', async (_, playlist, code, line, message) => {
    const { document, diagnostics } = await read(playlist);
    expect(document).toBeUndefined();
    expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([
      { severity: 'error', code, line, column: expect.any(Number), message: expect.stringMatching(message) },
    ]);
  });
});

describe('a bad attribute gives a located warning', () => {
  test.each([
    ['region="nowhere"', 'unknown-region'],
    ['transIn="nothing"', 'unknown-transition'],
    ['fit="None"', 'bad-value'],
    ['repeatCount="-1"', 'bad-value'],
    ['repeatCount="1e99"', 'enormous-count'],
    ['begin="1s;?"', 'bad-value'],
    ['begin="wallclock(2027-02-29T09:00)"', 'bad-wallclock'],
    ['begin="2027-01-01T09:00"', 'bad-wallclock'],
    ['begin="wallclock(03/04/2027)"', 'bad-wallclock'],
    ['begin="wallclock(R/2027-01-01/PT0S)"', 'zero-period'],
    ['expr="1 +"', 'bad-expr'],
    ['expr="false() and nonsense()"', 'bad-expr'],
    ['min="9s" max="1s"', 'bad-value'],
    ['durr="1s"', 'ignored-attribute'],
    ['erase="sometimes"', 'bad-value'],
  ])('%s', async (attribute, code) => {
    const { diagnostics } = await read(w3c(`<par>\n<img src="a.png" dur="1s"\n    ${attribute}/></par>`));
    expect(diagnostics).toMatchObject([{ severity: 'warning', code, line: 3, column: 5 }]);
  });

  test.each([
    ['begin="ghost.end"', 'unknown-id'],
    ['begin="a.wiggleEvent"', 'unknown-event'],
    ['begin="a.marker(x)"', 'unknown-marker'],
  ])('%s, and that time never comes', async (attribute, code) => {
    const playlist = w3c(`<par>${img('a', 'dur="1s"')}\n${img('b', `dur="1s" ${attribute}`)}</par>`);
    expect((await read(playlist)).diagnostics).toMatchObject([{ code, line: 2 }]);
    expect(await play(playlist)).toEqual({ a: '0-1' });
  });

  test('an empty value is simply not set', async () => {
    expect(await codesOf(bare(img('a', 'fit="" transIn="" begin="0s;" dur="1s"')))).toEqual([]);
  });
});

describe('names and addresses', () => {
  test.each([
    'http://www.w3.org/TR/REC-smil',
    'http://www.w3.org/2001/SMIL20/Language',
    'http://www.w3.org/2005/SMIL21/Mobile',
    'http://www.w3.org/ns/SMIL',
  ])('%s is SMIL, with or without a prefix', async (namespace) => {
    const playlist = `<s:smil xmlns:s="${namespace}" xmlns:x="urn:x"><s:body><x:img/><s:img src="a.png"/></s:body></s:smil>`;
    const { document, diagnostics } = await read(playlist);
    expect([document.dialect, document.body.children.length, diagnostics]).toEqual(['w3c', 1, []]);
  });

  test('xml:id goes before id, and the newer spelling before the hyphenated one', async () => {
    const element = await firstOf(
      w3c('<video id="x" xml:id="y" src="v" clip-begin="5s" clipBegin="9s" clip-end="12s"/>'),
    );
    expect(element).toMatchObject({ id: 'y', clipBegin: { ms: 9000 }, clipEnd: { ms: 12_000 } });
  });

  test('addresses are resolved against each xml:base in turn', async () => {
    const body = String.raw`<img src="../a b.png?v=1#x"/><seq xml:base="/x/"><a xml:base="y/"><img src="z\c.png"/></a></seq>`;
    expect(await urlsOf(w3c(body))).toEqual(['http://localhost/a%20b.png?v=1', 'http://localhost/x/y/z/c.png']);
    expect(await urlsOf(bare('<img src="a.png"/>', '<meta name="base" content="/old/"/>'))).toEqual([
      'http://localhost/old/a.png',
    ]);
  });

  test('entities of the DOCTYPE are expanded', async () => {
    const doctype = '<!DOCTYPE smil [<!ENTITY dir "pics/"><!ENTITY secret SYSTEM "secret.txt">]>';
    expect((await firstOf(`${doctype}<smil><body><img src="&dir;a.png"/></body></smil>`)).source.src).toBe(
      'pics/a.png',
    );
  });

  test.each([
    ['<ref src="a" type="video/mp4"/>', 'video'],
    ['<ref src="a.JPG?x=y.mp3"/>', 'image'],
    ['<text src="data:,hello"/>', 'text'],
    ['<text src="http://localhost/"/>', 'page'],
    ['<audio src="a.mp4"/>', 'audio'],
  ])('%s is %s', async (element, kind) => expect((await firstOf(w3c(element))).kind).toBe(kind));

  test('each file is listed once, and a loading screen apart', async () => {
    const waiting = '<seq end="__prefetchEnd.endEvent"><video src="wait.mp4"/></seq>';
    const { document } = await read(
      bare(`<par>${waiting}<prefetch src="a.png"/><prefetch src="b"/>${img('a')}${img('a')}</par>`),
    );
    expect(sourcesOf(document).map(({ source, kind }) => `${source.src} ${kind}`)).toEqual([
      'wait.mp4 video',
      'a.png image',
      'b prefetch',
    ]);
    expect(loadingScreenOf(document).map(({ src }) => src)).toEqual(['wait.mp4']);
  });
});

describe('content control', () => {
  const head = '<customAttributes><customTest id="on" defaultState="true"/><customTest id="off"/></customAttributes>';
  const choice = (test) => w3c(`<switch>${img('a', test)}${img('b')}</switch>`, head);

  test.each([
    ['customTest="on"', {}, 'a'],
    ['customTest="on+off"', {}, 'b'],
    ['systemLanguage="fr, de-AT"', { languages: ['de'] }, 'a'],
    ['system-language="de"', { languages: ['de-CH', 'de'] }, 'a'],
    ['systemLanguage="de"', {}, 'b'],
    ['systemScreenSize="1920X1080"', { screenWidth: 1080, screenHeight: 1920 }, 'a'],
    ['system-screen-size="1920X1080"', {}, 'b'],
    ['system-captions="on"', {}, 'b'],
    ['system-bitrate="56000"', {}, 'a'],
  ])('%s in %j picks %s', async (attribute, environment, id) => {
    expect((await firstOf(choice(attribute), { environment })).id).toBe(id);
  });

  test('every branch can be kept, to find all files', async () => {
    expect(await urlsOf(choice('customTest="off"'), { environment: 'any' })).toHaveLength(2);
  });

  test("IAdea's request for HTML does not drop the body", async () => {
    expect(
      (await firstOf(`<smil><body systemComponent="http://www.w3.org/1999/xhtml">${img('a')}</body></smil>`)).id,
    ).toBe('a');
  });

  test('a layout in another language makes way for the next', async () => {
    const layouts = '<switch><layout type="text/css"/><layout><root-layout width="7" height="5"/></layout></switch>';
    expect((await read(w3c(img('a'), layouts))).document.layout.widthPx).toBe(7);
  });
});

test('an address resolves as in a browser, whatever the base before it was', () => {
  const bases = ['http://a.test/x/y.smil?q=/z#f', 'https://b.test', 'file:///C:/a%20b/', 'http://a.test/x/'];
  for (const reference of ['a.png', 'm/1/a-b_c.d.png', 'm/../a', 'm/./a', 'm//a', 'a b', 'é', 'c:a', '/a', 'a?b']) {
    expect(bases.map((base) => resolveUrl(reference, base))).toEqual(
      bases.map((base) => new URL(reference, base).href),
    );
  }
  expect(resolveUrl('a.png', 'data:,')).toBeUndefined();
});
