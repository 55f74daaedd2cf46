const LONGEST_BACKOFF_MS = 300_000;
const MAX_BACKOFF_FACTOR = 4;
const JITTER = 0.1;
const FIRST_RETRY_MS = 1000;

/**
 * The wait before the next check. Each failure in a row doubles it, up to four times the interval or five minutes,
 * whichever is less. It is never below the interval, and is spread so that screens which start together part ways.
 */
export function pollDelayMs(intervalMs: number, failures: number, random = Math.random()): number {
  const capMs = Math.min(intervalMs * MAX_BACKOFF_FACTOR, LONGEST_BACKOFF_MS);
  if (failures === 0 || capMs <= intervalMs) return intervalMs * (1 + JITTER * random);
  const earliestMs = Math.max(intervalMs, Math.min(intervalMs * 2 ** failures, capMs * (1 - JITTER)));
  return earliestMs + random * Math.min(earliestMs * JITTER, capMs - earliestMs);
}

/** For what a screen is waiting for: a second after the first failure, and then twice as long each time. */
export function retryDelayMs(failures: number, longestMs: number): number {
  return Math.min(FIRST_RETRY_MS * 2 ** Math.max(0, failures - 1), longestMs);
}
