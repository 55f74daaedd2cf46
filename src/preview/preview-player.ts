import { batch, effect, signal } from '@preact/signals';
import { type FocusStop, focusStopsOf, inTabOrder } from '../input/focus-order.ts';
import { InputRouter } from '../input/input-router.ts';
import { PointerInput } from '../input/pointer.ts';
import { PageHost } from '../media/page-host.ts';
import { MediaPool } from '../media/pool.ts';
import { SoundPolicy } from '../media/sound-policy.ts';
import { PlaybackController } from '../playback/playback-controller.ts';
import { Compositor } from '../render/compositor.ts';
import { hitAt } from '../scene/hit.ts';
import { ResolvedLayout } from '../scene/regions.ts';
import type { Clock } from '../shared/clock.ts';
import { type Fault, FaultList } from '../shared/faults.ts';
import type { Log } from '../shared/log.ts';
import type { Media } from '../smil/document.ts';
import { SECOND_MS } from '../smil/values/clock.ts';
import type { Timeline } from '../timing/timeline.ts';
import type { Input } from '../timing/types.ts';
import type { Scenario } from './scenario.ts';
import { SeekingDriver, type SeekingDriverOptions } from './seeking-driver.ts';
import type { PreviewSettings } from './settings.ts';

/** A video that was still seeking at the last jump is set to the right time again after this long. */
const SETTLE_MS = 150;

interface PreviewPlayerOptions extends SeekingDriverOptions {
  readonly settings: PreviewSettings;
  readonly clock: Clock;
  readonly log: Log;
}

/** What the picture shows. It is renewed when something begins or ends, and otherwise each second. */
interface ShownState {
  readonly scenario: Scenario;
  readonly timeline: Timeline;
  readonly nextChangeMs: number;
  readonly second: number;
}

/** Draws the picture with a real screen's code, at the time of the screen clock. */
export class PreviewPlayer {
  readonly element = document.createElement('div');
  readonly shown = signal<ShownState | undefined>(undefined);
  /** Where the regions are now, with their animations. */
  readonly layout = signal<ResolvedLayout | undefined>(undefined);
  /** What a visitor can touch, in the order of Tab. */
  readonly touchTargets = signal<readonly FocusStop[]>([]);
  readonly isInGap = signal(false);
  readonly isMuted = signal(false);
  readonly faults = signal<readonly Fault[]>([]);

  readonly #options: PreviewPlayerOptions;
  #compositor: Compositor | undefined;
  #playback: PlaybackController<SeekingDriver> | undefined;

  constructor(options: PreviewPlayerOptions) {
    this.#options = options;
    this.element.style.height = '100%';
    void this.#open();
  }

  /** Returns whether anything heard it. */
  input(input: Input): boolean {
    return this.#playback?.current?.input(input) ?? false;
  }

  /** The topmost medium under a pointer. */
  mediumAt(event: MouseEvent): Media | undefined {
    const [compositor, timeline] = [this.#compositor, this.shown.peek()?.timeline];
    const point = compositor?.layoutPointOf(event);
    return compositor && timeline && point && hitAt(timeline, compositor.screen, point, () => 1).within[0];
  }

  async #open(): Promise<void> {
    const { settings, clock, log, screenClock, scenario } = this.#options;
    const { renderer, view } = settings;
    const { signal: forever } = new AbortController();
    const refresh = () => this.#playback?.refresh();
    // The author sees the screen as its viewers do, so the frame turns and the picture does not.
    const compositor = await Compositor.create(this.element, {
      clock,
      log,
      renderer,
      ...view,
      rotate: 0,
      onResize: refresh,
    });
    const faults = new FaultList(() => {
      this.faults.value = faults.all;
    });
    const sound = new SoundPolicy(refresh, forever);
    const pages = new PageHost(compositor.pageParent, {
      clock,
      log,
      onSignal: (message) => this.input({ notify: 'notify' in message ? message.notify : message.widget }),
    });
    const playback = new PlaybackController<SeekingDriver>({
      compositor,
      createPool: (files, observer) => new MediaPool({ files, sound, pages, clock, log }, observer),
      clock,
      log,
      faults,
    });
    playback.frames.subscribe(() => this.#onFrame());
    new PointerInput(compositor, new InputRouter(playback), forever);
    this.#compositor = compositor;
    this.#playback = playback;

    let presented: Scenario | undefined;
    effect(() => {
      const soundLevel = this.isMuted.value ? 0 : 1;
      if (playback.current) playback.current.soundLevel = soundLevel;
      if (scenario.value && scenario.value.playable !== presented?.playable) {
        const playhead = new SeekingDriver(scenario.value, this.#options);
        const { files } = scenario.value.playable;
        const isFirst = !presented;
        presented = scenario.value;
        void playback.present({ playhead, files, soundLevel }, 'now').then(() => isFirst && screenClock.hold(false));
      }
      refresh();
    });
    effect(() => {
      void screenClock.jumps.value;
      refresh();
      return clock.after(SETTLE_MS, refresh);
    });
  }

  #onFrame(): void {
    const presentation = this.#playback?.current;
    if (!presentation || !this.#compositor) return;
    const { timeline, scenario } = presentation.playhead;
    const { screen } = this.#compositor;
    const now = {
      scenario,
      timeline,
      nextChangeMs: timeline.nextChangeMs,
      second: Math.floor(timeline.nowMs / SECOND_MS),
    };
    const last = this.shown.peek();
    batch(() => {
      const isSame =
        last?.timeline === timeline && last.nextChangeMs === now.nextChangeMs && last.second === now.second;
      if (!isSame) {
        this.shown.value = now;
        this.touchTargets.value = inTabOrder(focusStopsOf(timeline, screen));
      }
      this.layout.value = ResolvedLayout.at(timeline, screen);
      this.isInGap.value = presentation.isInGap;
    });
  }
}
