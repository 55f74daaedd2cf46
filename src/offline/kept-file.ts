import { withoutCredentials } from '../shared/credentials.ts';
import { DEFAULT_REFRESH } from '../smil/refresh.ts';
import { pollDelayMs, retryDelayMs } from './backoff.ts';
import { HttpClient } from './client.ts';
import type { Need } from './download.ts';
import { Drafts } from './drafts.ts';
import { durableStore } from './durable-store.ts';
import { FileWatch } from './file-watch.ts';
import { pause } from './pause.ts';
import { type FailedFile, keyOf, RELEASE_FORMAT } from './release.ts';
import { StorageError, type Store, volatileStore } from './store.ts';

const CHECK_EVERY_MS = 60_000;

export interface KeptImageOptions {
  readonly signal: AbortSignal;
  readonly relayUrl?: string | undefined;
  /** The stored copy at once, and then each new version. */
  onImage(blob: Blob): void;
  /** Why there is no copy at all; undefined once there is. */
  onTrouble?(trouble: FailedFile | undefined): void;
}

/**
 * Keeps one image stored and fresh, apart from any playlist. It is stored as a release with an empty playlist.
 * Rejects when the signal aborts, and goes on until then.
 */
export async function keepImage(url: string, options: KeptImageOptions): Promise<never> {
  const { signal, onImage, onTrouble } = options;
  const name = withoutCredentials(url);
  const use = { source: { src: name, url }, location: { line: 1, column: 1 }, kind: 'image', isGuess: false } as const;
  const need: Need = { use, caching: {}, refresh: DEFAULT_REFRESH };
  // The relay knows the image that `placard play` was given, but not one from the query string.
  const relayUrl = new URL(url).origin === globalThis.origin ? undefined : options.relayUrl;
  const client = new HttpClient({ homeUrl: url, relayUrl, isRelayOptional: true });
  const watch = new FileWatch(url);
  const [durable, volatile] = [durableStore(`image ${name}`), volatileStore()];
  let shownKey: string | undefined;

  async function show(store: Store): Promise<void> {
    const key = keyOf(watch.copy);
    const blob = key && key !== shownKey && (await store.bodies.read(key));
    if (!blob) return;
    shownKey = key;
    onImage(blob);
  }

  async function refresh(store: Store): Promise<void> {
    const releases = await store.releases();
    const stored = releases[0]?.files[name];
    const present = await store.bodies.keep((key) => key === keyOf(stored) || key === shownKey);
    await watch.hold(stored, present, store);
    await show(store);

    const drafts = new Drafts(store);
    await watch.check(need, { client, signal, store, drafts, startedMs: 0, isOverdue: false, isHopeless: false });
    const { copy } = watch;
    if (copy && copy.key !== keyOf(stored)) {
      const playlist = { url: name, bytes: new Uint8Array() };
      await store.commit({ format: RELEASE_FORMAT, playlist, files: { [name]: copy } });
    }
    await show(store);
    await store.writeNote('played', Date.now());
  }

  for (let failures = 0; ; ) {
    try {
      await durable.exclusively(() => refresh(durable), signal);
    } catch (error) {
      if (!(error instanceof StorageError)) throw error;
      await refresh(volatile);
    }
    onTrouble?.(watch.copy ? undefined : watch.trouble);
    failures = watch.trouble ? failures + 1 : 0;
    const waitMs = pollDelayMs(CHECK_EVERY_MS, failures);
    const online = { target: globalThis, type: 'online' };
    await pause(watch.copy ? waitMs : retryDelayMs(failures, waitMs), signal, online);
  }
}
