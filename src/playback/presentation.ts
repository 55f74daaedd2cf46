import type { PlayableFiles } from '../content/playable-files.ts';
import type { PoolObserver } from '../media/load-attempt.ts';
import type { MediaRequest } from '../media/load-plan.ts';
import type { MediaPool } from '../media/pool.ts';
import type { Compositor } from '../render/compositor.ts';
import { isGap, nextCutMs } from '../scene/cuts.ts';
import { ResolvedLayout } from '../scene/regions.ts';
import { sceneOf } from '../scene/scene.ts';
import type { Cue, Picture, Scene } from '../scene/types.ts';
import type { Clock } from '../shared/clock.ts';
import { Emitter } from '../shared/emitter.ts';
import type { Fault, FaultList } from '../shared/faults.ts';
import type { Log } from '../shared/log.ts';
import { traitsOf } from '../shared/media-kinds.ts';
import { TooManyChangesError } from '../timing/timeline.ts';
import type { Input, Presence } from '../timing/types.ts';
import { mediaRequestOf } from './media-requests.ts';
import { LONGEST_WAIT_FOR_CUT_MS } from './pending-handover.ts';
import type { Playhead } from './playhead.ts';
import { Preloader } from './preloader.ts';
import type { PresentedFrame } from './presented-frame.ts';
import { reportBug } from './report-bug.ts';
import { withStandIns } from './stand-ins.ts';
import type { TimelineDriver } from './timeline-driver.ts';
import { WakeTimer } from './wake-timer.ts';

/** Short enough to notice within a second that the clock has jumped. An unchanged picture is not painted again. */
const LONGEST_SLEEP_MS = 500;
/** A shorter pause between two items is part of the playlist, and does not bring up the fallback. */
const SHORTEST_GAP_MS = 1000;

export const TOO_COMPLEX: Fault = {
  code: 'playlist/too-complex',
  message: `Started again from the top: ${new TooManyChangesError().message}`,
};

/** What a presentation plays. */
export interface PresentationSource<Driver extends TimelineDriver = Playhead> {
  readonly playhead: Driver;
  readonly files: PlayableFiles;
  /** Multiplies the volume of all its media. */
  readonly soundLevel: number;
  /** If given, it is called when the document has ended, and the last picture stays until it is replaced. */
  readonly onEnd?: (() => void) | undefined;
}

/** What every presentation on one screen uses. */
export interface PlaybackServices {
  readonly compositor: Pick<Compositor, 'screen' | 'imageSizeOf' | 'prepare' | 'show' | 'wantsFrames'>;
  createPool(files: PlayableFiles, observer: PoolObserver): MediaPool;
  readonly clock: Clock;
  readonly log: Log;
  readonly faults: FaultList;
}

/** `ready` has its first picture and waits for `takeScreen()`. `starting` has had that call, but a picture is late. */
type PresentationPhase = 'loading' | 'ready' | 'starting' | 'on screen';

/**
 * Plays one document. It stays off the screen until its first picture is ready and `takeScreen()` is called. Then it
 * wakes whenever something changes, asks the timeline for the scene, and has the compositor show that.
 */
export class Presentation<Driver extends TimelineDriver = Playhead> {
  readonly playhead: Driver;
  readonly files: PlayableFiles;
  soundLevel: number;
  /** Emits each phase as it is entered. `on screen` comes just before the first picture is drawn. */
  readonly phases = new Emitter<PresentationPhase>();
  /** Emits whenever the timeline may have moved. */
  readonly steps = new Emitter();

  readonly #services: PlaybackServices;
  readonly #onEnd: (() => void) | undefined;
  readonly #pool: MediaPool;
  readonly #preloader: Preloader;
  readonly #wakeTimer: WakeTimer;
  readonly #lifetime = new AbortController();
  #phase: PresentationPhase = 'loading';
  /** The presentation whose place and media it will take over. */
  #predecessor: Presentation<Driver> | undefined;
  #lastFrame: PresentedFrame | undefined;
  /** The next cut, if anyone waits for it: its time in the document, and the monotonic time at which they give up. */
  #cut: { readonly atMs: number; readonly deadlineMs: number; readonly callbacks: (() => void)[] } | undefined;
  #haveFilesChanged = false;
  #isInGap = false;

