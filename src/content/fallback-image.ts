import { durableStore } from '../offline/durable-store.ts';
import { HttpClient } from '../offline/http-client.ts';
import { PartialDownloads } from '../offline/partial-downloads.ts';
import { type FailedFile, keyOf, RELEASE_FORMAT } from '../offline/release.ts';
import { memoryStore, StorageError, type Store } from '../offline/store.ts';
import { type Clock, sleep } from '../shared/clock.ts';
import { withoutCredentials } from '../shared/credentials.ts';
import { DEFAULT_REFRESH } from '../smil/refresh.ts';
import { FileTracker } from './update/file-tracker.ts';
import type { NeededFile } from './update/needed-files.ts';
import { pollDelayMs, urgentRetryDelayMs } from './update/retry-delays.ts';

const CHECK_EVERY_MS = 60_000;

interface FreshImageOptions {
  readonly clock: Clock;
  readonly signal: AbortSignal;
  readonly relayUrl?: string | undefined;
  /** Called with the stored copy at once, and then with each new version. */
  onImage(blob: Blob): void;
  /** Called after each check with the reason why there is no copy at all, or with undefined if there is one. */
  onTrouble?(failure: FailedFile | undefined): void;
}

/** Keeps the fallback image stored and up to date, apart from any playlist. Rejects when the signal aborts. */
export async function keepImageFresh(url: string, options: FreshImageOptions): Promise<never> {
  const { clock, signal, onImage, onTrouble } = options;
  // The relay knows the image that `placard play` was given, but not one from the query string.
  const relayUrl = new URL(url).origin === globalThis.origin ? undefined : options.relayUrl;
  const client = new HttpClient({ clock, playlistUrl: url, relayUrl, isRelayOptional: true });
  const durable = new StoredImage(url, durableStore(`image ${withoutCredentials(url)}`, clock), client, options);
  const inMemory = new StoredImage(url, memoryStore(clock), client, options);
  let shownKey: string | undefined;

  async function show({ tracker, store }: StoredImage): Promise<void> {
    const key = keyOf(tracker.copy);
    const blob = key && key !== shownKey && (await store.bodies.read(key));
    if (!blob) return;
    shownKey = key;
    onImage(blob);
  }

  async function refresh(image: StoredImage): Promise<FileTracker> {
    await image.open(shownKey);
    await show(image);
    await image.update();
    await show(image);
    return image.tracker;
  }

  for (let failures = 0; ; ) {
    const { copy, failure } = await durable.store
      .exclusively(() => refresh(durable), signal)
      .catch((error) => {
        if (!(error instanceof StorageError)) throw error;
        return refresh(inMemory);
      });
    onTrouble?.(copy ? undefined : failure);
    failures = failure ? failures + 1 : 0;
    const waitMs = pollDelayMs(CHECK_EVERY_MS, failures);
    await sleep(clock, copy ? waitMs : urgentRetryDelayMs(failures, waitMs), signal, {
      target: window,
      type: 'online',
    });
  }
}

/** One image in one store, where it is recorded as a release with an empty playlist. */
class StoredImage {
  readonly store: Store;
  readonly tracker: FileTracker;
  readonly #needed: NeededFile;
  readonly #options: FreshImageOptions;
  #committedKey: string | undefined;

  constructor(url: string, store: Store, client: HttpClient, options: FreshImageOptions) {
    const source = { src: withoutCredentials(url), url };
    const use = { source, location: { line: 1, column: 1 }, kind: 'image', isGuess: false } as const;
    this.store = store;
    this.tracker = new FileTracker(url, { client, store, clock: options.clock, partials: new PartialDownloads(store) });
    this.#needed = { use, caching: {}, refresh: DEFAULT_REFRESH };
    this.#options = options;
  }

  /** Finds the stored copy, and deletes every other body but the one on the screen. */
  async open(shownKey: string | undefined): Promise<void> {
    const [release] = await this.store.releases();
    const stored = release?.files[this.#needed.use.source.src];
    this.#committedKey = keyOf(stored);
    const presentKeys = await this.store.bodies.keepOnly((key) => key === this.#committedKey || key === shownKey);
    await this.tracker.chooseCopy(stored, presentKeys);
  }

  /** Asks the server, and stores a new version if there is one. */
  async update(): Promise<void> {
    const { clock, signal } = this.#options;
    await this.tracker.check(this.#needed, {
      signal,
      roundStartedMs: 0,
      isInCurrentRelease: false,
      isServerDown: false,
    });
    const { copy } = this.tracker;
    if (copy && copy.key !== this.#committedKey) {
      const name = this.#needed.use.source.src;
      const playlist = { url: name, bytes: new Uint8Array() };
      await this.store.commit({ format: RELEASE_FORMAT, playlist, files: { [name]: copy } });
    }
    await this.store.writeNote('played', clock.epochMs());
  }
}
