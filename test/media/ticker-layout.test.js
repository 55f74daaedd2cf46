import { expect, test } from 'vitest';
import { TickerLayout } from '../../src/media/ticker-layout.ts';

const widthPxOf = (text) => text.length;
const textsOf = (message) =>
  new TickerLayout([message], 1, widthPxOf).between(0, message.length).map(({ text }) => text);

test('messages follow each other with a gap, and come round again', () => {
  const layout = new TickerLayout(['one', 'three'], 10, widthPxOf);
  const placed = (fromPx, toPx) => layout.between(fromPx, toPx).map(({ text, leftPx }) => `${text} ${leftPx}`);
  expect(placed(-100, 0)).toEqual([]);
  expect(placed(-100, 30)).toEqual(['one 0', 'three 13', 'one 28']);
  expect(placed(28e6 + 3, 28e6 + 20)).toEqual([`three ${28e6 + 13}`]);
});

test('a layout of no length has nothing on it', () =>
  expect(new TickerLayout([], 0, widthPxOf).between(0, 100)).toEqual([]));

test.each([
  ['words', 'word '.repeat(500), /^(word )+$/],
  ['letters with accents', `a${'e\u0301'.repeat(500)}`, /^[ae].*\u0301$/],
])('a long message of %s is cut between them', (_, message, whole) => {
  const texts = textsOf(message);
  expect(texts.length).toBeGreaterThan(1);
  expect(texts.join('')).toBe(message);
  for (const text of texts) expect(text).toMatch(whole);
});

test('a long message in Hebrew begins at its right', () => {
  const message = `אב ${'שלום '.repeat(100)}`;
  expect(textsOf(message).reverse().join('')).toBe(message);
});
