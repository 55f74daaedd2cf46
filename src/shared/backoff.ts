/** How the wait between tries grows while they keep failing. */
export interface BackoffPolicy {
  /** The wait after the first failure. Each further failure in a row doubles it. */
  readonly firstMs: number;
  readonly longestMs: number;
  /** Up to this share of a wait is taken off at random, so that screens which fail together do not retry together. */
  readonly jitter?: number;
}

/** The wait before the next try, after this many failures in a row. */
export function backoffMs(policy: BackoffPolicy, failures: number, random = Math.random()): number {
  const { firstMs, longestMs, jitter = 0 } = policy;
  return Math.min(firstMs * 2 ** Math.max(0, failures - 1), longestMs) * (1 - jitter * random);
}
