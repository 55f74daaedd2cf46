// Draws one instant of a playlist as a screen would, for `placard snapshot`.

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
import type { Clock } from '../shared/clock.ts';
import type { Fault } from '../shared/faults.ts';
import type { Log } from '../shared/log.ts';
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
  /** Facts about media, by `src`, that override what the files say. */
  readonly media: readonly (readonly [string, MediaFacts])[];
}

/** Resolves once the picture is whole. Nothing is stored, and nothing is released: the page is about to close. */
export async function drawSnapshot(
  container: HTMLElement,
  request: SnapshotRequest,
  { clock, log }: { readonly clock: Clock; readonly log: Log },
): Promise<{ renderer: RendererName; faults: Fault[] }> {
  const { signal } = new AbortController();
  const compositor = await Compositor.create(container, {
    clock,
    log,
    renderer: request.renderer,
    ...request.view,
    onResize() {},
  });
  const { document, files } = await loadPlaylist(request, clock, signal);

  let wake = () => {};
  let hasChanged = false;
  files.addEventListener('change', () => {
    hasChanged = true;
  });
  const [sound, pages] = [new SoundPolicy(() => {}, signal), new PageHost(compositor.pageParent, { clock, log })];
  const pool = new MediaPool(
    { files, sound, pages, clock, log },
    {
      onChange: () => wake(),
      onLoad(url, { surface, streamFacts }) {
        if (url) files.accept(url, streamFacts);
        if (surface) compositor.prepare(surface);
        wake();
      },
      onFailure(url, error) {
        if (url) files.reject(url, error);
        wake();
      },
    },
  );

  // A file that will not decode is skipped, and a stream tells its length only once it is open. Either changes what is
  // due, so the playlist is then simulated again.
  for (;;) {
    const timeline = new Timeline(document, { ...request.playback, mediaFacts: withGivenFacts(files, request) });
    new Simulation(timeline, request.events).advanceTo(request.atMs);
    const scene = sceneOf(timeline, compositor.screen);
    const pictures = scene.layers.filter((layer) => layer.type === 'picture');
    const requestFor = ({ cue, largest }: Picture) => mediaRequestOf(cue, largest, scene, compositor);

    // A video opens at its cue's time, and the same key may since have come to mean another time.
    pool.releaseAll();
    hasChanged = false;
    // `isLoading` starts each load, so it is asked about every picture.
    while (pictures.filter((picture) => pool.isLoading(requestFor(picture))).length > 0) {
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
    }
    if (hasChanged) continue;

    compositor.show({
      scene,
      surfaces: new Map(pictures.map((picture) => [picture, pool.surfaceOf(requestFor(picture))])),
    });
    return { renderer: compositor.rendererName, faults: files.faults.all };
  }
}

function loadPlaylist(
  { playlistUrl, relayUrl, dialect, view, tests }: SnapshotRequest,
  clock: Clock,
  signal: AbortSignal,
) {
  const size = turnedSize({ width: innerWidth, height: innerHeight }, view.rotate ?? 0);
  const { environment } = environmentOf(tests ?? {}, { screenWidth: size.width, screenHeight: size.height });
  return loadOnce({ clock, playlistUrl, relayUrl }, { dialect, environment }, signal);
}

/** The files' facts, with those that the request gives laid over them. */
export function withGivenFacts(files: PlayableFiles, { media }: Pick<SnapshotRequest, 'media'>) {
  const given = new Map(media);
  return {
    isComplete: () => true,
    factsOf(source: Source): MediaFacts {
      const stated = Object.entries(given.get(source.src) ?? {}).filter(([, value]) => value !== undefined);
      return { ...files.factsOf(source), ...Object.fromEntries(stated) };
    },
  };
}
