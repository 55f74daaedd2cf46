// Which loader makes the medium for a want.

import type { FileFacts } from '../probe/probe.ts';
import type { Cue, Size } from '../scene/types.ts';
import { loadAudio } from './audio.ts';
import { loadImage } from './image.ts';
import type { Load, Medium } from './medium.ts';
import type { Pages } from './pages.ts';
import { loadText } from './text.ts';
import { loadTicker } from './ticker.ts';
import { loadVideo } from './video.ts';

/** A medium that is needed, now or soon. */
export interface Want {
  readonly cue: Cue;
  /** In the layout's pixels. Absent for sound. */
  readonly box?: Size | undefined;
  /** In device pixels. Absent for sound. */
  readonly size?: Size | undefined;
}

export interface Files {
  /** Undefined for a file that cannot be played. */
  playableFactsOf(url: string): FileFacts | undefined;
  open(url: string): Promise<Blob>;
}

export interface Recipe {
  /** Wants with the same id share one medium. */
  readonly id: string;
  readonly make: (occasion: Omit<Load, 'blob' | 'facts'>) => Promise<Medium>;
}

/** Undefined where there is nothing to load. */
export function recipeOf({ cue, box, size }: Want, files: Files, pages: Pages): Recipe | undefined {
  const { key, url, ticker, textStyle } = cue;
  const hasRoom = box && size && box.width > 0 && box.height > 0;
  if (ticker) {
    if (!hasRoom) return undefined;
    return {
      id: `${key} ${nameOf(box)} ${nameOf(size)}`,
      make: ({ released }) => loadTicker(ticker, box, size, released),
    };
  }

  const facts = url === undefined ? undefined : files.playableFactsOf(url);
  if (url === undefined || !facts) return undefined;
  if (cue.kind === 'page' || facts.kind === 'archive') {
    if (!hasRoom) return undefined;
    return {
      id: `${key} ${nameOf(box)} ${url}`,
      async make({ released }) {
        const archive = facts.kind === 'archive' ? await files.open(url) : undefined;
        return pages.load({ url, params: cue.params, box, archive }, released);
      },
    };
  }

  const fromFile = (name: string, loader: (load: Load) => Promise<Medium>): Recipe => ({
    id: `${name} ${url}`,
    async make(occasion) {
      const blob = await files.open(url);
      occasion.released.throwIfAborted();
      return loader({ ...occasion, blob, facts });
    },
  });
  if (textStyle) {
    if (!hasRoom) return undefined;
    return fromFile(`${key} ${nameOf(box)} ${nameOf(size)}`, (load) => loadText(load, textStyle, box, size));
  }
  // Among the rest, the file's bytes choose the loader, whatever its element calls it.
  if (facts.kind === 'image') return size && fromFile(nameOf(size), (load) => loadImage(load, size));
  return fromFile(String(key), facts.kind === 'video' && size ? loadVideo : loadAudio);
}

function nameOf({ width, height }: Size): string {
  return `${width}×${height}`;
}
