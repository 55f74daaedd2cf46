// One instant of a playlist, drawn as a screen would draw it and then left standing.

import { loadOnce } from '../content/load-once.ts';
import type { PlayableFiles } from '../content/playable-files.ts';
import { PageHost } from '../media/page-host.ts';
import { MediaPool } from '../media/pool.ts';
import { SoundPolicy } from '../media/sound-policy.ts';
import type { RendererName } from '../render/backend.ts';
import { Compositor } from '../render/compositor.ts';
import type { ViewSettings } from '../render/viewport.ts';
import { sceneOf } from '../scene/scene.ts';
import { turnedSize } from '../scene/screen.ts';
import type { Picture, ScreenGeometry } from '../scene/types.ts';
import type { Tests } from '../settings/value-types.ts';
import { systemClock } from '../shared/clock.ts';
import type { Fault } from '../shared/faults.ts';
import { createPageLog } from '../shared/log.ts';
import type { Dialect, Source } from '../smil/document.ts';
import { environmentOf } from '../smil/environment.ts';
import { Simulation, type TimedInput } from '../timing/simulation.ts';
import { Timeline } from '../timing/timeline.ts';
import type { MediaFacts, TimelineOptions } from '../timing/types.ts';
import { mediaRequestOf } from './media-requests.ts';

export interface SnapshotRequest {
  readonly playlistUrl: string;
  readonly relayUrl?: string | undefined;
  readonly dialect: Dialect | undefined;
  readonly renderer: RendererName | 'auto';
  readonly view: ViewSettings & Pick<ScreenGeometry, 'window'>;
  readonly playback: Omit<TimelineOptions, 'mediaFacts'>;
  readonly tests?: Tests | undefined;
  readonly atMs: number;
  readonly events: readonly TimedInput[];
  /** By `src`. They outrank what the files say. */
  readonly media: readonly (readonly [string, MediaFacts])[];
}

/** Resolves once the picture is whole. Nothing is stored, and nothing is released: the page is about to close. */
export async function drawSnapshot(
  container: HTMLElement,
  order: SnapshotRequest,
): Promise<{ renderer: RendererName; faults: Fault[] }> {
  const { signal } = new AbortController();
  const [clock, log] = [systemClock, createPageLog('warn')];
  const stage = await Compositor.create(container, {
    clock,
    log,
    renderer: order.renderer,
    ...order.view,
    onResize() {},
  });
  const { document, files: library } = await fetchAll(order, signal);

  let wake = () => {};
  let hasChanged = false;
  library.addEventListener('change', () => {
    hasChanged = true;
  });
  const [sound, pages] = [new SoundPolicy(() => {}, signal), new PageHost(stage.pageParent, { clock, log })];
  const pool = new MediaPool(
    { files: library, sound, pages, clock, log },
    {
      onChange: () => wake(),
      onLoad(url, { surface, streamFacts }) {
        if (url) library.accept(url, streamFacts);
        if (surface) stage.prepare(surface);
        wake();
      },
      onFailure(url, error) {
        if (url) library.reject(url, error);
        wake();
      },
    },
  );

  // A file that will not decode is skipped, and a stream tells its length only once it is open. Either changes what is
  // due, so it starts the playlist afresh.
  for (;;) {
    const timeline = new Timeline(document, { ...order.playback, mediaFacts: withGivenFacts(library, order) });
    new Simulation(timeline, order.events).advanceTo(order.atMs);
    const scene = sceneOf(timeline, stage.screen);
    const pictures = scene.layers.filter((layer) => layer.type === 'picture');
    const wanted = ({ cue, largest }: Picture) => mediaRequestOf(cue, largest, scene, stage);

    // A video opens at its cue's time, and the same key may since have come to mean another time.
    pool.releaseAll();
    hasChanged = false;
    while (pictures.filter((picture) => pool.isLoading(wanted(picture))).length > 0) {
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
    }
    if (hasChanged) continue;

    stage.show({ scene, surfaces: new Map(pictures.map((picture) => [picture, pool.surfaceOf(wanted(picture))])) });
    return { renderer: stage.rendererName, faults: library.faults.all };
  }
}

function fetchAll({ playlistUrl, relayUrl, dialect, view, tests }: SnapshotRequest, signal: AbortSignal) {
  const size = turnedSize({ width: innerWidth, height: innerHeight }, view.rotate ?? 0);
  const { environment } = environmentOf(tests ?? {}, { screenWidth: size.width, screenHeight: size.height });
  return loadOnce({ clock: systemClock, playlistUrl, relayUrl }, { dialect, environment }, signal);
}

export function withGivenFacts(library: PlayableFiles, { media }: Pick<SnapshotRequest, 'media'>) {
  const given = new Map(media);
  return {
    isComplete: () => true,
    factsOf(source: Source): MediaFacts {
      const stated = Object.entries(given.get(source.src) ?? {}).filter(([, value]) => value !== undefined);
      return { ...library.factsOf(source), ...Object.fromEntries(stated) };
    },
  };
}
