import type { Surface } from '../media/medium.ts';
import type { Log } from '../shared/log.ts';
import { type Backend, type PaintJob, type RendererName, runPixiCleanup } from './backend.ts';
import { DisplayList } from './display-list.ts';
import { type OnVideoFrame, Textures } from './textures.ts';

const FILL_PARENT_CSS = 'position: absolute; left: 0; top: 0; width: 100%; height: 100%; pointer-events: none';

export interface RendererObserver {
  readonly onVideoFrame: OnVideoFrame;
  /** The browser has taken its graphics context away, and may or may not give it back. */
  onLoss(renderer: RendererInstance): void;
  /** Its context is back, and its canvas is blank. */
  onRestore(renderer: RendererInstance): void;
}

/** One backend with its canvas, display list and textures. After a failure it is replaced as a whole. */
export class RendererInstance {
  readonly name: RendererName;
  readonly maxImagePx: number;
  /** Holds the canvas that was last painted. */
  readonly element = document.createElement('div');
  readonly #backend: Backend;
  readonly #log: Log;
  readonly #displayList = new DisplayList();
  readonly #textures: Textures;
  readonly #lifetime = new AbortController();

  constructor(backend: Backend, observer: RendererObserver, log: Log) {
    const { signal } = this.#lifetime;
    this.name = backend.name;
    this.maxImagePx = backend.maxImagePx;
    this.#backend = backend;
    this.#log = log;
    this.#textures = new Textures(observer.onVideoFrame, signal);

    this.element.style.cssText = FILL_PARENT_CSS;
    const prefix = backend.name === 'webgl' ? 'webgl' : '';
    for (const canvas of backend.canvases) {
      canvas.style.cssText = FILL_PARENT_CSS;
      canvas.addEventListener(`${prefix}contextlost`, () => observer.onLoss(this), { signal });
      canvas.addEventListener(`${prefix}contextrestored`, () => observer.onRestore(this), { signal });
    }
  }

  get textureCount(): number {
    return this.#textures.count;
  }

  upload(surface: Surface): void {
    this.#backend.upload(this.#textures.sourceOf(surface));
  }

  paint(job: PaintJob): void {
    this.#textures.watchOnly(job.quads.flatMap((quad) => (quad.type === 'picture' ? quad.surface : [])));
    const container = this.#displayList.arrange(job.quads, (surface) => this.#textures.sourceOf(surface));
    runPixiCleanup();
    const canvas = this.#backend.draw(container, job);
    if (canvas.parentNode !== this.element) this.element.replaceChildren(canvas);
  }

  destroy(): void {
    this.element.remove();
    try {
      this.#displayList.destroy();
      this.#lifetime.abort();
      this.#backend.destroy();
    } catch (error) {
      // A renderer that threw while painting may throw again here. The garbage collector frees the rest.
      this.#log.warn('Could not destroy a renderer.', error);
      this.#lifetime.abort();
    }
  }
}
