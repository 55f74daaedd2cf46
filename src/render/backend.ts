import { type Container, type Renderer, type TextureSource, Ticker } from 'pixi.js';
import type { Rect, Size } from '../scene/types.ts';
import type { Quad } from './quads.ts';

export type RendererName = 'webgl' | 'canvas';

/** One picture to paint. */
export interface PaintJob {
  readonly quads: readonly Quad[];
  readonly size: Size;
  /** The part that differs from the last picture. */
  readonly damage: Rect;
}

/** One of pixi.js's renderers, set up to paint as cheaply as it can. */
export interface Backend {
  readonly name: RendererName;
  readonly maxImagePx: number;
  /** Every canvas that `draw` may return. */
  readonly canvases: readonly HTMLCanvasElement[];
  upload(source: TextureSource): void;
  /** Paints `container`, which must have been arranged for this job. Returns the canvas that holds the picture. */
  draw(container: Container, job: PaintJob): HTMLCanvasElement;
  destroy(): void;
}

export async function initialised<T extends Renderer>(renderer: T): Promise<T> {
  const wasTicking = Ticker.system.started;
  try {
    // The canvas is transparent, so that holes can be cut in it for planes.
    await renderer.init({ width: 1, height: 1, backgroundAlpha: 0, skipExtensionImports: true });
    return renderer;
  } finally {
    // pixi.js starts a frame loop only to clean up. `runPixiCleanup` replaces it, unless the host page was already
    // using it.
    if (!wasTicking) Ticker.system.stop();
  }
}

/** Does the work of pixi.js's stopped frame loop. To be called with each render. */
export function runPixiCleanup(): void {
  if (!Ticker.system.started) Ticker.system.update();
}