  constructor(
    { playhead, files, soundLevel, onEnd }: PresentationSource<Driver>,
    services: PlaybackServices,
    predecessor?: Presentation<Driver>,
  ) {
    this.playhead = playhead;
    this.files = files;
    this.soundLevel = soundLevel;
    this.#services = services;
    this.#onEnd = onEnd;
    this.#preloader = new Preloader(services.compositor);
    this.#wakeTimer = new WakeTimer(services.clock, () => this.#wake());
    this.#pool = services.createPool(files, {
      onLoad: (url, { surface, streamFacts }) => {
        if (url) files.accept(url, streamFacts);
        if (surface) services.compositor.prepare(surface);
        this.#wakeTimer.soon();
      },
      onChange: this.#wakeTimer.soon,
      onFailure: (url, error) => (url ? files.reject(url, error) : reportBug(error, services)),
    });
    this.#predecessor = predecessor;
    if (predecessor) this.#pool.borrowFrom(predecessor.#pool);
    const onFilesChange = () => {
      this.#haveFilesChanged = true;
      this.refresh();
    };
    files.addEventListener('change', onFilesChange, { signal: this.#lifetime.signal });
    this.#wakeTimer.soon();
  }

  /** Undefined until it has the screen. */
  get lastFrame(): PresentedFrame | undefined {
    return this.#lastFrame;
  }

  /** Nothing is scheduled for now. */
  get isInGap(): boolean {
    return this.#isInGap;
  }

  /** Draws at once if the picture is still ready, and otherwise as soon as it is. */
  takeScreen(): void {
    if (this.#lifetime.signal.aborted) return;
    this.#enter('starting');
    this.#wake();
  }

  /**
   * Calls back when an item has ended and before the next is drawn, or when the presentation is destroyed. Returns the
   * document's time at which that is expected.
   */
  atNextCut(callback: () => void): number {
    const { compositor, clock } = this.#services;
    const atMs = this.#guarded(() => {
      this.playhead.advance();
      return nextCutMs(this.playhead.timeline, compositor.screen, LONGEST_WAIT_FOR_CUT_MS);
    });
    this.#cut ??= { atMs: atMs ?? 0, deadlineMs: clock.monotonicMs() + LONGEST_WAIT_FOR_CUT_MS, callbacks: [] };
    this.#cut.callbacks.push(callback);
    this.#wakeTimer.soon();
    return this.#cut.atMs;
  }

  /** Gives an input to the playhead, or has `deliver` do so. Returns whether it had any effect. */
  input(input: Input, deliver?: (playhead: Driver, input: Input) => boolean): boolean {
    const { playhead } = this;
    const hadEffect = this.#guarded(() => (deliver ? deliver(playhead, input) : playhead.input(input))) ?? false;
    if (hadEffect) this.refresh();
    else this.steps.emit();
    return hadEffect;
  }

  /** Runs something that pauses, resumes or seeks the playhead, and then draws the result. */
  control(change: (playhead: Driver) => void): void {
    this.#guarded(() => change(this.playhead));
    this.refresh();
  }

  /** Draws again, after a change that the timeline could not foresee, such as a new size of the screen. */
  refresh(): void {
    this.#preloader.invalidate();
    this.#wakeTimer.soon();
  }

  destroy(): void {
    this.#lifetime.abort();
    this.#wakeTimer.destroy();
    this.#pool.releaseAll();
    queueMicrotask(() => this.#callCutCallbacks());
  }

  #enter(phase: PresentationPhase): void {
    this.#phase = phase;
    this.phases.emit(phase);
  }

  #wake(): void {
    // The timer is set first, so that it wakes again whatever goes wrong.
    this.#wakeTimer.after(LONGEST_SLEEP_MS);
    this.#guarded(() => this.#step());
    if (this.#phase === 'on screen') this.steps.emit();
  }

  /** Turns an error into a fault, and then returns undefined. */
  #guarded<Result>(work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (error instanceof TooManyChangesError) {
        this.#services.faults.report(TOO_COMPLEX);
        this.playhead.restart();
      } else {
        reportBug(error, this.#services);
      }
      return undefined;
    }
  }

  #step(): void {
    const { playhead } = this;
    const { compositor, clock } = this.#services;
    // This comes first and asks only the clocks, so that a playlist that fails in every step can still be replaced.
    if (this.#cut && (playhead.clockMs >= this.#cut.atMs || clock.monotonicMs() >= this.#cut.deadlineMs)) {
      this.#callCutCallbacks();
      if (this.#lifetime.signal.aborted) return;
    }

    const { scene, presences } = this.#advance();
    const pictures = new Map<Picture, MediaRequest>();
    for (const layer of scene.layers) {
      if (layer.type !== 'picture') continue;
      pictures.set(layer, mediaRequestOf(this.#asPlayed(layer.cue), layer.largest, scene, compositor));
    }
    const due = [...pictures.values(), ...scene.sounds.map((cue) => ({ cue: this.#asPlayed(cue) }))];
    if (this.#phase !== 'on screen') return this.#loadFirstPicture(due, scene);
    if (this.#onEnd && presences.length === 0 && playhead.timeline.nextChangeMs === Infinity) return this.#onEnd();

    const slipMs = this.#pool.follow(due);
    if (slipMs !== undefined) playhead.slip(slipMs);
    const { frame } = this.#draw(scene, presences, pictures, due);

    const { timeline, clockMs } = playhead;
    const ahead = this.#preloader.requestsFor(timeline, scene, presences);
    this.#pool.keepOnly([...due, ...ahead], new Set(frame.surfaces.values()));
    this.#isInGap = clockMs < 0 || isGap(presences, timeline, this.#isInGap ? 0 : SHORTEST_GAP_MS);
    this.#sleepUntilNextChange(scene);
  }

  /** Brings the timeline up to the present, and returns what is due. Before an anchor, nothing is. */
  #advance(): { scene: Scene; presences: readonly Presence[] } {
    const { playhead } = this;
    playhead.advance();
    if (this.#haveFilesChanged) playhead.timeline.mediaChanged();
    this.#haveFilesChanged = false;

    const { timeline } = playhead;
    const { screen } = this.#services.compositor;
    const scene = sceneOf(timeline, screen);
    if (playhead.clockMs < 0) {
      return { scene: { ...scene, layers: [], sounds: [], isBlank: false, moving: false }, presences: [] };
    }
    const layout = ResolvedLayout.at(timeline, screen);
    return { scene, presences: timeline.presences().filter(({ element }) => layout.includes(element)) };
  }

  /** Applies the playhead's rate and the presentation's volume to a cue. */
  #asPlayed(cue: Cue): Cue {
    const { rate, isInStep } = this.playhead;
    if (rate === 1 && this.soundLevel === 1 && !isInStep) return cue;
    const played = { ...cue, rate: cue.rate * rate, soundLevel: cue.soundLevel * this.soundLevel };
    const keepsFrame = isInStep && cue.kind === 'video' && (cue.toleranceMs < Infinity || cue.syncMaster);
    return keepsFrame ? { ...played, keepsFrame, syncMaster: false } : played;
  }

  #loadFirstPicture(due: readonly MediaRequest[], scene: Scene): void {
    const { playhead } = this;
    // A clock that is already running may have reached the next item by the time that the screen is free.
    const looksAhead = this.#phase !== 'loading' && (playhead.isRunning || playhead.keepsPlace);
    this.#pool.keepOnly([...due, ...(looksAhead ? this.#preloader.requestsFor(playhead.timeline, scene) : [])]);
    // A slow web page or stream must not hold up the rest of the screen.
    const stored = due.filter(({ cue }) => traitsOf(cue).origin !== 'live' && !this.files.isStream(cue.url ?? ''));
    const isLate = (stored.length > 0 ? stored : due).some((request) => this.#pool.isLoading(request));
    // After the cut the old playlist would show its own next item, so the outgoing picture stands in for a late one.
    if (isLate && !(this.#phase === 'starting' && playhead.keepsPlace)) return;

    if (this.#phase === 'loading') {
      this.#enter('ready');
    } else if (this.#phase === 'starting') {
      // The clock starts only now, so that the first item gets all of its time.
      playhead.start();
      if (this.#predecessor) this.#takeOverFrom(this.#predecessor);
      this.#enter('on screen');
      this.#step();
    }
  }

  /** What plays on is not loaded again, and what has been removed can still be drawn beneath a transition. */
  #takeOverFrom(predecessor: Presentation<Driver>): void {
    this.#predecessor = undefined;
    this.#lastFrame = predecessor.#lastFrame;
    const urls = [...(this.#lastFrame?.frame.surfaces.keys() ?? [])].flatMap(({ cue }) => cue.url ?? []);
    this.files.contents.keepOutgoing(predecessor.files.contents, urls);
    this.#pool.takeBorrowed();
  }

  #draw(
    scene: Scene,
    presences: readonly Presence[],
    pictures: ReadonlyMap<Picture, MediaRequest>,
    due: readonly MediaRequest[],
  ): PresentedFrame {
    const { compositor, clock } = this.#services;
    const pool = this.#pool;
    const surfaces = new Map([...pictures].map(([picture, request]) => [picture, pool.surfaceOf(request)]));
    const late = new Set([...pictures].filter(([, request]) => pool.isLoading(request)).map(([picture]) => picture));
    this.#lastFrame = {
      frame: withStandIns({ scene, surfaces }, late, this.#lastFrame?.frame),
      presences,
      lateKeys: due.filter((request) => needsDecoder(request.cue) && pool.isLoading(request)).map(({ cue }) => cue.key),
      files: this.files,
      isPaused: this.playhead.rate === 0,
      atMs: clock.monotonicMs(),
    };
    compositor.show(this.#lastFrame.frame);
    return this.#lastFrame;
  }

  #sleepUntilNextChange(scene: Scene): void {
    const { timeline, clockMs, rate, nextInputMs = Infinity } = this.playhead;
    if (rate === 0) return;
    const stillUntilMs = scene.moving ? Infinity : timeline.nowMs + scene.steadyForMs;
    const changeMs = Math.min(timeline.nextChangeMs, nextInputMs, stillUntilMs, this.#cut?.atMs ?? Infinity);
    const wakeAtMs = clockMs < 0 ? 0 : changeMs;
    this.#wakeTimer.after(Math.min((wakeAtMs - clockMs) / rate, LONGEST_SLEEP_MS));
    if (scene.moving || this.#services.compositor.wantsFrames) this.#wakeTimer.atNextFrame();
  }

  #callCutCallbacks(): void {
    const callbacks = this.#cut?.callbacks ?? [];
    this.#cut = undefined;
    for (const callback of callbacks) callback();
  }
}

function needsDecoder(cue: Cue): boolean {
  return traitsOf(cue).loadedAs === 'decoder';
}
