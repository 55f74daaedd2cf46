// Chooses the loader for each kind of medium.

import type { FileFacts } from '../probe/probe.ts';
import type { Cue, Size } from '../scene/types.ts';
import type { Clock } from '../shared/clock.ts';
import type { FileKind, MediaKind } from '../shared/media-kinds.ts';
import { loadAnimatedImage } from './animated-image.ts';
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
  /** Its size in the layout's pixels. Absent for sound. */
  readonly box?: Size | undefined;
  /** Its size in device pixels. Absent for sound. */
  readonly size?: Size | undefined;
}

/** Where the loaders get their files. */
export interface MediaFileSource {
  /** Returns undefined for a file that cannot be played now. */
  playableFactsOf(url: string): FileFacts | undefined;
  open(url: string): Promise<Blob>;
  /** Changes when the file at a URL is replaced. */
  versionOf(url: string | undefined): string | undefined;
  /** The address from which to fetch a URL that is not stored: itself, or a relay's. */
  routeOf(url: string): string;
  /** The address with its newest signature, where a playlist's server signs its addresses anew in each answer. */
  newestAddressOf?(url: string): string;
}

/** How to load the medium for one request. */
export interface LoadPlan {
  /** Requests whose plans have the same id share one medium. */
  readonly id: string;
  /** What it occupies while it is loaded. A `decoder` plays a stored video or sound, and a device may have only one. */
  readonly resource: 'picture' | 'decoder' | 'stream' | 'page';
  readonly fontUrl?: string | undefined;
  readonly load: (context: LoadContext) => Promise<Medium>;
}

interface PlanInput extends MediaRequest {
  readonly files: MediaFileSource;
  readonly pages: Pick<PageHost, 'load'>;
}

/** The file or address that a cue names. */
interface PlayableSource {
  readonly url: string;
  readonly facts: FileFacts;
}

type Planner = (input: PlanInput) => LoadPlan | undefined;
type SourcePlanner = (input: PlanInput, source: PlayableSource) => LoadPlan | undefined;

const PLANNERS: Readonly<Record<MediaKind, Planner | undefined>> = {
  image: withSource(planByFileKind),
  video: withSource(planByFileKind),
  audio: withSource(planByFileKind),
  text: withSource((input, source) => planText(input, source, loadText)),
  textstream: withSource((input, source) => planText(input, source, loadCaptions)),
  page: withSource(planPage),
  ticker: planTicker,
  brush: undefined,
  blank: undefined,
  playlist: undefined,
};

/** For `img`, `video` and `audio`, the file's bytes choose the loader, whatever the element is called. */
const PLANNERS_BY_FILE_KIND: Readonly<Record<FileKind, SourcePlanner>> = {
  image: planImage,
  video: planVideo,
  audio: planAudio,
  stream: planStream,
  archive: planPage,
  // The browser is given the last word on these, and its refusal becomes the file's fault.
  chapters: planAudio,
  font: planAudio,
  unknown: planAudio,
};

/** Returns undefined where there is nothing to load. */
export function loadPlanOf(
  request: MediaRequest,
  files: PlanInput['files'],
  pages: PlanInput['pages'],
): LoadPlan | undefined {
  const { cue, box, size } = request;
  return PLANNERS[cue.kind]?.({ cue, box, size, files, pages });
}

function withSource(planner: SourcePlanner): Planner {
  return (input) => {
    const { url } = input.cue;
    const facts = url === undefined ? undefined : input.files.playableFactsOf(url);
    return url !== undefined && facts ? planner(input, { url, facts }) : undefined;
  };
}

function planByFileKind(input: PlanInput, source: PlayableSource): LoadPlan | undefined {
  return PLANNERS_BY_FILE_KIND[source.facts.kind](input, source);
}

function planImage({ cue, size, files }: PlanInput, source: PlayableSource): LoadPlan | undefined {
  if (!size) return undefined;
  const { isAnimated } = source.facts;
  const stillId = `${nameOf(size)} ${files.versionOf(source.url)}`;
  return {
    // Cues that show the same still share it, but each has its own place in an animation.
    id: isAnimated ? `${cue.key} ${stillId}` : stillId,
    resource: 'picture',
    load: fromFile(files, source, (context) => (isAnimated ? loadAnimatedImage : loadImage)(context, size)),
  };
}

