import type { Clock } from '../shared/clock.ts';
import { DynamicBlocks } from './dynamic-blocks.ts';
import { Failover } from './failover.ts';
import { GroupMessenger } from './group-messenger.ts';
import type { Peers } from './peers.ts';
import { SharedTriggers } from './shared-triggers.ts';
import type { SyncedPlayback } from './synced-playback.ts';

const UPDATE_EVERY_MS = 500;

/**
 * Makes a screen a member of its group until the signal aborts: it shares triggers, leads or follows `emitDynamic`,
 * and takes over from missing members. The playlist plays on when the group is out of reach.
 *
 * `clock` must give the time that the group shares. The screen's own inputs must go through the result from now on.
 */
export function startGroupMember(
  peers: Peers,
  playback: SyncedPlayback,
  clock: Clock,
  signal: AbortSignal,
): SharedTriggers {
  const messenger = new GroupMessenger(peers);
  const triggers = new SharedTriggers(messenger, playback, clock);
  const parts = [
    triggers,
    new DynamicBlocks(messenger, playback, clock),
    new Failover(peers, playback, triggers, clock),
  ];
  const stop = clock.every(UPDATE_EVERY_MS, () => {
    for (const part of parts) part.update();
  });
  signal.addEventListener('abort', stop);
  return triggers;
}
