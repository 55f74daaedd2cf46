import { batch, computed, signal } from '@preact/signals';
import { LocalTime } from '../analysis/wording.ts';
import type { CancelTimer, Clock } from '../shared/clock.ts';
import type { TimedInput } from '../timing/simulation.ts';
import { LocalCalendar, type ScreenStart } from './calendar.ts';

export const SPEEDS = [0.25, 0.5, 1, 2, 4, 8, 16];
/** One frame, at 25 frames a second. */
const FRAME_MS = 40;

/**
 * The simulated screen's clock, which the author can pause, speed up and set, and the inputs that are timed by it.
 * Times are milliseconds since the screen started.
 */
export class ScreenClock {
  readonly isPlaying = signal(true);
  readonly speed = signal(1);
  /** `nowMs` as of the last frame or jump. */
  readonly positionMs = signal(0);
  /** Counts each time that the clock is set, rather than left to run. */
  readonly jumps = signal(0);
  readonly start;
  /** The touches, keys and triggers at the screen, earliest first. */
  readonly inputs;
  readonly calendar = computed(() => new LocalCalendar(this.start.value));
  readonly local = computed(() => new LocalTime(this.start.value));

  readonly #realClock: Clock;
  /** The position at one reading of the real clock. Undefined while this clock stands still. */
  #runningFrom: { readonly ms: number; readonly realMs: number } | undefined;
  #isHeld = true;
  #cancelFrame: CancelTimer | undefined;

  constructor(realClock: Clock, start: ScreenStart, inputs: readonly TimedInput[] = []) {
    this.#realClock = realClock;
    this.start = signal<ScreenStart>(start);
    this.inputs = signal<readonly TimedInput[]>(inputs.toSorted((a, b) => a.atMs - b.atMs));
  }

  get nowMs(): number {
    if (!this.#runningFrom) return this.positionMs.peek();
    const { ms, realMs } = this.#runningFrom;
    return Math.floor(ms + (this.#realClock.monotonicMs() - realMs) * this.rate);
  }

  get rate(): number {
    return this.isPlaying.peek() && !this.#isHeld ? this.speed.peek() : 0;
  }

  /** Stops the clock without pausing: until the first picture has loaded, and while the ruler is dragged. */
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

  /** Goes no further back than the start. */
  seek(ms: number): void {
    this.#set(Math.max(0, ms));
  }

  /** Pauses, and goes to the frame before or after. */
  step(frames: 1 | -1): void {
    this.play(false);
    this.seek(((frames > 0 ? Math.floor : Math.ceil)(this.nowMs / FRAME_MS) + frames) * FRAME_MS);
  }

  /** Goes to any time. For one before the start, the start moves to that day's midnight. */
  jumpTo(ms: number): void {
    if (ms >= 0) return this.seek(ms);
    const shiftMs = -this.calendar.peek().midnightOf(ms);
    this.#set(ms + shiftMs, () => {
      this.start.value = { ...this.start.value, startEpochMs: this.start.value.startEpochMs - shiftMs };
      this.inputs.value = this.inputs.value.map(({ atMs, input }) => ({ atMs: atMs + shiftMs, input }));
    });
  }

  jumpByDays(days: number): void {
    this.jumpTo(this.calendar.peek().addDays(this.nowMs, days));
  }

  jumpToPresent(): void {
    this.jumpTo(this.#realClock.epochMs() - this.start.peek().startEpochMs);
  }

  /** Starts the screen afresh at that time, with no inputs. */
  restartAt(ms: number): void {
    this.#set(0, () => {
      this.start.value = { ...this.start.value, startEpochMs: Math.floor(this.start.value.startEpochMs + ms) };
      this.inputs.value = [];
    });
  }

  /** Moves the screen to another zone. Its clock reads as before, both now and at the start. */
  setZone(timeZone: string): void {
    const [before, there] = [this.calendar.peek(), new LocalCalendar({ startEpochMs: 0, timeZone })];
    const startEpochMs = there.msAt(before.localMsAt(0));
    this.#set(Math.max(0, there.msAt(before.localMsAt(this.nowMs)) - startEpochMs), () => {
      this.start.value = { startEpochMs, timeZone };
    });
  }

  /** Such as `Mon 2026-06-01 09:00`. The zone follows a time that the clock shows twice. */
  describe(ms: number): string {
    return this.local.value.moment(ms, this.calendar.value.zoneSuffixAt(ms));
  }

  #set(ms: number, change?: () => void): void {
    batch(() => {
      change?.();
      this.#runningFrom = this.rate > 0 ? { ms, realMs: this.#realClock.monotonicMs() } : undefined;
      this.positionMs.value = ms;
      this.jumps.value = this.jumps.peek() + 1;
    });
    this.#cancelFrame?.();
    if (this.#runningFrom) this.#cancelFrame = this.#realClock.atNextFrame(this.#onFrame);
  }

  readonly #onFrame = (): void => {
    this.#cancelFrame = this.#realClock.atNextFrame(this.#onFrame);
    this.positionMs.value = this.nowMs;
  };
}
