import type { Playhead } from '../playback/playhead.ts';
import type { Input } from '../timing/types.ts';
import { Dynamics } from './dynamics.ts';
import { Failover } from './failover.ts';
import { Line, type Seat } from './line.ts';
import type { Peers } from './peers.ts';
import { SharedTriggers } from './triggers.ts';

const REVIEW_EVERY_MS = 500;

/** All that a screen does with its group. Each part leaves the playlist to play on when the group is out of reach. */
export class Ensemble {
  readonly #triggers: SharedTriggers;

  constructor(peers: Peers, seat: Seat, signal: AbortSignal) {
    const line = new Line(peers);
    this.#triggers = new SharedTriggers(line, seat);
    const notify = (name: string) => seat.control((playhead) => this.take(playhead, { notify: name }));
    const parts = [this.#triggers, new Dynamics(line, seat), new Failover(peers, seat, notify)];
    const timer = setInterval(() => {
      for (const part of parts) part.review();
    }, REVIEW_EVERY_MS);
    signal.addEventListener('abort', () => clearInterval(timer));
  }

  /** The screen has gone back to its start. */
  forgetVisitor(): void {
    this.#triggers.forget();
  }

  /** In place of `playhead.input`. */
  take(playhead: Playhead, input: Input): boolean {
    return this.#triggers.take(playhead, input);
  }
}
