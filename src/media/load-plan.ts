// Which loader makes the medium for a want.

import type { FileFacts } from '../probe/probe.ts';
import type { Cue, Size } from '../scene/types.ts';
import type { Clock } from '../shared/clock.ts';
import { loadAnimated } from './animated-image.ts';
import { loadAudio } from './audio.ts';
import { loadCaptions } from './captions.ts';
import { asError, FontError } from './errors.ts';
import { type Font, loadFont } from './font.ts';
import { loadImage } from './image.ts';
import type { FileLoadContext, LoadContext, Medium } from './medium.ts';
import type { PageHost } from './page-host.ts';
import { loadStream } from './stream.ts';
import { loadText, typesetterOf } from './text.ts';
import { loadTicker } from './ticker.ts';
import { loadVideo } from './video.ts';

/** A medium that is needed, now or soon. */
export interface MediaRequest {
  readonly cue: Cue;
  /** In the layout's pixels. Absent for sound. */
  readonly box?: Size | undefined;
  /** In device pixels. Absent for sound. */
  readonly size?: Size | undefined;
}

export interface MediaFileSource {
  /** Undefined for a file that cannot be played. */
  playableFactsOf(url: string): FileFacts | undefined;
  open(url: string): Promise<Blob>;
  /** Changes when a file is replaced under its URL. */
  versionOf(url: string | undefined): string | undefined;
  /** Where to ask for what is not stored: at its own server, or at a relay. */
  routeOf(url: string): string;
}

export interface LoadPlan {
  /** Wants with the same id share one medium. */
  readonly id: string;
  /** A `decoder` plays a stored video or sound, and a device may have few of them. */
  readonly resource: 'picture' | 'decoder' | 'stream' | 'page';
  readonly fontUrl?: string | undefined;
  readonly load: (context: LoadContext) => Promise<Medium>;
}

/** Undefined where there is nothing to load. */
export function loadPlanOf(
  { cue, box, size }: MediaRequest,
  files: MediaFileSource,
  pages: Pick<PageHost, 'load'>,
): LoadPlan | undefined {
  const { key, url, ticker, textStyle } = cue;
  const hasRoom = box && size && box.width > 0 && box.height > 0;
  // Without its font, a text is set in another.
  const fontUrl = [(ticker ?? textStyle)?.lettering.font?.url].find((at) => at && files.playableFactsOf(at));
  if (ticker) {
    if (!hasRoom) return undefined;
    return {
      id: `${key} ${nameOf(box)} ${nameOf(size)} ${files.versionOf(fontUrl)}`,
      resource: 'picture',
      fontUrl,
      load: async ({ released, clock }) => loadTicker(ticker, await fontAt(fontUrl, files, clock), box, size, released),
    };
  }

  const facts = url === undefined ? undefined : files.playableFactsOf(url);
  if (url === undefined || !facts) return undefined;
  if (cue.kind === 'page' || facts.kind === 'archive') {
    if (!hasRoom) return undefined;
    return {
      id: `${key} ${nameOf(box)} ${url} ${files.versionOf(url)}`,
      resource: 'page',
      async load({ released }) {
        const archive = facts.kind === 'archive' ? await files.open(url) : undefined;
        return pages.load({ url, params: cue.params, box, archive }, released);
      },
    };
  }

  if (facts.kind === 'stream') {
    const order = { url, isSeen: size !== undefined, routeOf: (to: string) => files.routeOf(to) };
    return { id: `${key} ${url}`, resource: 'stream', load: (context) => loadStream(order, context) };
  }

  const fromFile = (
    name: string,
    resource: LoadPlan['resource'],
    loader: (load: FileLoadContext) => Promise<Medium>,
  ): LoadPlan => ({
    id: `${name} ${files.versionOf(url)}`,
    resource,
    fontUrl,
    async load(context) {
      const blob = await files.open(url);
      context.released.throwIfAborted();
      return loader({ ...context, blob, facts });
    },
  });
  if (textStyle) {
    if (!hasRoom) return undefined;
    const loader = cue.kind === 'textstream' ? loadCaptions : loadText;
    return fromFile(`${key} ${nameOf(box)} ${nameOf(size)} ${files.versionOf(fontUrl)}`, 'picture', async (load) =>
      loader(load, await typesetterOf(textStyle, await fontAt(fontUrl, files, load.clock), box), size),
    );
  }
  // Among the rest, the file's bytes choose the loader, whatever its element calls it.
  if (facts.kind !== 'image')
    return fromFile(String(key), 'decoder', facts.kind === 'video' && size ? loadVideo : loadAudio);
  if (!size) return undefined;
  return facts.isAnimated
    ? fromFile(`${key} ${nameOf(size)}`, 'picture', (load) => loadAnimated(load, size))
    : fromFile(nameOf(size), 'picture', (load) => loadImage(load, size));
}

async function fontAt(url: string | undefined, files: MediaFileSource, clock: Clock): Promise<Font | undefined> {
  if (url === undefined) return undefined;
  try {
    return await loadFont(await files.open(url), clock);
  } catch (error) {
    throw new FontError(url, asError(error));
  }
}

function nameOf({ width, height }: Size): string {
  return `${width}×${height}`;
}
