import type { PlayableFiles } from '../content/playable-files.ts';
import type { PresentedFrame } from '../playback/presented-frame.ts';
import { intersect } from '../scene/geometry.ts';
import type { Rect, SceneLayer } from '../scene/types.ts';
import type { Clock } from '../shared/clock.ts';
import { withoutCredentials } from '../shared/credentials.ts';
import { traitsOf } from '../shared/media-kinds.ts';
import type { Media } from '../smil/document.ts';
import { repeats } from '../smil/elements.ts';
import type { Presence } from '../timing/types.ts';
import { type Play, type PlayedItem, type PlayFault, PlayLog, type Sighting } from './plays.ts';

/** While only a ticker or a transition moves, frames come much faster than anything that counts here. */
const LOOK_EVERY_MS = 250;
/** A shorter loop is a texture rather than a series of plays. */
const SHORTEST_REPEAT_MS = 1000;
const DATA_URL_CHARACTERS = 100;

/** What stands between a presentation and its audience. */
export interface Obstacles {
  readonly sight: PlayFault | undefined;
  readonly hearing: PlayFault | undefined;
}

export interface PlayTrackerOptions {
  /** The part of the layout that this screen shows. */
  readonly crop: Rect | undefined;
  readonly clock: Pick<Clock, 'epochMs' | 'monotonicMs'>;
  onEvent(event: Event): void;
}

/** Watches what is painted, and tells of each play's begin and end. */
export class PlayTracker {
  readonly #options: PlayTrackerOptions;
  readonly #log: PlayLog;
  #last: (PresentedFrame & Obstacles) | undefined;

  constructor(options: PlayTrackerOptions) {
    const tell = (type: string) => (detail: Play) => options.onEvent(new CustomEvent(type, { detail }));
    const idPrefix = Array.from(crypto.getRandomValues(new Uint32Array(3)), (n) => n.toString(36).padStart(7, '0'));
    this.#options = options;
    this.#log = new PlayLog({ idPrefix: idPrefix.join(''), onBegin: tell('playbegin'), onEnd: tell('playend') });
  }

  get current(): Play[] {
    return this.#log.current;
  }

  see(shown: PresentedFrame, obstacles: Obstacles): void {
    if (this.#last && !isNews(shown, obstacles, this.#last)) return;
    const view = { ...shown, ...obstacles };
    this.#last = view;
    const { crop, clock } = this.#options;
    this.#log.look(
      shown.presences.flatMap((presence) => sightingOf(presence, view, crop) ?? []),
      { monotonicMs: shown.atMs, epochMs: clock.epochMs() - (clock.monotonicMs() - shown.atMs) },
    );
  }

  stop(): void {
    this.#log.stop();
  }
}

function isNews(shown: PresentedFrame, { sight, hearing }: Obstacles, last: PresentedFrame & Obstacles): boolean {
  const differs = ({ key, state, display }: Presence, index: number) => {
    const before = last.presences[index];
    return key !== before?.key || state !== before.state || display !== before.display;
  };
  return (
    shown.atMs - last.atMs >= LOOK_EVERY_MS ||
    sight !== last.sight ||
    hearing !== last.hearing ||
    shown.files !== last.files ||
    shown.isPaused !== last.isPaused ||
    shown.lateKeys.length !== last.lateKeys.length ||
    shown.frame.absentKeys.size !== last.frame.absentKeys.size ||
    shown.presences.length !== last.presences.length ||
    shown.presences.some(differs)
  );
}

function sightingOf(
  presence: Presence,
  view: PresentedFrame & Obstacles,
  crop: Rect | undefined,
): Sighting | undefined {
  const { key, element, state, elapsedMs, simpleMs, rate } = presence;
  const { source, timing } = element;
  if (!traitsOf(element).isReported || element.unsupported) return undefined;
  const isRepeated = repeats(timing);
  const isTimed = simpleMs < Infinity && (isRepeated ? simpleMs >= SHORTEST_REPEAT_MS : simpleMs > 0);
  // A last frame that is left up is no further play. A logo is frozen from its first instant.
  if (state === 'frozen' && (simpleMs > 0 || element.isContinuous)) return undefined;

  const { files } = view;
  const trouble = () => (source && !files.playableFactsOf(source.url) ? faultOf(source.src, files) : undefined);
  const speed = Math.abs(timing.speed);
  return {
    key: `${key} ${source?.url} ${files.versionOf(source?.url)}`,
    item: itemOf(element, files),
    lengthMs: isTimed ? simpleMs * (timing.autoReverse ? 2 : 1) : undefined,
    repeats: isRepeated,
    positionMs: elapsedMs * speed,
    pace: view.isPaused || state === 'paused' ? 0 : Math.abs(rate) || speed,
    hindrance: trouble() ?? hindranceOf(presence, view, crop),
    trouble,
  };
}

function itemOf({ id, source, region, params, pop }: Media, files: PlayableFiles): PlayedItem {
  return {
    itemId: id ?? null,
    src: source ? nameOf(source.src) : null,
    region: region ?? null,
    contentId: params.get('logContentId') || null,
    ...(pop && { pop: { ...pop, url: source && nameOf(files.contents.finalUrlOf(source.url)) } }),
  };
}

/** A `data:` URL is its whole file. */
function nameOf(url: string): string {
  return url.startsWith('data:') ? url.slice(0, DATA_URL_CHARACTERS) : withoutCredentials(url);
}

function faultOf(src: string, { faults }: PlayableFiles): PlayFault {
  return faults.all.find((fault) => fault.src === withoutCredentials(src))?.code ?? 'media/decode-failed';
}

function hindranceOf(
  presence: Presence,
  view: PresentedFrame & Obstacles,
  crop: Rect | undefined,
): PlayFault | undefined {
  const { key, element } = presence;
  const { frame, lateKeys } = view;
  if (lateKeys.includes(key) || frame.absentKeys.has(key)) return 'play/late';
  if (!traitsOf(element).isVisual) return view.hearing;
  if (view.sight) return view.sight;

  const { layers, width, height } = frame.scene;
  const isItsOwn = (layer: SceneLayer) =>
    layer.type === 'picture'
      ? layer.cue.key === key && frame.surfaces.get(layer) !== undefined
      : element.kind === 'brush' && layer.item?.id === (element.id ?? null);
  const isInSight = (layer: SceneLayer, index: number) => {
    const area = intersect(areaOf(layer), crop ?? { x: 0, y: 0, width, height });
    return area.width > 0 && area.height > 0 && !layers.slice(index + 1).some((upper) => covers(upper, area, view));
  };
  return layers.some((layer, index) => isItsOwn(layer) && isInSight(layer, index)) ? undefined : 'play/covered';
}

function areaOf(layer: SceneLayer): Rect {
  return layer.type === 'picture' && layer.isTiled
    ? layer.clip
    : intersect(layer.box, 'clip' in layer ? layer.clip : layer.box);
}

function covers(layer: SceneLayer, area: Rect, shown: PresentedFrame): boolean {
  if (layer.opacity < 1 || layer.shards || !isOpaque(layer, shown)) return false;
  const { width, height } = intersect(areaOf(layer), area);
  return area.width - width < 1 && area.height - height < 1;
}

/** False where that is not known, as of a PNG. */
function isOpaque(layer: SceneLayer, { frame, files }: PresentedFrame): boolean {
  if (layer.type === 'fill') return true;
  const surface = frame.surfaces.get(layer);
  const isJpeg = files.contents.storedFactsOf(layer.cue.url ?? '')?.mimeType === 'image/jpeg';
  return surface !== undefined && (surface.isOpaque || isJpeg);
}
