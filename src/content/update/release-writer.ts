import { keyOf, type Release, type ReleaseFiles } from '../../offline/release.ts';
import type { DownloadContext } from './file-fetcher.ts';
import { playTheSame } from './sameness.ts';

/** To spare flash memory, a record in which only details such as validators have changed is rewritten this seldom. */
const REWRITE_AFTER_MS = 3_600_000;

/** Makes releases current in one store, and deletes the bodies that are no longer needed. Needs the store's lock. */
export class ReleaseWriter {
  readonly #context: DownloadContext;
  /** The current release and the stored bodies, as this writer last left them. */
  #lastSeen: Release | undefined;
  #lastKeys: ReadonlySet<string> = new Set();
  #writtenAtMs = -Infinity;

  constructor(context: DownloadContext) {
    this.#context = context;
  }

  /** Reads the store's current release and its spare copy, and says whether another tab has replaced them. */
  async read(): Promise<{ saved: Release[]; isFromAnotherTab: boolean }> {
    const saved = await this.#context.store.releases();
    const [current, lastSeen] = [saved[0], this.#lastSeen];
    this.#lastSeen = current;
    await this.#context.partials.load(saved);
    return {
      saved,
      isFromAnotherTab: current !== undefined && lastSeen !== undefined && !playTheSame(current, lastSeen),
    };
  }

  /** Deletes every body but those of these files, of these keys and of partial downloads. */
  async deleteAllBut(
    files: readonly ReleaseFiles[],
    keys: readonly string[],
  ): Promise<{ presentKeys: ReadonlySet<string>; hasFreedRoom: boolean }> {
    const { store, partials } = this.#context;
    const wanted = new Set([...files.flatMap(keysOf), ...keys, ...partials.keys]);
    const presentKeys = await store.bodies.keepOnly((key) => wanted.has(key));
    const hasFreedRoom = [...this.#lastKeys].some((key) => !wanted.has(key));
    this.#lastKeys = presentKeys;
    return { presentKeys, hasFreedRoom };
  }

  /** Makes the release current, in one write. Nothing is written if what is `saved` will do. */
  async commit(release: Release, saved: readonly Release[]): Promise<void> {
    const { partials, clock } = this.#context;
    const isSavedTwice = saved.length > 1 && saved.every((record) => playTheSame(record, release));
    const mayRewrite = clock.monotonicMs() - this.#writtenAtMs > REWRITE_AFTER_MS;
    if (!isSavedTwice || (mayRewrite && differInDetails(release, saved[0]))) {
      await this.write(release);
    }
    this.#lastSeen = release;
    this.#lastKeys = new Set([...this.#lastKeys, ...keysOf(release.files)]);
    await partials.prune(release.files);
  }

  /** Replaces the record, and leaves the downloads that are under way alone. */
  async write(release: Release): Promise<void> {
    await this.#context.store.commit(release);
    this.#lastSeen = release;
    this.#writtenAtMs = this.#context.clock.monotonicMs();
  }
}

function keysOf(files: ReleaseFiles): string[] {
  return Object.values(files).flatMap((file) => keyOf(file) ?? []);
}

function differInDetails(release: Release, saved: Release | undefined): boolean {
  const urls = Object.keys(release.files);
  const detailsOf = (record: Release | undefined) =>
    JSON.stringify([record?.playlist.validators, ...urls.map((url) => record?.files[url])]);
  return detailsOf(release) !== detailsOf(saved);
}
