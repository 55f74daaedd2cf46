import type { ScheduledInput } from '../playback/input-schedule.ts';
import type { Playhead } from '../playback/playhead.ts';
import type { Clock } from '../shared/clock.ts';
import { endOfDynamic } from '../smil/dialects/sync.ts';
import type { Container, Document } from '../smil/document.ts';
import { emitDynamicsOf, emitSpansOf } from './emit-spans.ts';
import type { GroupMessenger } from './group-messenger.ts';
import type { AnnouncedBlock } from './messages.ts';
import type { SyncedPlayback } from './synced-playback.ts';

/** Longer than the time between two updates, so that followers learn of each begin and end beforehand. */
const ANNOUNCE_AHEAD_MS = 1500;
/** As in signageOS, followers stop when their leader has been silent for this long. */
const LEADER_TIMEOUT_MS = 2500;

interface FollowedBlock {
  readonly name: string;
  readonly isEndScheduled: boolean;
  /** When the leader last announced it, by the monotonic clock. */
  readonly announcedAtMs: number;
}

/**
 * Implements signageOS's `emitDynamic`. As a leader, the screen announces when its playlist emits each named block.
 * As a follower, it plays its own block of that name for the time that a leader announces.
 */
export class DynamicBlocks {
  readonly #messenger: GroupMessenger;
  readonly #playback: SyncedPlayback;
  readonly #clock: Clock;
  readonly #emitDynamics = new WeakMap<Document, Container[]>();
  /** The blocks that each playhead is following, by name and begin. */
  readonly #followed = new WeakMap<Playhead, Map<string, FollowedBlock>>();

  constructor(messenger: GroupMessenger, playback: SyncedPlayback, clock: Clock) {
    this.#messenger = messenger;
    this.#playback = playback;
    this.#clock = clock;
    messenger.on('dynamic', ({ emissions }) => playback.current?.control((head) => this.#follow(head, emissions)));
  }

  /** Announces this screen's blocks, and ends those whose leader has fallen silent. */
  update(): void {
    const presentation = this.#playback.current;
    if (!presentation) return;
    const { playhead } = presentation;
    this.#announce(playhead);

    const followed = this.#followed.get(playhead);
    for (const [key, { name, isEndScheduled, announcedAtMs }] of followed ?? []) {
      if (this.#clock.monotonicMs() - announcedAtMs < LEADER_TIMEOUT_MS) continue;
      followed?.delete(key);
      if (!isEndScheduled) presentation.control(() => playhead.input({ notify: endOfDynamic(name) }));
    }
  }

  #emitDynamicsIn({ timeline: { document } }: Playhead): Container[] {
    const containers = this.#emitDynamics.get(document) ?? emitDynamicsOf(document);
    this.#emitDynamics.set(document, containers);
    return containers;
  }

  #announce(playhead: Playhead): void {
    const { anchorEpochMs, timeline, isPaused } = playhead;
    const emitDynamics = this.#emitDynamicsIn(playhead);
    if (emitDynamics.length === 0 || anchorEpochMs === undefined || isPaused) return;
    const aheadMs = playhead.clockMs - timeline.nowMs + ANNOUNCE_AHEAD_MS;
    const blocks = emitSpansOf(emitDynamics, timeline, aheadMs).map(({ name, beginMs, endMs }) => ({
      name,
      beginEpochMs: anchorEpochMs + beginMs,
      endEpochMs: endMs === undefined ? null : anchorEpochMs + endMs,
    }));
    if (blocks.length > 0) this.#messenger.send('dynamic', { emissions: blocks });
  }

  #follow(playhead: Playhead, blocks: readonly AnnouncedBlock[]): void {
    const followed = this.#followed.get(playhead) ?? new Map<string, FollowedBlock>();
    this.#followed.set(playhead, followed);
    const notifyAt = (notify: string, epochMs: number) => ({ input: { notify }, atMs: playhead.msAt(epochMs) });
    const inputs: ScheduledInput[] = [];
    for (const { name, beginEpochMs, endEpochMs } of blocks) {
      // A screen whose own playlist emits this block plays it without being told.
      if (this.#emitDynamicsIn(playhead).some(({ emits }) => emits?.includes(name))) continue;
      const key = `${name} ${beginEpochMs}`;
      const known = followed.get(key);
      if (!known) inputs.push(notifyAt(name, beginEpochMs));
      if (!known?.isEndScheduled && endEpochMs !== null) inputs.push(notifyAt(endOfDynamic(name), endEpochMs));
      const isEndScheduled = known?.isEndScheduled || endEpochMs !== null;
      followed.set(key, { name, isEndScheduled, announcedAtMs: this.#clock.monotonicMs() });
    }
    playhead.schedule(inputs);
  }
}
