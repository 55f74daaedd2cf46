import { batch, computed, signal } from '@preact/signals';
import { LocalCalendar } from '../analysis/week.ts';
import { LocalTime } from '../analysis/wording.ts';
import type { TimedInput } from '../timing/simulation.ts';
import type { TimelineOptions } from '../timing/types.ts';

export const SPEEDS = [0.25, 0.5, 1, 2, 4, 8, 16];
/** Of 25 a second. */
const FRAME_MS = 40;

type Origin = Pick<TimelineOptions, 'startEpochMs' | 'timeZone'>;

/** The clock of the screen that is being rehearsed, in the author's hands. Times are milliseconds since its start. */
export class ScreenClock {
  readonly isPlaying = signal(true);
  readonly speed = signal(1);
  /** As of the last frame or jump. */
  readonly positionMs = signal(0);
  /** Counts each time that the clock is set, rather than left to run. */
  readonly jumps = signal(0);
  readonly origin;
  /** What happens at the screen, earliest first. */
  readonly inputs;
  readonly calendar = computed(() => new LocalCalendar(this.origin.value));
  readonly local = computed(() => new LocalTime(this.origin.value));

  /** The position at a reading of the real clock. Undefined while that is held. */
  #mark: { readonly ms: number; readonly realMs: number } | undefined;
  #isHeld = true;
  #frameRequest = 0;

  constructor(origin: Origin, inputs: readonly TimedInput[]) {
    this.origin = signal<Origin>(origin);
    this.inputs = signal<readonly TimedInput[]>(inputs.toSorted((a, b) => a.atMs - b.atMs));
  }

  get nowMs(): number {
    if (!this.#mark) return this.positionMs.peek();
    return Math.floor(this.#mark.ms + (performance.now() - this.#mark.realMs) * this.rate);
  }

  get rate(): number {
    return this.isPlaying.peek() && !this.#isHeld ? this.speed.peek() : 0;
  }

  /** Stops the clock for as long as there is no picture, or a hand is on the scrubber. */
  hold(isHeld: boolean): void {
    this.#set(this.nowMs, () => {
      this.#isHeld = isHeld;
    });
  }

  play(isPlaying = !this.isPlaying.peek()): void {
    this.#set(this.nowMs, () => {
      this.isPlaying.value = isPlaying;
    });
  }

  setSpeed(speed: number): void {
    this.#set(this.nowMs, () => {
      this.speed.value = speed;
    });
  }

  seek(ms: number): void {
    this.#set(Math.max(0, ms));
  }

  /** Pauses, and goes to the frame before or after. */
  step(frames: 1 | -1): void {
    this.play(false);
    this.seek(((frames > 0 ? Math.floor : Math.ceil)(this.nowMs / FRAME_MS) + frames) * FRAME_MS);
  }

  /** Goes to any time. For one before the start, the screen is taken to have started at that day's midnight. */
  jumpTo(ms: number): void {
    if (ms >= 0) return this.seek(ms);
    const shiftMs = -this.calendar.peek().intoDay(ms, 0);
    this.#set(ms + shiftMs, () => {
      this.origin.value = { ...this.origin.value, startEpochMs: this.origin.value.startEpochMs - shiftMs };
      this.inputs.value = this.inputs.value.map(({ atMs, input }) => ({ atMs: atMs + shiftMs, input }));
    });
  }

  /** Starts the screen afresh at that time, with no inputs. */
  startAt(ms: number): void {
    this.#set(0, () => {
      this.origin.value = { ...this.origin.value, startEpochMs: Math.floor(this.origin.value.startEpochMs + ms) };
      this.inputs.value = [];
    });
  }

  /** Carries the screen to another zone. Its clock reads as before, both now and at the start. */
  moveTo(timeZone: string): void {
    const [before, there] = [this.calendar.peek(), new LocalCalendar({ startEpochMs: 0, timeZone })];
    const startEpochMs = there.msAt(before.localMsAt(0));
    this.#set(Math.max(0, there.msAt(before.localMsAt(this.nowMs)) - startEpochMs), () => {
      this.origin.value = { startEpochMs, timeZone };
    });
  }

  #set(ms: number, change?: () => void): void {
    batch(() => {
      change?.();
      this.#mark = this.rate > 0 ? { ms, realMs: performance.now() } : undefined;
      this.positionMs.value = ms;
      this.jumps.value = this.jumps.peek() + 1;
    });
    cancelAnimationFrame(this.#frameRequest);
    if (this.#mark) this.#frameRequest = requestAnimationFrame(this.#onFrame);
  }

  readonly #onFrame = (): void => {
    this.#frameRequest = requestAnimationFrame(this.#onFrame);
    this.positionMs.value = this.nowMs;
  };
}
