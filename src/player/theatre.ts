import { Navigation } from '../input/navigation.ts';
import { Visitor } from '../input/visitor.ts';
import { PageHost } from '../media/page-host.ts';
import type { SoundPolicy } from '../media/sound-policy.ts';
import { Fallback } from '../playback/fallback.ts';
import { HandoverController } from '../playback/handover-controller.ts';
import type { Playhead } from '../playback/playhead.ts';
import { ScreenReaderOutput } from '../playback/screen-reader-output.ts';
import type { TestValues } from '../playback/test-values.ts';
import { Compositor } from '../render/compositor.ts';
import type { RenderFault } from '../render/renderer-supervisor.ts';
import { type Obstacles, PlayTracker } from '../reporting/play-tracker.ts';
import type { Settings } from '../settings/resolve.ts';
import { systemClock } from '../shared/clock.ts';
import { type FaultList, messageOf } from '../shared/faults.ts';
import { createPageLog } from '../shared/log.ts';
import type { Ensemble } from '../sync/ensemble.ts';
import type { Seat } from '../sync/line.ts';
import type { Peers } from '../sync/peers.ts';
import type { Input } from '../timing/types.ts';
import { timingEventOf } from './events.ts';

export interface TheatreOptions {
  readonly container: HTMLElement;
  readonly settings: Settings;
  readonly sound: SoundPolicy;
  readonly tests: TestValues;
  readonly faults: FaultList;
  /** The wall clock. */
  readonly now: () => number;
  readonly clockRate: () => number;
  /** Ends it. */
  readonly signal: AbortSignal;
  /** Someone listens for begins, ends and repeats. */
  isWatched(): boolean;
  /** Someone listens for plays. */
  isWitnessed(): boolean;
  onChange(): void;
  onEvent(event: Event): void;
}

/** Everything of a player that is seen, heard or touched. It is loaded while the playlist is being read. */
export class Theatre {
  readonly stage: Compositor;
  readonly director: HandoverController;
  readonly navigation: Navigation;
  readonly visitor: Visitor;
  readonly fallback: Fallback;
  readonly witness: PlayTracker;
  readonly #options: TheatreOptions;
  readonly #narrator: ScreenReaderOutput;
  #ensemble: Ensemble | undefined;

  static async create(options: TheatreOptions): Promise<Theatre> {
    const { container, settings, faults, signal } = options;
    let theatre: Theatre | undefined;
    const stage = await Compositor.create(container, {
      clock: systemClock,
      log: createPageLog('warn'),
      renderer: settings.renderer,
      ...settings.view,
      onResize: () => theatre?.director.refresh(),
      onFault: (trouble) => reportOnly(trouble, faults),
    });
    if (signal.aborted) stage.destroy();
    signal.throwIfAborted();
    theatre = new Theatre(stage, options);
    return theatre;
  }

  private constructor(stage: Compositor, options: TheatreOptions) {
    const { container, settings, sound, tests, faults, now, clockRate, signal, isWatched, onChange, onEvent } = options;
    const { dialect, playback, kiosk } = settings;
    const pages = new PageHost(stage.pageParent, {
      clock: systemClock,
      log: createPageLog('warn'),
      onSignal: (said) => director.onScreen?.input({ notify: 'notify' in said ? said.notify : said.widget }),
      onInput: () => this.visitor.noteActivity(),
      isPrivate: kiosk.idleMs !== undefined,
    });
    const onInput = (playhead: Playhead, input: Input) =>
      this.#ensemble?.take(playhead, input) ?? playhead.input(input);
    const director = new HandoverController<Playhead>({ stage, pages, sound, faults, onChange, onInput });
    const navigation = new Navigation({
      director,
      playback: { ...playback, now, clockRate, isWatched },
      reading: () => ({ dialect, environment: tests.environment }),
      onError: (error) => faults.report({ code: 'player/error', message: messageOf(error) }),
    });
    const narrator = new ScreenReaderOutput(stage.pageParent);
    const onIdle = (detail: object) => {
      this.#ensemble?.forgetVisitor();
      onEvent(new CustomEvent('idle', { detail }));
    };

    this.stage = stage;
    this.director = director;
    this.navigation = navigation;
    this.visitor = new Visitor({
      container,
      stage,
      pages,
      director,
      navigation,
      narrator,
      tests,
      kiosk,
      faults,
      signal,
      onIdle,
    });
    const { fallbackUrl, relayUrl } = settings;
    this.fallback = new Fallback(stage.pageParent, { url: fallbackUrl, relayUrl, faults, signal, onChange });
    this.witness = new PlayTracker({ crop: settings.view.crop, now, onEvent });
    this.#options = options;
    this.#narrator = narrator;

    document.addEventListener('visibilitychange', () => director.refresh(), { signal });
    signal.addEventListener('abort', () => {
      this.witness.stop();
      director.destroy();
      stage.destroy();
    });
  }

  async join(peers: Peers): Promise<void> {
    const { Ensemble } = await import('../sync/ensemble.ts');
    const { now, signal } = this.#options;
    if (signal.aborted) return;
    const seat: Seat = {
      playhead: () => this.director.onScreen?.playhead,
      control: (change) => this.director.onScreen?.control(change),
      now,
      noteActivity: () => this.visitor.noteActivity(),
    };
    this.#ensemble = new Ensemble(peers, seat, signal);
  }

  /** Acts on what the last step of the timeline has brought. Never to be called during one. */
  update({ isStuck }: { isStuck: boolean }): void {
    const presentation = this.director.onScreen;
    this.fallback.show(isStuck || presentation?.isInGap === true);
    this.visitor.update();
    this.#narrator.describe(presentation?.presences ?? []);
    for (const event of presentation?.playhead.timeline.takeEvents() ?? []) this.#options.onEvent(timingEventOf(event));
    if (presentation?.shown && this.#options.isWitnessed()) this.witness.see(presentation.shown, this.#obstacles);
  }

  get #obstacles(): Obstacles {
    const { faults, sound } = this.#options;
    const trouble = faults.all.find(({ code }) => code === 'render/context-lost' || code === 'render/failed');
    const isCovered = this.fallback.isShown || this.visitor.isAway;
    return {
      sight: document.hidden ? 'play/hidden' : isCovered ? 'play/covered' : trouble?.code,
      hearing: sound.isBlocked ? 'sound/blocked' : undefined,
    };
  }
}

function reportOnly(trouble: RenderFault | undefined, faults: FaultList): void {
  for (const { code } of faults.all) if (code.startsWith('render/')) faults.withdraw(code);
  if (trouble) faults.report(trouble);
}
