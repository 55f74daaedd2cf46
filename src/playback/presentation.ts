import type { PlayableFiles } from '../content/playable-files.ts';
import type { MediaRequest } from '../media/load-plan.ts';
import type { PageHost } from '../media/page-host.ts';
import { MediaPool } from '../media/pool.ts';
import type { SoundPolicy } from '../media/sound-policy.ts';
import type { Compositor } from '../render/compositor.ts';
import type { Shown } from '../reporting/play-tracker.ts';
import { isGap, nextCutMs } from '../scene/cuts.ts';
import { ResolvedLayout } from '../scene/regions.ts';
import { itemOf, sceneOf } from '../scene/scene.ts';
import type { Cue, Item, Scene } from '../scene/types.ts';
import { systemClock } from '../shared/clock.ts';
import { type FaultList, messageOf } from '../shared/faults.ts';
import { createPageLog } from '../shared/log.ts';
import { traitsOf } from '../shared/media-kinds.ts';
import { TooManyChangesError } from '../timing/timeline.ts';
import type { Input, Presence } from '../timing/types.ts';
import { mediaRequestOf } from './media-requests.ts';
import type { Playhead } from './playhead.ts';
import { Preloader } from './preloader.ts';
import { withStandIns } from './stand-ins.ts';
import type { TimelineDriver } from './timeline-driver.ts';
import { Alarm } from './wake-timer.ts';

/** Short enough to notice within a second that the clock has jumped. Waking paints nothing. */
const LONGEST_SLEEP_MS = 500;
/** With the time to fetch and decode it, withdrawn content is still gone within 10 s. */
const LONGEST_WAIT_FOR_CUT_MS = 9000;
/** A shorter pause between two items is part of the playlist, and no gap in it. */
const SHORTEST_GAP_MS = 1000;

/** What is to be presented. */
export interface Billing<Head extends TimelineDriver = Playhead> {
  readonly playhead: Head;
  readonly library: PlayableFiles;
  /** Multiplies that of all its media. */
  readonly soundLevel: number;
  /** Its document has ended. Its last picture then stays until it is replaced. */
  readonly onEnd?: (() => void) | undefined;
}

export interface PresentationOptions<Head extends TimelineDriver = Playhead> {
  readonly stage: Compositor;
  readonly sound: SoundPolicy;
  readonly pages: PageHost;
  readonly faults: FaultList;
  /** Takes each input in place of the playhead, and says whether anything heard it. */
  onInput?(playhead: Head, input: Input): boolean;
  /** Its first picture is ready, and it waits for `goAhead()`. */
  onReady(): void;
  /** It is about to draw for the first time. */
  onTakeOver(): void;
  /** Its items or its files' faults may have changed. */
  onChange(): void;
}

/**
 * One document being played. It keeps off the screen until it is told to go ahead and its picture is ready. It wakes
 * whenever something changes, asks the timeline for the scene, and shows it, with stand-ins for any picture that is late.
 */
export class Presentation<Head extends TimelineDriver = Playhead> {
  readonly library: PlayableFiles;
  readonly playhead: Head;
  soundLevel: number;
  readonly #options: PresentationOptions<Head>;
  readonly #onEnd: (() => void) | undefined;
  readonly #pool: MediaPool;
  readonly #lookAhead: Preloader;
  readonly #lifetime = new AbortController();
  readonly #alarm = new Alarm(() => this.#wake());

  #shown: Shown | undefined;
  #cut: { readonly atMs: number; readonly latestMs: number; readonly callbacks: (() => void)[] } | undefined;
  #hasLibraryChanged = false;
  #phase: 'loading' | 'ready' | 'cleared' | 'on screen' = 'loading';
  #isInGap = false;

