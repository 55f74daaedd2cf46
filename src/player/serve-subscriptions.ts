import type { ReportOptions } from '../reporting/vendors/options.ts';
import { startVendorReports } from '../reporting/vendors/start.ts';
import { systemClock } from '../shared/clock.ts';
import { createPageLog } from '../shared/log.ts';
import type { Player } from './player.ts';

/** Sends the reports that the player's playlist subscribes to, now or after any update, and runs its server's tasks. */
export function serveSubscriptions(player: Player, options: ReportOptions = {}): void {
  // Reporting logs only its own bugs. Its other failures are faults, which the player logs.
  startVendorReports(player, options, { clock: systemClock, log: createPageLog('error') });
}
