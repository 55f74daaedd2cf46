/** Stops a timer. It is harmless to call this twice, or after the timer has fired. */
export type CancelTimer = () => void;

/** The time and the timers. Whatever needs either is given a `Clock`, so that a test can give it a fake one. */
export interface Clock {
  /** The device's wall clock, in milliseconds since 1970. It jumps when someone sets it. */
  epochMs(): number;
  /** A time that never jumps, for measuring durations. Its zero means nothing. */
  monotonicMs(): number;
  /** Calls back once. The delay may be of any length, and after `Infinity` it never calls. */
  after(delayMs: number, callback: () => void): CancelTimer;
  /** Calls back again and again, the first time after one interval. */
  every(intervalMs: number, callback: () => void): CancelTimer;
  /** Calls back before the browser paints its next frame. A hidden page has no frames. */
  atNextFrame(callback: (monotonicMs: number) => void): CancelTimer;
}

/** A browser fires a timer with a longer delay at once. */
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

/** Makes a clock from the time functions of `globalThis`, or from a test's imitation of them. */
export function clockOf(host: typeof globalThis): Clock {
  return {
    epochMs: () => host.Date.now(),
    monotonicMs: () => host.performance.now(),
    after(delayMs, callback) {
      let timer: ReturnType<typeof setTimeout> | undefined;
      const wait = (leftMs: number) => {
        const next = leftMs > LONGEST_TIMEOUT_MS ? () => wait(leftMs - LONGEST_TIMEOUT_MS) : callback;
        timer = host.setTimeout(next, Math.min(leftMs, LONGEST_TIMEOUT_MS));
      };
      if (delayMs !== Infinity) wait(delayMs);
      return () => host.clearTimeout(timer);
    },
    every(intervalMs, callback) {
      const timer = host.setInterval(callback, Math.min(intervalMs, LONGEST_TIMEOUT_MS));
      return () => host.clearInterval(timer);
    },
    atNextFrame(callback) {
      const request = host.requestAnimationFrame(callback);
      return () => host.cancelAnimationFrame(request);
    },
  };
}

/** The real clock. Only a program's entry point uses it directly, and passes it on. */
export const systemClock: Clock = clockOf(globalThis);

/** Resolves after this long. */
export function delay(clock: Clock, delayMs: number): Promise<undefined> {
  return new Promise((resolve) => clock.after(delayMs, () => resolve(undefined)));
}

/** Waits this long, or until the `wakeOn` event. Rejects when the signal aborts. */
export async function sleep(
  clock: Clock,
  delayMs: number,
  signal: AbortSignal,
  wakeOn?: { readonly target: EventTarget; readonly type: string },
): Promise<void> {
  signal.throwIfAborted();
  const woken = new AbortController();
  await new Promise<unknown>((wake) => {
    woken.signal.onabort = clock.after(delayMs, () => wake(undefined));
    wakeOn?.target.addEventListener(wakeOn.type, wake, { signal: woken.signal });
    signal.addEventListener('abort', wake, { signal: woken.signal });
  });
  woken.abort();
  signal.throwIfAborted();
}

/** `AbortSignal.timeout`, on this clock. */
export function timeoutSignal(clock: Clock, delayMs: number): AbortSignal {
  const controller = new AbortController();
  clock.after(delayMs, () => controller.abort(new DOMException('The operation timed out.', 'TimeoutError')));
  return controller.signal;
}
