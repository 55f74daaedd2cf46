import type { PlayableFiles } from '../content/playable-files.ts';
import type { PresentedFrame } from '../playback/presented-frame.ts';
import { intersect } from '../scene/geometry.ts';
import type { Rect, SceneLayer } from '../scene/types.ts';
import type { Clock } from '../shared/clock.ts';
import { withoutCredentials } from '../shared/credentials.ts';
import { traitsOf } from '../shared/media-kinds.ts';
import type { Media } from '../smil/document.ts';
import { repeats } from '../smil/elements.ts';
import { withoutSignature } from '../smil/signatures.ts';
import type { Presence } from '../timing/types.ts';
import { type ItemSample, type Play, PlayBuilder, type PlayedItem, type PlayFault } from './plays.ts';

/** While only a ticker or a transition moves, frames come much more often than plays need to be sampled. */
const SAMPLE_EVERY_MS = 250;
/** An item that repeats faster than this counts as one play, and not as a play for each repeat. */
const SHORTEST_REPEAT_MS = 1000;
const DATA_URL_CHARACTERS = 100;

/** What keeps the whole presentation from being seen or heard, such as a hidden page or blocked sound. */
export interface OutputFaults {
  readonly pictureFault: PlayFault | undefined;
  readonly soundFault: PlayFault | undefined;
}

export interface PlayTrackerOptions {
  /** The part of the layout that this screen shows. */
  readonly crop: Rect | undefined;
  readonly clock: Pick<Clock, 'epochMs' | 'monotonicMs'>;
  onEvent(event: Event): void;
}

/** Samples the frames that are painted, and fires `playbegin` and `playend`. */
export class PlayTracker {
  readonly #options: PlayTrackerOptions;
  readonly #plays: PlayBuilder;
  #last: (PresentedFrame & OutputFaults) | undefined;

  constructor(options: PlayTrackerOptions) {
    const emitter = (type: string) => (detail: Play) => options.onEvent(new CustomEvent(type, { detail }));
    const idPrefix = Array.from(crypto.getRandomValues(new Uint32Array(3)), (n) => n.toString(36).padStart(7, '0'));
    this.#options = options;
    this.#plays = new PlayBuilder({
      idPrefix: idPrefix.join(''),
      onBegin: emitter('playbegin'),
      onEnd: emitter('playend'),
    });
  }

  get current(): Play[] {
    return this.#plays.current;
  }

  onFrame(shown: PresentedFrame, obstacles: OutputFaults): void {
    if (this.#last && !needsSample(shown, obstacles, this.#last)) return;
    const view = { ...shown, ...obstacles };
    this.#last = view;
    const { crop, clock } = this.#options;
    this.#plays.update(
      shown.presences.flatMap((presence) => sampleOf(presence, view, crop) ?? []),
      { monotonicMs: shown.atMs, epochMs: clock.epochMs() - (clock.monotonicMs() - shown.atMs) },
    );
  }

  stop(): void {
    this.#plays.stop();
  }
}

function needsSample(
  shown: PresentedFrame,
  { pictureFault, soundFault }: OutputFaults,
  last: PresentedFrame & OutputFaults,
): boolean {
  const differs = ({ key, state, display }: Presence, index: number) => {
    const before = last.presences[index];
    return key !== before?.key || state !== before.state || display !== before.display;
  };
  return (
    shown.atMs - last.atMs >= SAMPLE_EVERY_MS ||
    pictureFault !== last.pictureFault ||
    soundFault !== last.soundFault ||
    shown.files !== last.files ||
    shown.isPaused !== last.isPaused ||
    shown.lateKeys.length !== last.lateKeys.length ||
    shown.frame.absentKeys.size !== last.frame.absentKeys.size ||
    shown.presences.length !== last.presences.length ||
    shown.presences.some(differs)
  );
}

function sampleOf(
  presence: Presence,
  view: PresentedFrame & OutputFaults,
  crop: Rect | undefined,
): ItemSample | undefined {
  const { key, element, state, elapsedMs, simpleMs, rate } = presence;
  const { source, timing } = element;
  if (!traitsOf(element).isReported || element.unsupported) return undefined;
  const isRepeated = repeats(timing);
  const isTimed = simpleMs < Infinity && (isRepeated ? simpleMs >= SHORTEST_REPEAT_MS : simpleMs > 0);
  // A frozen last frame is no further play. A logo, though, is frozen from its first instant.
  if (state === 'frozen' && (simpleMs > 0 || element.isContinuous)) return undefined;

  const { files } = view;
  const fileFault = () => (source && !files.playableFactsOf(source.url) ? faultOf(source.src, files) : undefined);
  const speed = Math.abs(timing.speed);
  return {
    key: `${key} ${files.versionOf(source?.url) ?? withoutSignature(source?.url ?? '')}`,
    item: itemOf(element, files),
    lengthMs: isTimed ? simpleMs * (timing.autoReverse ? 2 : 1) : undefined,
    repeats: isRepeated,
    positionMs: elapsedMs * speed,
    rate: view.isPaused || state === 'paused' ? 0 : Math.abs(rate) || speed,
    obstacle: fileFault() ?? obstacleOf(presence, view, crop),
    fileFault,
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

/** A `data:` URL is cut short, since it holds its whole file. */
function nameOf(url: string): string {
  return url.startsWith('data:') ? url.slice(0, DATA_URL_CHARACTERS) : withoutCredentials(url);
}

function faultOf(src: string, { faults }: PlayableFiles): PlayFault {
  return faults.all.find((fault) => fault.src === withoutCredentials(src))?.code ?? 'media/decode-failed';
}

function obstacleOf(
  presence: Presence,
  view: PresentedFrame & OutputFaults,
  crop: Rect | undefined,
): PlayFault | undefined {
  const { key, element } = presence;
  const { frame, lateKeys } = view;
  if (lateKeys.includes(key) || frame.absentKeys.has(key)) return 'play/late';
  if (!traitsOf(element).isVisual) return view.soundFault;
  if (view.pictureFault) return view.pictureFault;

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

/** False where opacity is not known, as for a PNG. */
function isOpaque(layer: SceneLayer, { frame, files }: PresentedFrame): boolean {
  if (layer.type === 'fill') return true;
  const surface = frame.surfaces.get(layer);
  const isJpeg = files.contents.storedFactsOf(layer.cue.url ?? '')?.mimeType === 'image/jpeg';
  return surface !== undefined && (surface.isOpaque || isJpeg);
}
