import { ImageSource, type TextureSource, type TextureSourceOptions } from 'pixi.js';
import { onRelease, type Surface } from '../media/medium.ts';

/** Called when a video has a new frame. `missedFrames` counts those since the last call that were never drawn. */
export type OnVideoFrame = (surface: Surface, missedFrames: number) => void;

/**
 * Keeps one texture for each surface, until the surface is released. A video's texture is updated while it is drawn.
 */
export class Textures {
  readonly #sources = new Map<Surface, TextureSource>();
  /** For each video that is being drawn, how to stop waiting for its next frame. */
  readonly #watched = new Map<Surface, () => void>();
  readonly #onVideoFrame: OnVideoFrame;
  readonly #lifetime: AbortSignal;

  constructor(onVideoFrame: OnVideoFrame, lifetime: AbortSignal) {
    this.#onVideoFrame = onVideoFrame;
    this.#lifetime = lifetime;
    onRelease(lifetime, () => {
      for (const surface of this.#sources.keys()) this.#release(surface);
      this.watchOnly([]);
    });
  }

  get count(): number {
    return this.#sources.size;
  }

  sourceOf(surface: Surface): TextureSource {
    const known = this.#sources.get(surface);
    if (known) return known;

    if (surface.source instanceof HTMLIFrameElement) throw new TypeError('A web page cannot be a texture.');
    // pixi.js's `VideoSource` is not used: it would control the element, and upload frames that are never drawn.
    const options: TextureSourceOptions = { resource: surface.source };
    const source = new ImageSource(options);
    // pixi.js keeps the options after `destroy()`, and destroyed sources stay in its pools, so the pixels would leak.
    options.resource = undefined;
    source.autoGarbageCollect = false;
    this.#sources.set(surface, source);
    surface.released.addEventListener('abort', () => this.#release(surface), { once: true, signal: this.#lifetime });
    return source;
  }

  /** Watches the videos among these surfaces for new frames, and stops watching all others. */
  watchOnly(surfaces: readonly Surface[]): void {
    for (const surface of this.#watched.keys()) if (!surfaces.includes(surface)) this.#unwatch(surface);
    for (const surface of surfaces) {
      if (surface.source instanceof HTMLVideoElement && !this.#watched.has(surface))
        this.#watch(surface, surface.source);
    }
  }

  #release(surface: Surface): void {
    this.#unwatch(surface);
    this.#sources.get(surface)?.destroy();
    this.#sources.delete(surface);
  }

  #watch(surface: Surface, video: HTMLVideoElement, lastFrame?: number): void {
    this.#sources.get(surface)?.update();
    const handle = video.requestVideoFrameCallback((_, { presentedFrames }) => {
      this.#watch(surface, video, presentedFrames);
      this.#onVideoFrame(surface, presentedFrames - (lastFrame ?? presentedFrames - 1) - 1);
    });
    this.#watched.set(surface, () => video.cancelVideoFrameCallback(handle));
  }

  #unwatch(surface: Surface): void {
    this.#watched.get(surface)?.();
    this.#watched.delete(surface);
  }
}
