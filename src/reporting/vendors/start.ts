// The only part of this folder that is loaded whatever the playlist.

import type { Play, Player } from '../../index.ts';

export interface ReportOptions {
  /** Whose namespace and file names the XML reports have. Default: garlic's. */
  readonly style?: 'garlic' | 'iadea' | undefined;
  /** Starts the page again, as a server's tasks ask. Without it they are all reported as aborted. */
  readonly reload?: (() => unknown) | undefined;
}

/** What happened while the rest was being loaded. */
export interface Prelude {
  readonly plays: readonly Play[];
  readonly isFirstDownload: boolean;
}

const RETRY_MS = 60_000;

/** Sends the reports that the player's playlist subscribes to, now or after any update, and runs its server's tasks. */
export function serveSubscriptions(player: Player, options: ReportOptions = {}): void {
  function look(): void {
    if (player.subscriptions.length === 0) return;
    player.removeEventListener('statuschange', look);
    const plays: Play[] = [];
    const loaded = new AbortController();
    player.addEventListener('playend', ({ detail }) => plays.push(detail), { signal: loaded.signal });
    void load({ plays, isFirstDownload: player.status().release === null }, loaded);
  }

  async function load(prelude: Prelude, loaded: AbortController): Promise<void> {
    try {
      const { Reporter } = await import('./reporter.ts');
      new Reporter(player, options, prelude);
      loaded.abort();
      player.setFault('reports/unsent', 'all', undefined);
    } catch (error) {
      player.setFault('reports/unsent', 'all', `No reports are sent: ${error}`);
      setTimeout(() => load(prelude, loaded), RETRY_MS);
    }
  }

  player.addEventListener('statuschange', look);
  look();
}
