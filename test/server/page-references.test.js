import { expect, test } from 'vitest';
import { referencesInPage } from '../../src/server/page-references.ts';

const referencesIn = (html) => referencesInPage(Buffer.from(html), 'http://localhost/a.html');

test.each([
  ['<img src="caf&eacute;&#32;1.png">', ['café 1.png']],
  ['<h1 style="background: url(a.png)">', ['a.png']],
  ['<my-card poster=a.png>', ['a.png']],
  ['<svg><image xlink:href="a.png"/></svg>', ['a.png']],
  ['<template><img src=a.png></template><noscript><img src=b.png></noscript>', ['a.png', 'b.png']],
  ['<textarea><img src=no.png></textarea><title><img src=no.png></title>', []],
  ['<img src=a.png src=no.png><IMG SRC=a.png>', ['a.png']],
])('%s refers to %j', (html, sources) => {
  expect(referencesIn(html).map(({ src }) => src)).toEqual(sources);
});

test('a reference has the line and column of its own element, and not of an earlier mention', () => {
  expect(referencesIn('<!-- a.png -->\n<img src="a.png">')[0].location).toEqual({ line: 2, column: 11 });
});
