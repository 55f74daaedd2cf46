import { batch, computed, effect, signal } from '@preact/signals';
import { controlsOf } from '../analysis/controls.ts';
import type { OutlineEntry } from '../analysis/outline.ts';
import { withGivenFacts } from '../playback/snapshot.ts';
import type { Tests } from '../settings/value-types.ts';
import type { CancelTimer, Clock } from '../shared/clock.ts';
import type { Log } from '../shared/log.ts';
import type { SourceLocation } from '../smil/diagnostics.ts';
import type { Link } from '../smil/links.ts';
import { SECOND_MS } from '../smil/values/clock.ts';
import type { TimedInput } from '../timing/simulation.ts';
import { queryOf, readQuery } from './address.ts';
import { LaneBuilder } from './lane-builder.ts';
import { PlaylistLoader } from './playlist-loader.ts';
import type { PlayablePlaylist } from './playlist-versions.ts';
import { PreviewPlayer } from './preview-player.ts';
import { problemsOf } from './problems.ts';
import { remapInputs, scenariosOf } from './scenario.ts';
import { ScreenClock } from './screen-clock.ts';
import type { PreviewSettings } from './settings.ts';
import { SimulatedScreen } from './simulated-screen.ts';
import { Thumbnails } from './thumbnails.ts';
import { TimelineViewport } from './timeline-viewport.ts';
import { WeekModel } from './week-model.ts';

const NOTICE_MS = 6000;
/** Safari refuses more than a few changes of the address a second. */
const ADDRESS_INTERVAL_MS = 400;

/** Where the main playlist was left for a linked one. */
interface ReturnPoint {
  readonly startEpochMs: number;
  readonly positionMs: number;
  readonly inputs: readonly TimedInput[];
  /** What visitors had chosen by then, which holds in the linked playlist too. */
  readonly choices: Tests;
}

/** Builds the page's parts and holds its state, as signals. The components in `ui/` only show and change it. */
export class Session {
  readonly settings: PreviewSettings;
  /** The real clock. */
  readonly clock: Clock;
  readonly screenClock: ScreenClock;
  readonly screen: SimulatedScreen;
  readonly loader: PlaylistLoader;
  readonly player: PreviewPlayer;
  readonly viewport: TimelineViewport;
  readonly week: WeekModel;
  readonly laneBuilder: LaneBuilder;
  readonly thumbnails: Thumbnails;

  readonly panel = signal<'timeline' | 'week'>('timeline');
  readonly showsOutlines = signal(false);
  /** A click on the picture goes to the playlist, rather than selecting. */
  readonly isTouchOn = signal(false);
  readonly notice = signal<string | undefined>(undefined);
  /** A place in the source that was picked directly, such as a problem's. */
  readonly pickedLocation = signal<SourceLocation | undefined>(undefined);

  readonly #selectedKey = signal('');
  readonly #returnPoint = signal<ReturnPoint | undefined>(undefined);
  #choicesAtLink: Tests = {};
  #cancelNotice: CancelTimer | undefined;

