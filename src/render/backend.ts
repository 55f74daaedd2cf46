import { type Container, type Renderer, type TextureSource, Ticker } from 'pixi.js';
import type { Rect, Size } from '../scene/types.ts';
import type { Quad } from './quads.ts';

export type RendererName = 'webgl' | 'canvas';

export interface PaintJob {
  readonly quads: readonly Quad[];
  readonly size: Size;
  /** Outside this, it is the same as the last. */
  readonly damage: Rect;
}

/** One of pixi.js's renderers, and the way to its pixels that costs least. */
export interface Backend {
  readonly name: RendererName;
  readonly maxImagePx: number;
  /** All that `draw` may return. */
  readonly canvases: readonly HTMLCanvasElement[];
  upload(source: TextureSource): void;
  /** Returns the canvas that has the painting, which `container` has been arranged for. */
  draw(container: Container, job: PaintJob): HTMLCanvasElement;
  destroy(): void;
}

export async function initialised<T extends Renderer>(renderer: T): Promise<T> {
  const wasTicking = Ticker.system.started;
  try {
    // Transparent, so that holes can be cut in it.
    await renderer.init({ width: 1, height: 1, backgroundAlpha: 0, skipExtensionImports: true });
    return renderer;
  } finally {
    // pixi.js keeps a frame loop just to tidy up. `runPixiCleanup` does that instead, unless the page has its own use for it.
    if (!wasTicking) Ticker.system.stop();
  }
}

/** To be called with each render. */
export function runPixiCleanup(): void {
  if (!Ticker.system.started) Ticker.system.update();
}
