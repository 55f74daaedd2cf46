import { ImageSource, type TextureSource, type TextureSourceOptions } from 'pixi.js';
import { onRelease, type Surface } from '../media/medium.ts';

/** With the number of its frames since the last call that went by undrawn. */
export type OnVideoFrame = (surface: Surface, missedFrames: number) => void;

/** One texture for each surface, for as long as the surface lives. A video's follows its frames while it is drawn. */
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
    // Not pixi's VideoSource, which would take charge of the element and upload frames that nobody draws.
    const options: TextureSourceOptions = { resource: surface.source };
    const source = new ImageSource(options);
    // pixi.js keeps these after `destroy()`, and destroyed sources linger in its pools.
    options.resource = undefined;
    source.autoGarbageCollect = false;
    this.#sources.set(surface, source);
    surface.released.addEventListener('abort', () => this.#release(surface), { once: true, signal: this.#lifetime });
    return source;
  }

  /** Says which surfaces are drawn as textures from now on. */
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
