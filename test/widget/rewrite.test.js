import { expect, test } from 'vitest';
import { referencesInPage } from '../../src/server/page-references.ts';
import { frameUrlOf, pathIn, queryOf } from '../../src/widget/protocol.ts';
import { rewriteCss, rewriteScript, rewriteSrcset } from '../../src/widget/rewrite.ts';
import { rewriteWrittenMarkup } from '../../src/widget/written-markup.ts';

const mark = (reference) => (reference.startsWith('data:') ? reference : `[${reference}]`);

test.each([
  ['a { b: URL( c.png ) }', 'a { b: URL( "[c.png]" ) }'],
  [`a { b: url('c (1).png'), url("d") }`, 'a { b: url("[c (1).png]"), url("[d]") }'],
  ['a { b: url(c\\ d.png) }', 'a { b: url("[c d.png]") }'],
  [`@import'a.css' print; @import url(b.css);`, '@import"[a.css]" print; @import url("[b.css]");'],
  ['/* url(a) */ a { content: "url(b)"; c: url(data:,d); e: url("") }', undefined],
])('CSS: %s', (css, expected = css) => expect(rewriteCss(css, mark)).toBe(expected));

test('srcset', () => expect(rewriteSrcset('a.png, b,c.png 2x,d 9w', mark)).toBe('[a.png], [b,c.png] 2x,[d] 9w'));

test.each([
  [
    `<script src=a.js></script><img alt="" src='b'><a href="c">`,
    '<script src="[a.js]"></script><img alt="" src="[b]"><a href="c">',
  ],
  ['<IMG alt="a > b" SRC = "c&amp;d.png"/>', '<IMG alt="a > b" src="[c&amp;d.png]"/>'],
  ['<p>\r\n😀<link href="a.css"', '<p>\r\n😀<link href="[a.css]"'],
  [`<!-- <img src="a"> --><script>'<img src="b">'</script><img alt=" src=c">`, undefined],
  ['<script src=a', undefined],
  ['<script src="a', undefined],
])('written markup: %s', (html, expected = html) => expect(rewriteWrittenMarkup(html, mark)).toBe(expected));

const HERE = '__placardScript("widget://package/js/main.js")';
test.each([
  [
    `import a from './a.js?v=1'; export * from "../é.js"`,
    `import a from 'widget://package/js/a.js'; export * from "widget://package/%C3%A9.js"`,
  ],
  ['import(new URL("a.js", import.meta.url))', `${HERE}.load(new URL("a.js", ${HERE}.meta.url))`],
  [`import 'three'; import 'https://example.org/a.js'; "import './a.js'"; a.import('./b.js')`, undefined],
  ['import { `', undefined],
])('script: %s', (source, expected = source) =>
  expect(rewriteScript(source, 'widget://package/js/main.js')).toBe(expected),
);

test('a widget’s address holds its arguments and nothing else that looks like them', () => {
  const search = queryOf('https://example.org/a.wgt?flag&b=old&c=%20', new Map([['b', 'a&b=#']]));
  expect(search).toBe('?flag&c=%20&b=a%26b%3D%23');
  const url = new URL(frameUrlOf({ pathname: '/in/b.html', search, hash: '#top' }));
  expect([pathIn(url), url.search, url.hash]).toEqual(['in/b.html', search, '#top']);
  expect(url.pathname).not.toMatch(/[?&#]/);
  expect(queryOf('data:application/zip,?a', new Map())).toBe('');
});

test('the files that a local page names', () => {
  const referencesIn = (text, url) => referencesInPage(Buffer.from(text), url).map(({ src }) => src);
  const html = `<link href="a.css?x&amp;y"><style>b { c: url(b.png) }</style><!-- <img src="no.png"> -->
    <script src=c.js>"<img src='no.png'>"</script><img alt="a > b" srcset="d.png 2x" style="e: url(e.png)">
    <a href="f.html#top"></a><a href="no.key"></a><a href="#no"></a><img src="//example.org/no.png"><img src="">`;
  expect(referencesIn(html, 'file:///a.html')).toEqual(['a.css?x&y', 'b.png', 'c.js', 'd.png', 'e.png', 'f.html#top']);
  expect(referencesIn('@import "a.css"; b { c: url(data:,no) }', 'file:///a.css?v=1')).toEqual(['a.css']);
});
