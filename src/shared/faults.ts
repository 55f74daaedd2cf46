import type { Clock } from './clock.ts';
import { withoutCredentials } from './credentials.ts';

const MAX_FAULTS = 100;
const MAX_RECORDS = 200;

/** Stable, and listed in docs/reliability.md. */
export type FaultCode =
  | 'player/bad-setting'
  | 'player/error'
  | 'playlist/none'
  | 'playlist/unreachable'
  | 'playlist/unreadable'
  | 'playlist/held-back'
  | 'playlist/empty'
  | 'playlist/too-complex'
  | 'media/unreachable'
  | 'media/missing'
  | 'media/gone'
  | 'media/withheld'
  | 'media/decode-failed'
  | 'media/too-large'
  | 'media/timed-out'
  | 'media/stalled'
  | 'media/unsupported'
  | 'render/context-lost'
  | 'render/failed'
  | 'render/degraded'
  | 'link/refused'
  | 'link/failed'
  | 'fallback/unavailable'
  | 'sound/blocked'
  | 'clock/wrong'
  | 'clock/no-source'
  | 'clock/before-anchor'
  | 'reports/unstored'
  | 'reports/unsent'
  | 'reports/overflow'
  | 'storage/full'
  | 'storage/unavailable'
  | 'storage/lost';

/** Something that is wrong now. */
export interface Fault {
  readonly code: FaultCode;
  readonly message: string;
  /** The file concerned, as written in the playlist. */
  readonly src?: string;
  /** The place in the playlist, counting from 1. */
  readonly line?: number;
  readonly column?: number;
}

/** Something that went wrong, whether or not it still is. */
export interface FaultRecord extends Fault {
  /** When it was last reported, in ISO 8601. */
  readonly at: string;
  /** How often it has come back. 1 the first time. */
  readonly count: number;
}

/** The faults that have been, oldest first. One that keeps coming back is counted, so that it crowds out no other. */
export class FaultHistory {
  readonly #records = new Map<string, FaultRecord>();
  readonly #clock: Pick<Clock, 'epochMs'>;
  readonly #onRecord: (fault: Fault) => void;

  constructor(clock: Pick<Clock, 'epochMs'>, onRecord: (fault: Fault) => void) {
    this.#clock = clock;
    this.#onRecord = onRecord;
  }

  get all(): FaultRecord[] {
    return [...this.#records.values()];
  }

  record(fault: Fault): void {
    const key = keyOf(fault.code, fault.message);
    const count = (this.#records.get(key)?.count ?? 0) + 1;
    this.#records.delete(key);
    this.#records.set(key, { ...fault, at: new Date(this.#clock.epochMs()).toISOString(), count });
    dropOldest(this.#records, MAX_RECORDS);
    this.#onRecord(fault);
  }
}

/** The latest fault of each code and subject, such as a file, and never too many. */
export class FaultList {
  readonly #faults = new Map<string, Fault>();
  /** The keys of the passing faults, and whether each has happened since the last sweep. */
  readonly #passing = new Map<string, boolean>();
  readonly #onChange: () => void;
  #history: FaultHistory | undefined;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  get all(): Fault[] {
    return [...this.#faults.values()];
  }

  report(given: Fault, subject = given.src): void {
    const fault = { ...given, message: withoutCredentials(given.message) };
    if (given.src) fault.src = withoutCredentials(given.src);
    const key = keyOf(fault.code, subject);
    if (this.#faults.get(key)?.message === fault.message) return;
    this.#faults.set(key, fault);
    dropOldest(this.#faults, MAX_FAULTS);
    this.#history?.record(fault);
    this.#onChange();
  }

  /** Reports something that happened and is not a lasting state. `sweep` withdraws it once it stops happening. */
  reportPassing(fault: Fault): void {
    this.#passing.set(keyOf(fault.code, fault.src), true);
    this.report(fault);
  }

  /** Withdraws the passing faults that have not happened since the last sweep. */
  sweep(): void {
    for (const [key, isRecent] of this.#passing) {
      if (isRecent) this.#passing.set(key, false);
      else if (this.#passing.delete(key) && this.#faults.delete(key)) this.#onChange();
    }
  }

  /** Writes what is wrong now into a history, and whatever is reported from now on. */
  recordIn(history: FaultHistory): void {
    if (this.#history === history) return;
    this.#history = history;
    for (const fault of this.#faults.values()) history.record(fault);
  }

  withdraw(code: FaultCode, subject?: string): void {
    if (this.#faults.delete(keyOf(code, subject))) this.#onChange();
  }
}

function dropOldest(entries: Map<string, unknown>, limit: number): void {
  const [oldest] = entries.keys();
  if (entries.size > limit && oldest) entries.delete(oldest);
}

function keyOf(code: FaultCode, subject = ''): string {
  return `${code} ${subject}`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
