import { type BackoffPolicy, backoffMs } from '../shared/backoff.ts';
import type { CancelTimer, Clock } from '../shared/clock.ts';
import type { Fault, FaultCode, FaultList } from '../shared/faults.ts';

interface SkippedFile {
  /** Stands until the file has loaded or been replaced, even while it is being tried again. */
  fault: Fault | undefined;
  isSkipped: boolean;
  /** How often this version of the file has failed to play. */
  failures: number;
  cancelRetry?: CancelTimer | undefined;
}

interface RetryTiming {
  readonly clock: Clock;
  /** Cancels every retry. */
  readonly signal?: AbortSignal | undefined;
}

/** The files that are left out of playback, each with its fault and its next try. It owns those faults. */
export class SkippedFiles {
  readonly #faults: FaultList;
  readonly #timing: RetryTiming;
  readonly #onRetry: () => void;
  readonly #files = new Map<string, SkippedFile>();

  /** `onRetry` is called when a file's wait is over. */
  constructor(faults: FaultList, timing: RetryTiming, onRetry: () => void) {
    this.#faults = faults;
    this.#timing = timing;
    this.#onRetry = onRetry;
  }

  has(url: string): boolean {
    return this.#files.get(url)?.isSkipped ?? false;
  }

  hasFault(url: string): boolean {
    return this.#files.get(url)?.fault !== undefined;
  }

  urlsWith(...codes: FaultCode[]): string[] {
    return [...this.#files].flatMap(([url, { fault }]) => (fault && codes.includes(fault.code) ? url : []));
  }

  /** Skips a file for as long as `retry` says, or without one, until `forget` is called. */
  skip(url: string, fault: Fault, retry?: BackoffPolicy): void {
    const file = this.#files.get(url) ?? { fault: undefined, isSkipped: true, failures: 0 };
    this.#files.set(url, file);
    if (file.fault?.code !== fault.code || file.fault.src !== fault.src) this.#clearFault(file);
    file.cancelRetry?.();
    file.isSkipped = true;
    file.fault = fault;
    if (retry) {
      file.cancelRetry = this.#after(backoffMs(retry, ++file.failures), () => {
        file.isSkipped = false;
        this.#onRetry();
      });
    }
    this.#faults.report(fault);
  }

  /** The file has loaded. Its failures still count, so one that always breaks down later is tried ever less. */
  noteLoaded(url: string): void {
    const file = this.#files.get(url);
    if (file && !file.isSkipped) this.#clearFault(file);
  }

  /** The file has been replaced, and its past no longer counts. */
  forget(url: string): void {
    const file = this.#files.get(url);
    if (!file) return;
    this.#files.delete(url);
    file.cancelRetry?.();
    this.#clearFault(file);
  }

  /** The signal outlives many releases, so it is listened to only while a timer runs. */
  #after(delayMs: number, callback: () => void): CancelTimer | undefined {
    const { clock, signal } = this.#timing;
    if (signal?.aborted) return undefined;
    const cancelTimer = clock.after(delayMs, () => {
      cancel();
      callback();
    });
    function cancel(): void {
      cancelTimer();
      signal?.removeEventListener('abort', cancel);
    }
    signal?.addEventListener('abort', cancel);
    return cancel;
  }

  #clearFault(file: SkippedFile): void {
    const { fault } = file;
    file.fault = undefined;
    if (fault) this.#faults.withdraw(fault.code, fault.src);
  }
}
