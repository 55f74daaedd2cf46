import type { Store } from '../../offline/store.ts';

const ABANDONED_AFTER_MS = 7 * 86_400_000;

/**
 * Frees room for a download by deleting the release of the playlist that was played longest ago, provided that it has
 * not been played for a week. Resolves to false if nothing may be deleted.
 */
export async function evictAbandonedRelease(store: Store, nowEpochMs: number): Promise<boolean> {
  const [oldest] = (await store.otherPlaylists()).sort((a, b) => a.playedAtMs - b.playedAtMs);
  if (!oldest || nowEpochMs - oldest.playedAtMs < ABANDONED_AFTER_MS) return false;
  return store.erase(oldest.url);
}
