import { withoutCredentials } from '../shared/credentials.ts';
import { type FaultList, messageOf } from '../shared/faults.ts';
import type { Log } from '../shared/log.ts';

/** Lists an unexpected error as a fault and logs its stack. One that recurs with every frame is logged only once. */
export function reportBug(error: unknown, { faults, log }: { readonly faults: FaultList; readonly log: Log }): void {
  const message = withoutCredentials(messageOf(error));
  const isListed = faults.all.some((fault) => fault.code === 'player/error' && fault.message === message);
  if (!isListed) log.error('The player met an unexpected error.', error);
  faults.reportPassing({ code: 'player/error', message });
}
