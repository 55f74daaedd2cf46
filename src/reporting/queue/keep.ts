import type { Play, Player } from '../../index.ts';
import { Queue } from './queue.ts';
import { Recorder } from './recorder.ts';

/** 30 days of four regions that each change every 10 s are 1,036,800. */
const CAPACITY = 1_200_000;

const recorders = new WeakMap<Player, Recorder<Play>>();

/**
 * Keeps a player's plays from now on, for any number of destinations. Its `playerId` must be known. `earlier` are those
 * that ended while this was being loaded.
 */
export function keepPlays(player: Player, earlier: readonly Play[] = []): Recorder<Play> {
  const known = recorders.get(player);
  if (known) return known;

  const recorder = new Recorder(new Queue<Play>(`placard plays ${player.status().playerId}`, CAPACITY), {
    current: () => player.currentPlays(),
    noun: 'plays',
    player,
  });
  for (const play of earlier) recorder.add(play);
  player.addEventListener('playbegin', () => recorder.save());
  player.addEventListener('playend', ({ detail }) => recorder.add(detail));
  // The last chance, before a page is closed or reloaded.
  document.addEventListener('visibilitychange', () => recorder.save(), { signal: player.signal });
  recorders.set(player, recorder);
  return recorder;
}
