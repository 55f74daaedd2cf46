import { batch, computed, effect, signal } from '@preact/signals';
import type { OutlineEntry } from '../analysis/outline.ts';
import { withGivenFacts } from '../playback/snapshot.ts';
import type { SourceLocation } from '../smil/diagnostics.ts';
import type { Link } from '../smil/links.ts';
import { SECOND_MS } from '../smil/values/clock.ts';
import type { TimedInput } from '../timing/simulation.ts';
import { LaneBuilder } from './lane-builder.ts';
import { PlaylistLoader } from './playlist-loader.ts';
import type { PlayablePlaylist } from './playlist-versions.ts';
import { PreviewPlayer } from './preview-player.ts';
import { remapInputs, type Scenario, scenarioOf } from './scenario.ts';
import { ScreenClock } from './screen-clock.ts';
import type { PreviewSettings } from './settings.ts';
import { SimulatedScreen } from './simulated-screen.ts';
import { Thumbnails } from './thumbnails.ts';
import { TimelineViewport } from './timeline-viewport.ts';
import { WeekModel } from './week-model.ts';

const NOTICE_MS = 4000;

/** All that the page knows, as signals. The components in `ui/` only show and change it. */
export class Session {
  readonly settings: PreviewSettings;
  readonly screenClock: ScreenClock;
  readonly screen: SimulatedScreen;
  readonly loader: PlaylistLoader;
  readonly player: PreviewPlayer;
  readonly viewport: TimelineViewport;
  readonly week: WeekModel;
  readonly laneBuilder = new LaneBuilder();
  readonly thumbnails = new Thumbnails();

  readonly panel = signal<'timeline' | 'week'>('timeline');
  readonly showsOutlines = signal(false);
  /** A click on the picture goes to the playlist, rather than selecting. */
  readonly isTouchOn = signal(false);
  readonly notice = signal<string | undefined>(undefined);
  /** A line that was picked for its own sake, such as a problem's. */
  readonly pickedLocation = signal<SourceLocation | undefined>(undefined);

  readonly #selectedKey = signal('');
  /** Counts the changes in what is known of the media. */
  readonly #mediaChanges = signal(0);
  /** Where the main playlist was left, while a linked one is shown. */
  #returnPoint: { readonly epochMs: number; readonly atMs: number; readonly inputs: readonly TimedInput[] } | undefined;
  #noticeTimer: ReturnType<typeof setTimeout> | undefined;

  readonly selected = computed(() => this.loader.playable.value?.outline.withKey(this.#selectedKey.value));

  readonly scenario = computed((): Scenario | undefined => {
    const playable = this.loader.playable.value;
    void this.#mediaChanges.value;
    const playback = { ...this.settings.playback, ...this.screenClock.origin.value };
    const inputs = this.screenClock.inputs.value;
    return (
      playable && scenarioOf({ playable, playback, inputs, library: withGivenFacts(playable.library, this.settings) })
    );
  });

  constructor(settings: PreviewSettings) {
    const { anchorEpochMs, timeZone } = settings.playback;
    const startEpochMs = anchorEpochMs ?? Math.floor(Date.now() / SECOND_MS) * SECOND_MS;
    this.settings = settings;
    this.screenClock = new ScreenClock({ startEpochMs, timeZone }, settings.events);
    this.viewport = new TimelineViewport(this.screenClock);
    this.screen = new SimulatedScreen(settings);
    this.loader = new PlaylistLoader({
      settings,
      reading: () => this.screen.reading.peek(),
      onPlayable: (playable, before) => this.#onPlayable(playable, before),
    });
    this.player = new PreviewPlayer(settings, {
      screenClock: this.screenClock,
      scenario: this.scenario,
      onLink: (link) => this.#follow(link),
    });
    this.week = new WeekModel(this.screenClock, this.scenario);
    effect(() => this.scenario.value && this.laneBuilder.cover(this.scenario.value, this.viewport.view.value));
    effect(() => {
      void [this.screen.reading.value, this.loader.linkedUrl.value];
      if (this.loader.saved.peek()) void this.loader.load();
    });
  }

  select(entry: OutlineEntry | undefined): void {
    batch(() => {
      this.#selectedKey.value = entry?.key ?? '';
      this.pickedLocation.value = undefined;
    });
  }

  selectOrder(order: number | undefined): void {
    this.select(order === undefined ? undefined : this.loader.playable.peek()?.outline.withOrder(order));
  }

  /** Shows a line of the source, and selects its element unless the file has since been broken. */
  pick(place: SourceLocation): void {
    const playable = this.loader.playable.peek();
    batch(() => {
      this.select(playable?.saved === this.loader.saved.peek() ? playable?.outline.atLine(place.line) : undefined);
      this.pickedLocation.value = place;
    });
  }

  showNotice(notice: string): void {
    this.notice.value = notice;
    clearTimeout(this.#noticeTimer);
    this.#noticeTimer = setTimeout(() => {
      this.notice.value = undefined;
    }, NOTICE_MS);
  }

  #follow({ destination }: Link): void {
    const { tests } = this.screen;
    if (destination.type === 'settings') tests.value = { ...tests.peek(), ...destination.values };
    if (destination.type === 'address') this.showNotice(`A screen that allows it would open ${destination.url}`);
    if (destination.type !== 'playlist') return;
    const { url } = destination.source;
    this.loader.linkedUrl.value = url === this.settings.playlistUrl ? undefined : url;
  }

  #onPlayable(playable: PlayablePlaylist, before: PlayablePlaylist | undefined): void {
    const { screenClock } = this;
    playable.library.addEventListener('change', () => {
      if (playable === this.loader.playable.peek()) this.#mediaChanges.value = this.#mediaChanges.peek() + 1;
    });
    if (!before) return;
    const [url, urlBefore] = [playable, before].map(({ saved }) => saved.playlist.url.split('?', 1)[0]);
    const { startEpochMs } = screenClock.origin.peek();
    if (url === urlBefore) screenClock.inputs.value = remapInputs(screenClock.inputs.peek(), before, playable);
    else if (this.loader.linkedUrl.peek()) {
      this.#returnPoint ??= { epochMs: startEpochMs, atMs: screenClock.nowMs, inputs: screenClock.inputs.peek() };
      screenClock.startAt(screenClock.nowMs);
    } else if (this.#returnPoint) {
      screenClock.startAt(this.#returnPoint.epochMs - startEpochMs);
      screenClock.inputs.value = this.#returnPoint.inputs;
      screenClock.seek(this.#returnPoint.atMs);
      this.#returnPoint = undefined;
    }
  }
}
