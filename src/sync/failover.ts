import type { Playhead } from '../playback/playhead.ts';
import { ALL_BACK } from '../smil/dialects/sync.ts';
import type { Seat } from './line.ts';
import type { Peers } from './peers.ts';

/** A member that only reloads is back within this. */
const PATIENCE_MS = 3000;

/** Fires signageOS's `sync` triggers, whose `data` is the names of the missing members, sorted and run together. */
export class Failover {
  readonly #peers: Peers;
  readonly #seat: Seat;
  readonly #notify: (name: string) => void;
  #seen = { missing: '', sinceMs: 0 };
  #told: { readonly playhead: Playhead; readonly anchorEpochMs: unknown; readonly missing: string } | undefined;

  constructor(peers: Peers, seat: Seat, notify: (name: string) => void) {
    this.#peers = peers;
    this.#seat = seat;
    this.#notify = notify;
  }

  review(): void {
    const missing = this.#peers.missing.join('');
    if (missing !== this.#seen.missing) this.#seen = { missing, sinceMs: performance.now() };
    if (missing && performance.now() - this.#seen.sinceMs < PATIENCE_MS) return;

    const playhead = this.#seat.playhead();
    if (!playhead?.timeline.document.hasFailover) return;
    const { anchorEpochMs } = playhead;
    const told = this.#told;
    // A playlist that has begun afresh has forgotten it.
    const hasForgotten = told?.playhead !== playhead || told.anchorEpochMs !== anchorEpochMs;
    if (missing !== (told?.missing ?? '') || (missing && hasForgotten)) this.#notify(missing || ALL_BACK);
    this.#told = { playhead, anchorEpochMs, missing };
  }
}
