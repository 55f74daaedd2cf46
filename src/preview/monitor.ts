import { batch, effect, signal } from '@preact/signals';
import { Pointer } from '../input/pointer.ts';
import { Pages } from '../media/pages.ts';
import { SoundPolicy } from '../media/sound-policy.ts';
import { HandoverController } from '../playback/handover-controller.ts';
import { Compositor } from '../render/compositor.ts';
import { hitAt } from '../scene/hit.ts';
import { Areas } from '../scene/regions.ts';
import { type Fault, FaultList } from '../shared/faults.ts';
import type { Media } from '../smil/document.ts';
import { SECOND_MS } from '../smil/values/clock.ts';
import type { Timeline } from '../timing/timeline.ts';
import type { Input } from '../timing/types.ts';
import { Scrubber, type ScrubberOptions } from './scrubber.ts';
import type { Settings } from './settings.ts';
import type { Take } from './take.ts';

/** A video that was still seeking at the last jump is told again after this long. */
const SETTLE_MS = 150;

/** What is on the monitor. It is renewed when something begins or ends, and otherwise each second. */
export interface Instant {
  readonly take: Take;
  readonly timeline: Timeline;
  readonly nextChangeMs: number;
  readonly second: number;
}

/** The player's own stage and presentation, driven by the transport. */
export class Monitor {
  readonly element = document.createElement('div');
  readonly instant = signal<Instant | undefined>(undefined);
  /** As they are animated now. */
  readonly areas = signal<Areas | undefined>(undefined);
  readonly isInGap = signal(false);
  readonly isMuted = signal(false);
  readonly faults = signal<readonly Fault[]>([]);

  readonly #options: ScrubberOptions;
  #stage: Compositor | undefined;
  #director: HandoverController<Scrubber> | undefined;

  constructor(settings: Settings, options: ScrubberOptions) {
    this.#options = options;
    this.element.style.height = '100%';
    void this.#open(settings);
  }

  /** Returns whether anything heard it. */
  input(input: Input): boolean {
    return this.#director?.onScreen?.input(input) ?? false;
  }

  /** The topmost medium under a pointer. */
  mediumAt(place: MouseEvent): Media | undefined {
    const [stage, timeline] = [this.#stage, this.instant.peek()?.timeline];
    const point = stage?.layoutPointOf(place);
    return stage && timeline && point && hitAt(timeline, stage.screen, point, () => 1).within[0];
  }

  async #open({ renderer, view }: Settings): Promise<void> {
    const { transport, take } = this.#options;
    const { signal: forever } = new AbortController();
    const refresh = () => this.#director?.refresh();
    // The author sees the screen as its viewers do, so it is the frame that turns.
    const stage = await Compositor.create(this.element, { renderer, ...view, rotate: 0, onResize: refresh });
    const faults = new FaultList(() => {
      this.faults.value = faults.all;
    });
    const director = new HandoverController<Scrubber>({
      stage,
      faults,
      sound: new SoundPolicy(refresh, forever),
      pages: new Pages(stage.pageParent, {
        onSignal: (said) => this.input({ notify: 'notify' in said ? said.notify : said.widget }),
      }),
      onChange: () => queueMicrotask(() => this.#look()),
    });
    new Pointer({ stage, presentation: () => director.onScreen, onPress() {}, signal: forever });
    this.#stage = stage;
    this.#director = director;

    let presented: Take | undefined;
    effect(() => {
      const soundLevel = this.isMuted.value ? 0 : 1;
      if (director.onScreen) director.onScreen.soundLevel = soundLevel;
      if (take.value && take.value.edition !== presented?.edition) {
        const billing = { playhead: new Scrubber(take.value, this.#options), library: take.value.edition.library };
        const isFirst = !presented;
        presented = take.value;
        void director.present({ ...billing, soundLevel }, 'now').then(() => isFirst && transport.hold(false));
      }
      refresh();
    });
    let settling: ReturnType<typeof setTimeout> | undefined;
    transport.jumps.subscribe(() => {
      refresh();
      clearTimeout(settling);
      settling = setTimeout(refresh, SETTLE_MS);
    });
  }

  #look(): void {
    const presentation = this.#director?.onScreen;
    if (!presentation || !this.#stage) return;
    const { timeline, take } = presentation.playhead;
    const { screen } = this.#stage;
    const now = { take, timeline, nextChangeMs: timeline.nextChangeMs, second: Math.floor(timeline.nowMs / SECOND_MS) };
    const last = this.instant.peek();
    batch(() => {
      const isSame =
        last?.timeline === timeline && last.nextChangeMs === now.nextChangeMs && last.second === now.second;
      if (!isSame) this.instant.value = now;
      this.areas.value = Areas.at(timeline, screen);
      this.isInGap.value = presentation.isInGap;
    });
  }
}
