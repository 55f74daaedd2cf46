import { signal } from '@preact/signals';
import pLimit from 'p-limit';
import type { PlayableFiles } from '../content/playable-files.ts';
import type { Clock } from '../shared/clock.ts';
import type { Media } from '../smil/document.ts';

const HEIGHT_PX = 64;
/** A wider thumbnail, such as a banner's, would leave no room for the clip's name. */
const WIDEST_PX = 160;
const MAX_CACHED = 400;
/** Many videos open on black. */
const POSTER_SECONDS = 1;
const POSTER_TIMEOUT_MS = 10_000;
/** Clips may have scrolled out of sight before a longer queue reached them. */
const MAX_QUEUED = 8;

/** Small pictures of images and videos, made one at a time as they are asked for. */
export class Thumbnails {
  /** Counts those that have been made. */
  readonly made = signal(0);
  /** By the version of their file. Null while one is being made, and where none can be. */
  readonly #cache = new Map<string, HTMLCanvasElement | null>();
  readonly #queue = pLimit(1);
  readonly #clock: Clock;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** Undefined until it has been made, which this call starts. */
  of({ kind, source }: Media, files: PlayableFiles): HTMLCanvasElement | undefined {
    const version = kind === 'image' || kind === 'video' ? files.versionOf(source?.url) : undefined;
    if (!source || version === undefined) return undefined;
    const known = this.#cache.get(version);
    if (known !== undefined || this.#queue.pendingCount > MAX_QUEUED) return known ?? undefined;

    for (const oldest of this.#cache.keys()) if (this.#cache.size >= MAX_CACHED) this.#cache.delete(oldest);
    this.#cache.set(version, null);
    void this.#queue(async () => {
      this.#cache.set(version, await thumbnailOf(source.url, files, this.#clock).catch(() => null));
      this.made.value++;
    });
    return undefined;
  }
}

async function thumbnailOf(fileUrl: string, files: PlayableFiles, clock: Clock): Promise<HTMLCanvasElement | null> {
  const facts = files.contents.storedFactsOf(fileUrl);
  const { width = 16, height = 9 } = facts ?? {};
  const widthPx = Math.max(1, Math.round((HEIGHT_PX * width) / height));
  if (widthPx > WIDEST_PX) return null;
  const blob = await files.open(fileUrl);
  const url = URL.createObjectURL(blob.slice(0, blob.size, facts?.mimeType));
  const element = facts?.kind === 'video' ? document.createElement('video') : new Image();
  try {
    element.src = url;
    await (element instanceof HTMLVideoElement ? seekToPoster(element, clock) : element.decode());
    const canvas = document.createElement('canvas');
    Object.assign(canvas, { width: widthPx, height: HEIGHT_PX });
    const context = canvas.getContext('2d');
    if (context) context.imageSmoothingQuality = 'high';
    context?.drawImage(element, 0, 0, widthPx, HEIGHT_PX);
    return canvas;
  } finally {
    element.removeAttribute('src');
    if (element instanceof HTMLVideoElement) element.load();
    URL.revokeObjectURL(url);
  }
}

function seekToPoster(video: HTMLVideoElement, clock: Clock): Promise<unknown> {
  return new Promise((resolve, reject) => {
    video.onloadeddata = () => {
      video.currentTime = Math.min(POSTER_SECONDS, video.duration / 2);
    };
    video.onseeked = resolve;
    video.onerror = reject;
    clock.after(POSTER_TIMEOUT_MS, reject);
  });
}