  constructor({ playhead, library, soundLevel, onEnd }: Billing<Head>, options: PresentationOptions<Head>) {
    this.library = library;
    this.#options = options;
    this.playhead = playhead;
    this.soundLevel = soundLevel;
    this.#onEnd = onEnd;
    this.#lookAhead = new Preloader(options.stage);
    this.#pool = new MediaPool(
      { files: library, sound: options.sound, pages: options.pages, clock: systemClock, log: createPageLog('warn') },
      {
        onLoad: (url, { surface, streamFacts }) => {
          if (url) library.accept(url, streamFacts);
          if (surface) options.stage.prepare(surface);
          this.#alarm.soon();
        },
        onChange: () => this.#alarm.soon(),
        onFailure: (url, error) => {
          if (url) library.reject(url, error);
          else options.faults.report({ code: 'player/error', message: error.message });
        },
      },
    );
    const onLibraryChange = () => {
      this.#hasLibraryChanged = true;
      this.refresh();
    };
    library.addEventListener('change', onLibraryChange, { signal: this.#lifetime.signal });
    this.#alarm.soon();
  }

  /** What is being seen or heard. */
  get items(): Item[] {
    if (!this.#shown) return [];
    const { presences, frame } = this.#shown;
    const present = presences
      .filter(({ state, element }) => state === 'playing' || (state === 'frozen' && traitsOf(element).isVisual))
      .filter(({ display }) => display !== 'hide')
      .filter(({ element: { source } }) => !source || this.library.playableFactsOf(source.url))
      .filter(({ key }) => !frame.absentKeys.has(key));
    return [...frame.standIns, ...present.map(({ element }) => itemOf(element))];
  }

  get shown(): Shown | undefined {
    return this.#shown;
  }

  /** As they were last painted. */
  get presences(): readonly Presence[] {
    return this.#shown?.presences ?? [];
  }

  get isBlank(): boolean {
    return this.#shown?.frame.scene.isBlank ?? false;
  }

  /** Nothing is scheduled for now. */
  get isInGap(): boolean {
    return this.#isInGap;
  }

  /** Takes the screen: at once, if its picture is still ready. */
  goAhead(): void {
    if (this.#lifetime.signal.aborted) return;
    this.#phase = 'cleared';
    this.#wake();
  }

  /** Calls back when an item has ended and before the next is painted, or when it is destroyed. */
  atNextCut(callback: () => void): void {
    let atMs = 0;
    this.#guarded(() => {
      this.playhead.advance();
      atMs = nextCutMs(this.playhead.timeline, this.#options.stage.screen, LONGEST_WAIT_FOR_CUT_MS);
    });
    this.#cut ??= { atMs, latestMs: performance.now() + LONGEST_WAIT_FOR_CUT_MS, callbacks: [] };
    this.#cut.callbacks.push(callback);
    this.#alarm.soon();
  }

  /** Returns whether anything heard it. */
  input(input: Input): boolean {
    let isHeard = false;
    this.#guarded(() => {
      isHeard = this.#options.onInput?.(this.playhead, input) ?? this.playhead.input(input);
    });
    if (isHeard) this.refresh();
    else this.#options.onChange();
    return isHeard;
  }

  /** Pauses, resumes or seeks it. */
  control(change: (playhead: Head) => void): void {
    this.#guarded(() => change(this.playhead));
    this.refresh();
  }

  /** Something outside the timeline has changed, such as the size of the screen. */
  refresh(): void {
    this.#lookAhead.forget();
    this.#alarm.soon();
  }

  destroy(): void {
    this.#lifetime.abort();
    this.#alarm.destroy();
    this.#pool.releaseAll();
    queueMicrotask(() => this.#announceCut());
  }

  #wake(): void {
    // Set first, so that it wakes again whatever goes wrong.
    this.#alarm.after(LONGEST_SLEEP_MS);
    this.#guarded(() => this.#step());
  }