function planVideo(input: PlanInput, source: PlayableSource): LoadPlan {
  return planDecoder(input, source, input.size ? loadVideo : loadAudio);
}

function planAudio(input: PlanInput, source: PlayableSource): LoadPlan {
  return planDecoder(input, source, loadAudio);
}

function planDecoder({ cue, files }: PlanInput, source: PlayableSource, loader: FileLoader): LoadPlan {
  return {
    id: `${cue.key} ${files.versionOf(source.url)}`,
    resource: 'decoder',
    load: fromFile(files, source, loader),
  };
}

function planStream({ cue, size, files }: PlanInput, { url }: PlayableSource): LoadPlan {
  const request = {
    url: files.newestAddressOf?.(url) ?? url,
    isVisible: size !== undefined,
    routeOf: (target: string) => files.routeOf(target),
  };
  return { id: `${cue.key} ${url}`, resource: 'stream', load: (context) => loadStream(request, context) };
}

function planPage({ cue, box, size, files, pages }: PlanInput, { url, facts }: PlayableSource): LoadPlan | undefined {
  if (!hasArea(box) || !size) return undefined;
  return {
    id: `${cue.key} ${nameOf(box)} ${url} ${files.versionOf(url)}`,
    resource: 'page',
    async load({ released }) {
      const archive = facts.kind === 'archive' ? await files.open(url) : undefined;
      return pages.load(
        { url: archive ? url : (files.newestAddressOf?.(url) ?? url), params: cue.params, box, archive },
        released,
      );
    },
  };
}

function planText(
  { cue, box, size, files }: PlanInput,
  source: PlayableSource,
  loader: typeof loadText,
): LoadPlan | undefined {
  const { key, textStyle } = cue;
  if (!textStyle || !hasArea(box) || !size) return undefined;
  const fontUrl = playableFontUrl(textStyle.fontStyle.font?.url, files);
  return {
    id: `${key} ${nameOf(box)} ${nameOf(size)} ${files.versionOf(fontUrl)} ${files.versionOf(source.url)}`,
    resource: 'picture',
    fontUrl,
    load: fromFile(files, source, async (context) => {
      const font = await fontAt(fontUrl, files, context.clock);
      return loader(context, await typesetterOf(textStyle, font, box), size);
    }),
  };
}

function planTicker({ cue: { key, ticker }, box, size, files }: PlanInput): LoadPlan | undefined {
  if (!ticker || !hasArea(box) || !size) return undefined;
  const fontUrl = playableFontUrl(ticker.fontStyle.font?.url, files);
  return {
    id: `${key} ${nameOf(box)} ${nameOf(size)} ${files.versionOf(fontUrl)}`,
    resource: 'picture',
    fontUrl,
    load: async ({ released, clock }) => loadTicker(ticker, await fontAt(fontUrl, files, clock), box, size, released),
  };
}

type FileLoader = (context: FileLoadContext) => Promise<Medium>;

function fromFile(files: MediaFileSource, { url, facts }: PlayableSource, loader: FileLoader): LoadPlan['load'] {
  return async (context) => {
    const blob = await files.open(url);
    context.released.throwIfAborted();
    return loader({ ...context, blob, facts });
  };
}

/** A text whose font file is unusable is set in a fallback font. */
function playableFontUrl(url: string | undefined, files: MediaFileSource): string | undefined {
  return url && files.playableFactsOf(url) ? url : undefined;
}

async function fontAt(url: string | undefined, files: MediaFileSource, clock: Clock): Promise<Font | undefined> {
  if (url === undefined) return undefined;
  try {
    return await loadFont(await files.open(url), clock);
  } catch (error) {
    throw new FontError(url, asError(error));
  }
}

function hasArea(box: Size | undefined): box is Size {
  return box !== undefined && box.width > 0 && box.height > 0;
}

function nameOf({ width, height }: Size): string {
  return `${width}×${height}`;
}
