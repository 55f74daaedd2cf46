import type { Clock } from '../../shared/clock.ts';
import type { Play } from '../plays.ts';
import type { PlaySource } from '../sources.ts';
import { DurableQueue } from './queue.ts';
import { QueueWriter } from './queue-writer.ts';

/** 30 days of four regions that each change every 10 s are 1,036,800. */
const CAPACITY = 1_200_000;

const writers = new WeakMap<PlaySource, QueueWriter<Play>>();

/**
 * Queues a player's plays from now on, in the one queue that all its destinations share. Its `playerId` must be known.
 * `earlier` are the plays that ended while this code was being loaded.
 */
export function queuePlays(player: PlaySource, earlier: readonly Play[], clock: Clock): QueueWriter<Play> {
  const known = writers.get(player);
  if (known) return known;

  const writer = new QueueWriter(new DurableQueue<Play>(`placard plays ${player.status().playerId}`, CAPACITY), {
    current: () => player.currentPlays(),
    noun: 'plays',
    player,
    clock,
  });
  for (const play of earlier) writer.add(play);
  player.addEventListener('playbegin', () => writer.save());
  player.addEventListener('playend', ({ detail }) => writer.add(detail));
  // This is the last chance to save before a page is closed or reloaded.
  document.addEventListener('visibilitychange', () => writer.save(), { signal: player.signal });
  writers.set(player, writer);
  return writer;
}