  readonly #plan = computed(() => {
    const { loader, screenClock, settings } = this;
    void loader.fileChanges.value;
    const playback = { ...settings.playback, ...screenClock.start.value };
    return scenariosOf({
      inputs: screenClock.inputs.value,
      choices: this.#returnPoint.value?.choices ?? {},
      playableFor: (choices) => loader.playableFor(choices),
      playbackOf: ({ files }) => ({ ...playback, mediaFacts: withGivenFacts(files, settings) }),
    });
  });
  readonly scenarios = computed(() => this.#plan.value.scenarios);
  /** The one at the playhead. */
  readonly scenario = computed(() =>
    this.scenarios.value.findLast(({ fromMs }) => fromMs <= this.screenClock.positionMs.value),
  );
  readonly playable = computed(() => this.scenario.value?.playable);
  readonly selected = computed(() => this.playable.value?.outline.withKey(this.#selectedKey.value));
  /** The keys and triggers that the playlist listens for. */
  readonly controls = computed(() => (this.playable.value ? controlsOf(this.playable.value.document) : []));
  /** False while the saved file cannot be played, since its lines are then not those of what plays. */
  readonly isSourcePlaying = computed(() => this.playable.value?.saved.playlist === this.loader.saved.value?.playlist);

  readonly problems = computed(() => {
    const { loader, week, player } = this;
    const isCurrent = this.isSourcePlaying.value;
    return problemsOf({
      read: loader.saved.value?.diagnostics ?? [],
      checked: loader.linkedUrl.value ? [] : loader.checked.value,
      week: isCurrent ? week.findings.value : [],
      playable: isCurrent ? this.playable.value : undefined,
      playerFaults: player.faults.value,
    });
  });

  constructor(settings: PreviewSettings, clock: Clock, log: Log) {
    this.settings = settings;
    this.clock = clock;
    this.screenClock = this.#clockFromAddress();
    const { screenClock, scenario, scenarios } = this;
    this.viewport = new TimelineViewport(screenClock);
    this.screen = new SimulatedScreen(settings, navigator.language);
    this.loader = new PlaylistLoader({
      settings,
      clock,
      log,
      readingFor: this.screen.readingFor,
      onPlayable: (playable, before) => before && this.#onNewPlayable(playable, before),
      onNotice: (text) => this.showNotice(text),
    });
    this.player = new PreviewPlayer({
      settings,
      clock,
      log,
      screenClock,
      scenario,
      onLink: (link) => this.#follow(link),
    });
    this.week = new WeekModel(screenClock, scenarios, clock);
    this.laneBuilder = new LaneBuilder(clock);
    this.thumbnails = new Thumbnails(clock);
    effect(() => this.laneBuilder.cover(scenarios.value, this.viewport.view.value));
    this.#plan.subscribe(({ lacking }) => lacking && this.loader.loadVariant(lacking));
    clock.every(ADDRESS_INTERVAL_MS, () => this.#updateAddress());
  }

  select(entry: OutlineEntry | undefined): void {
    batch(() => {
      this.#selectedKey.value = entry?.key ?? '';
      this.pickedLocation.value = undefined;
    });
  }

  selectOrder(order: number | undefined): void {
    this.select(order === undefined ? undefined : this.playable.peek()?.outline.withOrder(order));
  }

  /** Shows a line of the source, and selects its element unless the file has since been broken. */
  pick(location: SourceLocation): void {
    batch(() => {
      this.select(this.isSourcePlaying.peek() ? this.playable.peek()?.outline.atLine(location.line) : undefined);
      this.pickedLocation.value = location;
    });
  }

  showNotice(text: string): void {
    this.notice.value = text;
    this.#cancelNotice?.();
    this.#cancelNotice = this.clock.after(NOTICE_MS, () => {
      this.notice.value = undefined;
    });
  }

  #clockFromAddress(): ScreenClock {
    const { clock, settings } = this;
    const { anchorEpochMs, timeZone } = settings.playback;
    const startEpochMs = anchorEpochMs ?? Math.floor(clock.epochMs() / SECOND_MS) * SECOND_MS;
    const { positionMs, isPlaying, complaints, ...start } = readQuery(location.search, { startEpochMs, timeZone });
    if (complaints.length > 0) this.showNotice(complaints.join(' '));
    const screenClock = new ScreenClock(clock, start, settings.events);
    screenClock.play(isPlaying);
    screenClock.jumpTo(positionMs);
    return screenClock;
  }

  /** A reload shows the main playlist, so the address stays as it is while a linked one is shown. */
  #updateAddress(): void {
    const { start, nowMs, isPlaying } = this.screenClock;
    const positionMs = isPlaying.peek() ? nowMs - (nowMs % SECOND_MS) : nowMs;
    const query = queryOf({ ...start.peek(), positionMs, isPlaying: isPlaying.peek() });
    if (query !== location.search && !this.#returnPoint.peek()) history.replaceState(null, '', query);
  }

  #follow({ destination }: Link): void {
    if (destination.type === 'address') this.showNotice(`A screen that allows it would open ${destination.url}`);
    if (destination.type !== 'playlist') return;
    const { url } = destination.source;
    this.#choicesAtLink = this.scenario.peek()?.choices ?? {};
    this.loader.linkedUrl.value = url === this.settings.playlistUrl ? undefined : url;
  }

  /** A save keeps the inputs. A linked playlist starts at the playhead, and the main one resumes where it was left. */
  #onNewPlayable(playable: PlayablePlaylist, before: PlayablePlaylist): void {
    const { screenClock } = this;
    const { inputs, nowMs } = screenClock;
    const { startEpochMs } = screenClock.start.peek();
    const returnPoint = this.#returnPoint.peek();
    const [url, urlBefore] = [playable, before].map(({ saved }) => saved.playlist.url.split('?', 1)[0]);
    if (url === urlBefore) inputs.value = remapInputs(inputs.peek(), before, playable);
    else if (this.loader.linkedUrl.peek()) {
      const left = returnPoint ?? { startEpochMs, positionMs: nowMs, inputs: inputs.peek() };
      this.#returnPoint.value = { ...left, choices: this.#choicesAtLink };
      screenClock.restartAt(nowMs);
    } else if (returnPoint) {
      screenClock.restartAt(returnPoint.startEpochMs - startEpochMs);
      inputs.value = returnPoint.inputs;
      screenClock.seek(returnPoint.positionMs);
      this.#returnPoint.value = undefined;
    }
  }
}
