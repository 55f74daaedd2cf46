import { describe, expect, test } from 'vitest';
import { nextInDirection, nextInTabOrder } from '../../src/input/focus-order.ts';

describe('the focus', () => {
  const stop = (order, x, y, tabIndex) => ({ order, tabIndex, outline: [{ x, y }] });
  const stops = [stop(0, 0, 0), stop(1, 300, 0, 2), stop(2, 100, 100, 1), stop(3, 0, 300, 0)];

  test('goes round by tabindex, and then in the order of the playlist', () => {
    const visited = [undefined];
    while (visited.length <= 5) visited.push(nextInTabOrder(stops, visited.at(-1), 1));
    expect(visited.slice(1).map(({ order }) => order)).toEqual([2, 1, 0, 3, 2]);
    expect(nextInTabOrder(stops, stops[2], -1)).toBe(stops[3]);
  });

  test('prefers what is straight ahead to what is nearer, and stops at the edge', () => {
    expect(nextInDirection(stops, stops[0], { x: 1, y: 0 })).toBe(stops[1]);
    expect(nextInDirection(stops, stops[0], { x: 0, y: 1 })).toBe(stops[3]);
    expect(nextInDirection(stops, stops[0], { x: -1, y: 0 })).toBeUndefined();
  });
});
