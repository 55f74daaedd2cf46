import { messageOf } from '../shared/faults.ts';
import type { ContentOptions } from './ports.ts';

/**
 * Runs one step of an endless loop. An unexpected error is logged, and is a fault until the same activity next
 * succeeds. The loop must go on, because a screen that has stopped polling cannot be mended from its server.
 */
export async function survivingBugs<T>(
  { faults, log, signal }: Pick<ContentOptions, 'faults' | 'log' | 'signal'>,
  activity: string,
  step: () => Promise<T>,
): Promise<T | undefined> {
  try {
    const result = await step();
    faults.withdraw('player/error', activity);
    return result;
  } catch (error) {
    if (signal.aborted) return undefined;
    log.error(`Unexpected error while ${activity}.`, error);
    faults.report({ code: 'player/error', message: messageOf(error) }, activity);
    return undefined;
  }
}
