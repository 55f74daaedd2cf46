import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Flattener } from '../../src/render/flattener.ts';

class Page {}
class Video {}
/** The bitmaps that were painted. */
let bitmaps;

beforeEach(() => {
  bitmaps = [];
  const transferToImageBitmap = () => bitmaps[bitmaps.push({ close: vi.fn() }) - 1];
  const context = new Proxy({ canvas: { transferToImageBitmap } }, { get: (own, name) => own[name] ?? (() => {}) });
  vi.stubGlobal('HTMLIFrameElement', Page);
  vi.stubGlobal('HTMLVideoElement', Video);
  vi.stubGlobal(
    'OffscreenCanvas',
    class {
      getContext = () => context;
    },
  );
});
afterEach(() => vi.unstubAllGlobals());

const rect = (x, y, width, height) => ({ x, y, width, height });
const ground = { type: 'color', rgb: 0, opacity: 1, rect: rect(0, 0, 100, 50) };
const picture = (box, isOpaque, source = {}) => ({
  type: 'picture',
  opacity: 1,
  rect: box,
  box,
  surface: { source, isOpaque },
});

test('a background is cut away behind a video, with nothing painted', () => {
  const video = picture(rect(20, 10, 50, 30), true, new Video());
  const quads = new Flattener().flatten([ground, video]);
  const around = [rect(0, 0, 100, 10), rect(0, 40, 100, 10), rect(0, 10, 20, 30), rect(70, 10, 30, 30)];
  expect(quads).toEqual([...around.map((each) => ({ ...ground, rect: each })), video]);
  expect(bitmaps).toEqual([]);
});

test('a translucent still is painted onto its background once, and released when the fade is over', () => {
  const [flattener, logo] = [new Flattener(), picture(rect(20, 10, 50, 30), false)];
  for (let frame = 0; frame < 3; frame++) {
    expect(flattener.flatten([{ ...ground }, { ...logo }])).toMatchObject([{ type: 'picture', rect: ground.rect }]);
    flattener.releaseUnused();
  }
  expect(bitmaps).toHaveLength(1);
  expect(bitmaps[0].close).not.toHaveBeenCalled();
  flattener.releaseUnused();
  expect(bitmaps[0].close).toHaveBeenCalledOnce();
});

test('a translucent video is painted again in each frame', () => {
  const [flattener, video] = [new Flattener(), picture(ground.rect, false, new Video())];
  for (let frame = 0; frame < 3; frame++) {
    flattener.flatten([ground, video]);
    flattener.releaseUnused();
  }
  expect(bitmaps.map(({ close }) => close.mock.calls.length)).toEqual([1, 1, 0]);
});

test('a web page is never painted into a picture', () => {
  const [page, logo] = [picture(ground.rect, true, new Page()), picture(rect(20, 10, 50, 30), false)];
  expect(new Flattener().flatten([ground, page, logo])).toEqual([page, logo]);
});