  #guarded(work: () => void): void {
    const { faults } = this.#options;
    try {
      work();
    } catch (error) {
      if (error instanceof TooManyChangesError) {
        faults.report({ code: 'playlist/too-complex', message: `Started again from the top: ${error.message}` });
        this.playhead.restart();
      } else {
        faults.report({ code: 'player/error', message: messageOf(error) });
      }
    }
  }

  #step(): void {
    const playhead = this.playhead;
    // First, and by the clocks alone, so that a playlist that fails in every step can still be replaced.
    if (this.#cut && (playhead.clockMs >= this.#cut.atMs || performance.now() >= this.#cut.latestMs)) {
      this.#announceCut();
      if (this.#lifetime.signal.aborted) return;
    }

    const { scene, presences } = this.#present();
    const pictures = scene.layers.filter((layer) => layer.type === 'picture');
    const { stage } = this.#options;
    const wants = new Map(
      pictures.map((each) => [each, mediaRequestOf(this.#asPlayed(each.cue), each.largest, scene, stage)]),
    );
    const due: MediaRequest[] = [...wants.values(), ...scene.sounds.map((cue) => ({ cue: this.#asPlayed(cue) }))];
    if (this.#phase !== 'on screen') return this.#getReady(due, scene);

    if (this.#onEnd && presences.length === 0 && playhead.timeline.nextChangeMs === Infinity) return this.#onEnd();

    const slipMs = this.#pool.follow(due);
    if (slipMs !== undefined) playhead.slip(slipMs);

    const surfaces = new Map([...wants].map(([picture, want]) => [picture, this.#pool.surfaceOf(want)]));
    const late = new Set([...wants].filter(([, want]) => this.#pool.isLoading(want)).map(([picture]) => picture));
    const frame = withStandIns({ scene, surfaces }, late, this.#shown?.frame);
    const lateKeys = due.filter((want) => isPlayed(want.cue) && this.#pool.isLoading(want)).map(({ cue }) => cue.key);
    const { library } = this;
    this.#shown = { frame, presences, lateKeys, library, isPaused: playhead.rate === 0, atMs: performance.now() };
    stage.show(frame);

    const { timeline, clockMs } = playhead;
    this.#pool.keepOnly(
      [...due, ...this.#lookAhead.wantsOf(timeline, scene, presences)],
      new Set(frame.surfaces.values()),
    );
    this.#isInGap = clockMs < 0 || isGap(presences, timeline, this.#isInGap ? 0 : SHORTEST_GAP_MS);

    this.#options.onChange();
    if (playhead.rate === 0) return;

    const stillUntilMs = scene.moving ? Infinity : timeline.nowMs + scene.steadyForMs;
    const changeMs = Math.min(timeline.nextChangeMs, playhead.nextInputMs ?? Infinity);
    const wakeAtMs = clockMs < 0 ? 0 : Math.min(changeMs, stillUntilMs, this.#cut?.atMs ?? Infinity);
    this.#alarm.after(Math.min((wakeAtMs - clockMs) / playhead.rate, LONGEST_SLEEP_MS));
    if (scene.moving || stage.wantsFrames) this.#alarm.atNextFrame();
  }

  #asPlayed(cue: Cue): Cue {
    const { rate, isInStep } = this.playhead;
    if (rate === 1 && this.soundLevel === 1 && !isInStep) return cue;
    const played = { ...cue, rate: cue.rate * rate, soundLevel: cue.soundLevel * this.soundLevel };
    const keepsFrame = isInStep && cue.kind === 'video' && (cue.toleranceMs < Infinity || cue.syncMaster);
    return keepsFrame ? { ...played, keepsFrame, syncMaster: false } : played;
  }

  #getReady(due: readonly MediaRequest[], scene: Scene): void {
    // A clock that is running may have moved on to the next item by the time that the screen is free.
    const isWaitingInStep = this.#phase !== 'loading' && this.playhead.isRunning;
    this.#pool.keepOnly([...due, ...(isWaitingInStep ? this.#lookAhead.wantsOf(this.playhead.timeline, scene) : [])]);
    // A slow web page or stream does not hold up the rest of the screen.
    const stored = due.filter(
      ({ cue: { kind, url = '' } }) => traitsOf({ kind }).origin !== 'live' && !this.library.isStream(url),
    );
    if ((stored.length > 0 ? stored : due).some((want) => this.#pool.isLoading(want))) return;

    if (this.#phase === 'loading') {
      this.#phase = 'ready';
      this.#options.onReady();
    } else if (this.#phase === 'cleared') {
      this.#phase = 'on screen';
      // The clock starts only now, so that the first item gets all of its time.
      this.playhead.start();
      this.#options.onTakeOver();
      this.#step();
    }
  }

  #announceCut(): void {
    const callbacks = this.#cut?.callbacks ?? [];
    this.#cut = undefined;
    for (const callback of callbacks) callback();
  }

  #present(): { scene: Scene; presences: readonly Presence[] } {
    const playhead = this.playhead;
    playhead.advance();
    if (this.#hasLibraryChanged) playhead.timeline.mediaChanged();
    this.#hasLibraryChanged = false;

    const scene = sceneOf(playhead.timeline, this.#options.stage.screen);
    if (playhead.clockMs < 0)
      return { scene: { ...scene, layers: [], sounds: [], isBlank: false, moving: false }, presences: [] };
    const areas = ResolvedLayout.at(playhead.timeline, this.#options.stage.screen);
    return { scene, presences: playhead.timeline.presences().filter(({ element }) => areas.includes(element)) };
  }
}

function isPlayed({ kind }: Cue): boolean {
  return traitsOf({ kind }).loadedAs === 'decoder';
}
