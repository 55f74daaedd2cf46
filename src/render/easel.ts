import { type Renderer, RendererType, type WebGLRenderer } from 'pixi.js';
import type { Surface } from '../media/medium.ts';
import type { Size } from '../scene/types.ts';
import { Painter } from './painter.ts';
import type { Quad } from './quads.ts';
import type { RendererName } from './renderer.ts';
import { Textures } from './textures.ts';

/** The canvas has no such limit of its own, but memory has. */
const MAX_CANVAS_IMAGE_PX = 8192;

export interface EaselObserver {
  onVideoFrame(surface: Surface): void;
  /** The browser has taken its context away, and may or may not give it back. */
  onLoss(easel: Easel): void;
  /** It can paint again, and is blank. */
  onRestore(easel: Easel): void;
}

/** One canvas, with its renderer and all that belongs to that. It is thrown away whole when it cannot be trusted. */
export class Easel {
  readonly name: RendererName;
  readonly maxImagePx: number;
  readonly canvas: HTMLCanvasElement;
  readonly #renderer: Renderer;
  readonly #painter: Painter;
  readonly #textures: Textures;
  readonly #lifetime = new AbortController();

  constructor(renderer: Renderer, observer: EaselObserver) {
    const gl = renderer.type === RendererType.WEBGL ? (renderer as WebGLRenderer).gl : undefined;
    const { signal } = this.#lifetime;
    this.name = gl ? 'webgl' : 'canvas';
    this.maxImagePx = gl?.getParameter(gl.MAX_TEXTURE_SIZE) ?? MAX_CANVAS_IMAGE_PX;
    this.canvas = renderer.canvas;
    this.#renderer = renderer;
    this.#painter = new Painter(renderer);
    this.#textures = new Textures(observer.onVideoFrame, signal);

    this.canvas.style.cssText = 'position: absolute; left: 0; top: 0; width: 100%; height: 100%; pointer-events: none';
    const prefix = gl ? 'webgl' : '';
    this.canvas.addEventListener(`${prefix}contextlost`, () => observer.onLoss(this), { signal });
    this.canvas.addEventListener(`${prefix}contextrestored`, () => observer.onRestore(this), { signal });
  }

  get textureCount(): number {
    return this.#textures.count;
  }

  upload(surface: Surface): void {
    this.#renderer.texture.initSource(this.#textures.sourceOf(surface));
  }

  paint(quads: readonly Quad[], { width, height }: Size): void {
    // Resizing clears a canvas, so it is done only just before painting.
    if (this.canvas.width !== width || this.canvas.height !== height) this.#renderer.resize(width, height);
    this.#textures.watchOnly(quads.flatMap((quad) => (quad.type === 'picture' ? quad.surface : [])));
    this.#painter.paint(quads, (surface) => this.#textures.sourceOf(surface));
  }

  destroy(): void {
    this.canvas.remove();
    try {
      this.#painter.destroy();
      this.#lifetime.abort();
      this.#renderer.destroy();
    } catch {
      // One that threw while it painted may throw again. What it leaves is the garbage collector's.
      this.#lifetime.abort();
    }
  }
}
