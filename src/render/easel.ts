import type { Surface } from '../media/medium.ts';
import { type Output, type Painting, type RendererName, tidyUp } from './output.ts';
import { Painter } from './painter.ts';
import { type OnVideoFrame, Textures } from './textures.ts';

const FILLING = 'position: absolute; left: 0; top: 0; width: 100%; height: 100%; pointer-events: none';

export interface EaselObserver {
  readonly onVideoFrame: OnVideoFrame;
  /** The browser has taken its context away, and may or may not give it back. */
  onLoss(easel: Easel): void;
  /** It can paint again, and is blank. */
  onRestore(easel: Easel): void;
}

/** One renderer, with its canvas and all that belongs to it. It is thrown away whole when it cannot be trusted. */
export class Easel {
  readonly name: RendererName;
  readonly maxImagePx: number;
  /** Holds the canvas that was last painted. */
  readonly element = document.createElement('div');
  readonly #output: Output;
  readonly #painter = new Painter();
  readonly #textures: Textures;
  readonly #lifetime = new AbortController();

  constructor(output: Output, observer: EaselObserver) {
    const { signal } = this.#lifetime;
    this.name = output.name;
    this.maxImagePx = output.maxImagePx;
    this.#output = output;
    this.#textures = new Textures(observer.onVideoFrame, signal);

    this.element.style.cssText = FILLING;
    const prefix = output.name === 'webgl' ? 'webgl' : '';
    for (const canvas of output.canvases) {
      canvas.style.cssText = FILLING;
      canvas.addEventListener(`${prefix}contextlost`, () => observer.onLoss(this), { signal });
      canvas.addEventListener(`${prefix}contextrestored`, () => observer.onRestore(this), { signal });
    }
  }

  get textureCount(): number {
    return this.#textures.count;
  }

  upload(surface: Surface): void {
    this.#output.upload(this.#textures.sourceOf(surface));
  }

  paint(painting: Painting): void {
    this.#textures.watchOnly(painting.quads.flatMap((quad) => (quad.type === 'picture' ? quad.surface : [])));
    const container = this.#painter.arrange(painting.quads, (surface) => this.#textures.sourceOf(surface));
    tidyUp();
    const canvas = this.#output.draw(container, painting);
    if (canvas.parentNode !== this.element) this.element.replaceChildren(canvas);
  }

  destroy(): void {
    this.element.remove();
    try {
      this.#painter.destroy();
      this.#lifetime.abort();
      this.#output.destroy();
    } catch {
      // One that threw while it painted may throw again. What it leaves is the garbage collector's.
      this.#lifetime.abort();
    }
  }
}
