const MAX_FAULTS = 100;

/** Stable, and listed in docs/reliability.md. */
export type FaultCode =
  | 'player/bad-setting'
  | 'player/error'
  | 'playlist/none'
  | 'playlist/unreachable'
  | 'playlist/unreadable'
  | 'playlist/empty'
  | 'playlist/too-complex'
  | 'media/unreachable'
  | 'media/missing'
  | 'media/decode-failed'
  | 'media/too-large'
  | 'media/timed-out'
  | 'media/unsupported'
  | 'sound/blocked'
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

/** The latest fault of each code and subject, such as a file, and never too many. */
export class FaultList {
  readonly #faults = new Map<string, Fault>();
  readonly #onChange: () => void;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  get all(): Fault[] {
    return [...this.#faults.values()];
  }

  report(fault: Fault, subject = fault.src): void {
    const key = keyOf(fault.code, subject);
    if (this.#faults.get(key)?.message === fault.message) return;
    this.#faults.set(key, fault);
    const [oldest] = this.#faults.keys();
    if (this.#faults.size > MAX_FAULTS && oldest) this.#faults.delete(oldest);
    this.#onChange();
  }

  withdraw(code: FaultCode, subject?: string): void {
    if (this.#faults.delete(keyOf(code, subject))) this.#onChange();
  }
}

function keyOf(code: FaultCode, subject = ''): string {
  return `${code} ${subject}`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
