// Decodes and scales images in a worker, since scaling a large photo would hold up the picture for many frames.

import { onRelease } from './medium.ts';
import type { ScaleRequest, ScaleResponse } from './scaler-worker.ts';

/** The page's one worker. It ends when all the media that used it have been released. */
let shared: Scaler | undefined;

/** Works like `createImageBitmap`, and falls back to it where the page cannot start the worker. */
export async function scaleInWorker(
  blob: Blob,
  options: ImageBitmapOptions,
  released: AbortSignal,
): Promise<ImageBitmap> {
  if (!shared?.isRunning) shared = new Scaler();
  const result = (await shared.scale(blob, options, released)) ?? (await createImageBitmap(blob, options));
  if (result instanceof ImageBitmap) return result;
  throw result;
}

class Scaler {
  readonly #waiting = new Map<number, (result?: ScaleResponse['result']) => void>();
  #worker: Worker | undefined;
  #nextId = 0;
  #users = 0;

  constructor() {
    try {
      this.#worker = new Worker(new URL('./scaler-worker.ts', import.meta.url), { type: 'module' });
    } catch {
      // The worker's script is on another origin than the page.
      return;
    }
    this.#worker.addEventListener('error', () => this.#stop());
    this.#worker.addEventListener('message', ({ data: { id, result } }: MessageEvent<ScaleResponse>) => {
      this.#waiting.get(id)?.(result);
      this.#waiting.delete(id);
    });
  }

  get isRunning(): boolean {
    return this.#worker !== undefined;
  }

  /** Resolves with undefined if the worker cannot run. */
  scale(blob: Blob, options: ImageBitmapOptions, released: AbortSignal): Promise<ScaleResponse['result'] | undefined> {
    return new Promise((resolve) => {
      if (!this.#worker) return resolve(undefined);
      const id = this.#nextId++;
      this.#waiting.set(id, resolve);
      this.#worker.postMessage({ id, blob, options } satisfies ScaleRequest);
      this.#users++;
      onRelease(released, () => --this.#users === 0 && this.#stop(released.reason));
    });
  }

  #stop(reason?: DOMException): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const settle of this.#waiting.values()) settle(reason);
    this.#waiting.clear();
  }
}
