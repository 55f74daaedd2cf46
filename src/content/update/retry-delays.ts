// How long to wait before a playlist or a file is requested again.

import { backoffMs } from '../../shared/backoff.ts';

const LONGEST_BACKOFF_MS = 300_000;
const MAX_BACKOFF_FACTOR = 4;
const JITTER = 0.1;
const FIRST_RETRY_MS = 1000;

/**
 * The wait before the next regular check. Each failure in a row doubles it, up to four times the interval or five
 * minutes, whichever is less. Jitter spreads out screens that started together. It is added rather than taken off,
 * because the wait must never be shorter than the interval.
 */
export function pollDelayMs(intervalMs: number, failures: number, random = Math.random()): number {
  const capMs = Math.min(intervalMs * MAX_BACKOFF_FACTOR, LONGEST_BACKOFF_MS);
  if (failures === 0 || capMs <= intervalMs) return intervalMs * (1 + JITTER * random);
  const backoff = { firstMs: intervalMs * 2, longestMs: capMs * (1 - JITTER) };
  const earliestMs = Math.max(intervalMs, backoffMs(backoff, failures));
  return earliestMs + random * Math.min(earliestMs * JITTER, capMs - earliestMs);
}

/** The wait before retrying something that the screen lacks: one second at first, and doubling with each failure. */
export function urgentRetryDelayMs(failures: number, longestMs: number): number {
  return backoffMs({ firstMs: FIRST_RETRY_MS, longestMs }, failures);
}
