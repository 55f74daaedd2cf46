import type { Playhead } from '../playback/playhead.ts';
import type { Clock } from '../shared/clock.ts';
import { ALL_BACK } from '../smil/dialects/sync.ts';
import type { Peers } from './peers.ts';
import type { SharedTriggers } from './shared-triggers.ts';
import type { SyncedPlayback } from './synced-playback.ts';

/** A member that is only reloading is back within this time. */
const GRACE_MS = 3000;

/** Fires signageOS's `sync` triggers, whose `data` is the names of the missing members, sorted and run together. */
export class Failover {
  readonly #peers: Pick<Peers, 'missing'>;
  readonly #playback: SyncedPlayback;
  readonly #triggers: Pick<SharedTriggers, 'deliver'>;
  readonly #clock: Clock;
  #observed = { missing: '', sinceMs: 0 };
  /** What the playlist was last told. */
  #notified: { readonly playhead: Playhead; readonly anchorEpochMs: unknown; readonly missing: string } | undefined;

  constructor(
    peers: Pick<Peers, 'missing'>,
    playback: SyncedPlayback,
    triggers: Pick<SharedTriggers, 'deliver'>,
    clock: Clock,
  ) {
    this.#peers = peers;
    this.#playback = playback;
    this.#triggers = triggers;
    this.#clock = clock;
  }

  /** Notifies the playlist if other members are missing than it was last told. */
  update(): void {
    const missing = this.#peers.missing.join('');
    const nowMs = this.#clock.monotonicMs();
    if (missing !== this.#observed.missing) this.#observed = { missing, sinceMs: nowMs };
    if (missing && nowMs - this.#observed.sinceMs < GRACE_MS) return;

    const presentation = this.#playback.current;
    if (!presentation?.playhead.timeline.document.hasFailover) return;
    const { playhead } = presentation;
    const { anchorEpochMs } = playhead;
    const last = this.#notified;
    // A playlist that has begun afresh has forgotten the notification.
    const hasRestarted = last?.playhead !== playhead || last.anchorEpochMs !== anchorEpochMs;
    if (missing !== (last?.missing ?? '') || (missing && hasRestarted)) {
      presentation.control(() => this.#triggers.deliver(playhead, { notify: missing || ALL_BACK }));
    }
    this.#notified = { playhead, anchorEpochMs, missing };
  }
}
