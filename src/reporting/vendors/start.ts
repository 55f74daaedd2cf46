// The only part of this folder that every screen loads. It imports the rest once a playlist subscribes to something.

import type { Play } from '../plays.ts';
import type { ReportingServices, SubscribedPlayer } from '../sources.ts';
import type { ReportOptions } from './options.ts';

const RETRY_MS = 60_000;

/** Waits for the player's playlist to have a subscription, and from then on serves whatever subscriptions it has. */
export function startVendorReports(
  player: SubscribedPlayer,
  options: ReportOptions,
  services: ReportingServices,
): void {
  const waiting = new AbortController();
  const loading = new AbortController();
  const earlyPlays: Play[] = [];

  function loadIfSubscribed(): void {
    if (player.subscriptions.length === 0) return;
    waiting.abort();
    player.addEventListener('playend', ({ detail }) => earlyPlays.push(detail), { signal: loading.signal });
    void load(player.status().release === null);
  }

  async function load(isFirstDownload: boolean): Promise<void> {
    try {
      const { SubscriptionReporter } = await import('./subscription-reporter.ts');
      new SubscriptionReporter(player, { ...options, earlyPlays, isFirstDownload }, services);
      loading.abort();
      player.setFault('reports/unsent', 'all', undefined);
    } catch (error) {
      services.log.error('Could not start sending reports.', error);
      player.setFault('reports/unsent', 'all', `No reports are sent: ${error}`);
      services.clock.after(RETRY_MS, () => player.signal.aborted || load(isFirstDownload));
    }
  }

  player.addEventListener('statuschange', loadIfSubscribed, { signal: waiting.signal });
  loadIfSubscribed();
}
