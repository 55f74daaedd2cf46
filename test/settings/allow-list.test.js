import { describe, expect, test } from 'vitest';
import { isAllowed, readAllowedAddress } from '../../src/settings/allow-list.ts';

describe('the allow-list', () => {
  test.each([
    ['museum.example', 'https://museum.example/shop?a=1', true],
    ['museum.example', 'http://museum.example/', false],
    ['museum.example', 'https://museum.example:8443/', false],
    ['museum.example', 'https://museum.example.other.test/', false],
    ['museum.example', 'https://museum.example@other.test/', false],
    ['*.museum.example', 'https://shop.museum.example/', true],
    ['*.museum.example', 'https://othermuseum.example/', false],
    ['https://museum.example/shop', 'https://museum.example/shop/mugs', true],
    ['https://museum.example/shop', 'https://museum.example/shopping', false],
    ['https://museum.example/shop/', 'https://museum.example/shop/../admin', false],
  ])('%s and %s: %s', (entry, address, expected) => {
    expect(isAllowed(address, [readAllowedAddress(entry)])).toBe(expected);
  });

  test.each(['*', '', 'file:///media', 'two words'])('"%s" is no entry', (entry) => {
    expect(readAllowedAddress(entry)).toBeUndefined();
  });
});
