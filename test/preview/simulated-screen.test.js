import { expect, test } from 'vitest';
import { SimulatedScreen } from '../../src/preview/simulated-screen.ts';

const newScreen = (view = {}) => new SimulatedScreen({ view, tests: {} }, 'en');
const sizeOf = (screen, layout) => {
  const { width, height } = screen.frameFor(layout);
  return `${width}x${height}`;
};
const [WIDE, TALL] = [
  { widthPx: 800, heightPx: 600 },
  { widthPx: 600, heightPx: 800 },
];

test('turning twice returns to the automatic orientation, which follows the layout again', () => {
  const screen = newScreen();
  screen.rotate(WIDE);
  expect(sizeOf(screen, WIDE)).toBe('600x800');
  expect(screen.readingFor.value({}).environment).toMatchObject({ screenWidth: 1080, screenHeight: 1920 });
  screen.rotate(WIDE);
  expect([sizeOf(screen, WIDE), sizeOf(screen, TALL)]).toEqual(['800x600', '600x800']);
});

test('"As the layout" gives up both the size and the rotation', () => {
  const screen = newScreen({ rotate: 90 });
  screen.sizeName.value = 'HD';
  expect(sizeOf(screen, WIDE)).toBe('720x1280');
  screen.matchLayout();
  expect(sizeOf(screen, WIDE)).toBe('800x600');
});
