import { expect, test } from 'vitest';
import { readAddress } from '../../src/app/setup.ts';

const PAGE = 'https://screens.test/player/';

test.each([
  [' https://a.test/a b.smil ', 'https://a.test/a%20b.smil'],
  ['a.test/lobby.smil', 'https://a.test/lobby.smil'],
  ['box:8080/lobby.smil', 'https://box:8080/lobby.smil'],
  ['http://localhost:81/a.smil', 'http://localhost:81/a.smil'],
  ['lobby.smil', 'https://screens.test/player/lobby.smil'],
  ['../lists/lobby.smil', 'https://screens.test/lists/lobby.smil'],
])('"%s" is %s', (typed, url) => expect(readAddress(typed, PAGE)).toEqual({ url }));

test.each([
  ['', 'Give a web address'],
  ['C:\\lobby.smil', 'Give a web address'],
  ['javascript:1', 'Give a web address'],
  ['http://a.test/a.smil', 'HTTPS'],
])('"%s" is refused', (typed, words) => expect(readAddress(typed, PAGE).objection).toContain(words));
