// What the screen's page itself remembers, apart from the player's releases.

import { localStoragePlayerId } from '../settings/identity.ts';
import { type Clock, delay } from '../shared/clock.ts';
import { IndexedDbTable } from '../shared/indexed-db-table.ts';

const PLAYER_ID_KEY = 'player id';
/** IndexedDB has been known never to answer, so no read is waited for longer than this. */
const PLAYER_ID_WAIT_MS = 200;
const PLAYLIST_WAIT_MS = 10_000;

const store = new IndexedDbTable('placard-page', 'settings');

/** Undefined on a first start, and where the browser has no storage. */
export async function recall<T>(key: string): Promise<T | undefined> {
  try {
    return await store.get<T>(key);
  } catch {
    return undefined;
  }
}

/** Rejects where storage is forbidden. */
export async function remember(key: string, value: unknown): Promise<void> {
  await store.set(key, value);
}

/**
 * The player's id, under which unsent plays are kept. It lives in `localStorage`, with a copy in IndexedDB, because
 * browsers write IndexedDB to disk at once and `localStorage` only after a while.
 */
export async function storedPlayerId(clock: Clock): Promise<string> {
  const copy = await Promise.race([recall<string>(PLAYER_ID_KEY), delay(clock, PLAYER_ID_WAIT_MS)]);
  const id = localStoragePlayerId(copy);
  if (id !== copy) remember(PLAYER_ID_KEY, id).catch(() => {});
  return id;
}

/** The playlist's address that was typed into the set-up page. */
export function recallPlaylist(clock: Clock): Promise<string | undefined> {
  return Promise.race([recall<string>(playlistKey()), delay(clock, PLAYLIST_WAIT_MS)]);
}

export function rememberPlaylist(url: string): Promise<void> {
  return remember(playlistKey(), url);
}

/** The key includes the page's folder, so that players under different paths of one server do not share a playlist. */
function playlistKey(): string {
  return `playlist of ${new URL('.', document.baseURI)}`;
}
