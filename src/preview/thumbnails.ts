import { signal } from '@preact/signals';
import pLimit from 'p-limit';
import type { PlayableFiles } from '../content/playable-files.ts';
import type { Media } from '../smil/document.ts';

const HEIGHT_PX = 64;
/** A banner that is wider for its height would leave no room for its name. */
const WIDEST_PX = 160;
const MAX_KEPT = 400;
/** Many videos open on black. */
const POSTER_SECONDS = 1;

/** Small pictures of images and videos, made one at a time as they are asked for. */
export class Thumbnails {
  /** Counts those that have been made. */
  readonly made = signal(0);
  /** By the version of their file. Null while one is being made, and where none can be. */
  readonly #kept = new Map<string, HTMLCanvasElement | null>();
  readonly #inTurn = pLimit(1);

  of({ kind, source }: Media, library: PlayableFiles): HTMLCanvasElement | undefined {
    const version = kind === 'image' || kind === 'video' ? library.versionOf(source?.url) : undefined;
    if (!source || version === undefined) return undefined;
    const known = this.#kept.get(version);
    // What has been scrolled past meanwhile is not worth a long queue.
    if (known !== undefined || this.#inTurn.pendingCount > 8) return known ?? undefined;

    for (const oldest of this.#kept.keys()) if (this.#kept.size >= MAX_KEPT) this.#kept.delete(oldest);
    this.#kept.set(version, null);
    void this.#inTurn(async () => {
      this.#kept.set(version, await thumbnailOf(source.url, library).catch(() => null));
      this.made.value++;
    });
    return undefined;
  }
}

async function thumbnailOf(fileUrl: string, library: PlayableFiles): Promise<HTMLCanvasElement | null> {
  const facts = library.storedFactsOf(fileUrl);
  const { width = 16, height = 9 } = facts ?? {};
  const widthPx = Math.max(1, Math.round((HEIGHT_PX * width) / height));
  if (widthPx > WIDEST_PX) return null;
  const blob = await library.open(fileUrl);
  const url = URL.createObjectURL(blob.slice(0, blob.size, facts?.mimeType));
  const element = facts?.kind === 'video' ? document.createElement('video') : new Image();
  try {
    element.src = url;
    await (element instanceof HTMLVideoElement ? posterOf(element) : element.decode());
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

function posterOf(video: HTMLVideoElement): Promise<unknown> {
  return new Promise((resolve, reject) => {
    video.onloadeddata = () => {
      video.currentTime = Math.min(POSTER_SECONDS, video.duration / 2);
    };
    video.onseeked = resolve;
    video.onerror = reject;
    setTimeout(reject, 10_000);
  });
}
