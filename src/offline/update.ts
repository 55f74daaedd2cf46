import type { Document } from '../smil/document.ts';
import { loadingScreenOf } from '../smil/sources.ts';
import type { HttpClient } from './client.ts';
import { Drafts } from './drafts.ts';
import { FileWatch } from './file-watch.ts';
import { Needs } from './needs.ts';
import {
  type FailedFile,
  isSamePlaylist,
  isStored,
  keyOf,
  type Playlist,
  playTheSame,
  RELEASE_FORMAT,
  type Release,
  type ReleaseFiles,
} from './release.ts';
import { Round, type UpdateObserver } from './round.ts';
import type { Store } from './store.ts';

/** A playlist is often uploaded a moment before its files. */
export const HOLD_BACK_MS = 10_000;
/** One with none of its files is worse than the old one, but that must come down some day. */
export const HOLD_BACK_BARREN_MS = 86_400_000;
/** A record in which only validators have changed is rewritten this seldom. */
const REWRITE_AFTER_MS = 3_600_000;

export interface Job {
  readonly playlist: Playlist;
  /** As it is played now. */
  readonly document: Document;
  readonly signal: AbortSignal;
  readonly observer?: UpdateObserver | undefined;
  /** The release on the screen. Default: the store's. */
  readonly playing?: Release | undefined;
  /** Their bodies are being played, and must stay. */
  readonly inUse?: readonly ReleaseFiles[];
  /** The screen has nothing to show meanwhile. */
  readonly isUrgent?: boolean;
  /** The time to put on a new release. */
  now?(): number | undefined;
  /** Asks for the playlist once more, just before a release replaces another. */
  confirm?(): Promise<'same' | 'changed' | 'failed'>;
}

export interface Outcome {
  /** Undefined where it has been held back, and the current one stands. */
  readonly release: Release | undefined;
  /** Why it has been held back, and which replacements did not fit. By URL. */
  readonly obstacles: ReadonlyMap<string, FailedFile>;
  /** Files that are not to be played for now. By URL. */
  readonly withheld: ReleaseFiles;
  /** Where nothing can play for want of room: how much more it would take. */
  readonly shortOfBytes: number | undefined;
  /** When to run again, on the monotonic clock, if the playlist has not been polled by then. */
  readonly againAtMs: number;
}

/** Keeps one store's release up to date. */
export class Updater {
  readonly store: Store;
  readonly #client: HttpClient;
  readonly #drafts: Drafts;
  readonly #watches = new Map<string, FileWatch>();
  #needs: Needs | undefined;
  /** The current release as the last run left it, and the bodies that it kept. */
  #seen: Release | undefined;
  #kept: ReadonlySet<string> = new Set();
  #writtenAtMs = -Infinity;
  #wasOvertaken = false;

  constructor(store: Store, client: HttpClient) {
    this.store = store;
    this.#client = client;
    this.#drafts = new Drafts(store);
  }

  /** This file would not play, so its stored copy may be damaged. */
  suspect(url: string): void {
    this.#watches.get(url)?.suspect();
  }

  /**
   * Checks the files that are due, downloads what is new beside the current release, and then makes the two change
   * places in one write. If it rejects, the current release stands.
   */
  run(job: Job): Promise<Outcome> {
    return this.store.exclusively(async () => {
      const releases = await this.store.releases();
      // A record whose playlist is damaged yields to the spare copy.
      const current = releases.find(({ playlist }) => isSamePlaylist(playlist, job.playlist)) ?? releases[0];
      const present = await this.#sweep(releases, job.inUse ?? []);
      const needs = this.#needsOf(job);
      const files = await this.#fetch(needs, job, current?.files ?? {}, present);
      for (const url of this.#watches.keys()) if (!files[url]) this.#watches.delete(url);

      const draft: Release = { format: RELEASE_FORMAT, playlist: job.playlist, files };
      const lacking = this.#lacking(needs, files);
      const isBarren = lacking.length > 0 && !needs.canPlayWith(files);
      // The store may have lost or never held what is playing, and that is what there is to lose.
      const outgoing = job.isUrgent ? undefined : (job.playing ?? current);
      const isChange = outgoing && !playTheSame(outgoing, draft);
      const awaited = isChange ? await this.#await(lacking, isBarren, outgoing, job) : undefined;
      const storedAtMs = current && playTheSame(current, draft) ? current.storedAtMs : job.now?.();
      const release = awaited ? undefined : await this.#commit({ ...draft, storedAtMs }, releases);
      return this.#outcomeOf(release, awaited ?? [], isBarren, job.document);
    }, job.signal);
  }

  /**
   * Deletes what earlier releases and broken-off updates left, and returns the keys of the bodies that are there.
   * This comes before an update and not after it, because the outgoing release is then still on the screen.
   */
  async #sweep(releases: readonly Release[], inUse: readonly ReleaseFiles[]): Promise<Set<string>> {
    const [current] = releases;
    // Another tab has been at work, and its copies are as good as these.
    if (current && this.#seen && !playTheSame(current, this.#seen)) this.#watches.clear();
    this.#seen = current;
    await this.#drafts.load(releases);

    const files = [...releases.map(({ files }) => files), ...inUse].flatMap((some) => Object.values(some));
    const wanted = new Set([...files, ...[...this.#watches.values()].map(({ copy }) => copy)].map(keyOf));
    for (const key of this.#drafts.keys) wanted.add(key);
    const present = await this.store.bodies.keep((key) => wanted.has(key));

    const hasFreedRoom = [...this.#kept].some((key) => !wanted.has(key));
    this.#kept = present;
    for (const watch of this.#watches.values())
      if (hasFreedRoom && watch.trouble?.failure === 'no-room') watch.dueAtMs = 0;
    return present;
  }

  /** With a changed playlist every file is checked, whatever its interval. */
  #needsOf({ playlist, document }: Job): Needs {
    if (this.#needs && isSamePlaylist(this.#needs.playlist, playlist)) return this.#needs;
    for (const watch of this.#watches.values()) {
      if (!watch.isResting || watch.trouble?.failure === 'unneeded') watch.dueAtMs = 0;
    }
    this.#needs = new Needs(playlist, document);
    return this.#needs;
  }

  async #fetch(needs: Needs, job: Job, stored: ReleaseFiles, present: ReadonlySet<string>): Promise<ReleaseFiles> {
    const { signal, observer = {}, isUrgent = false } = job;
    const watchOf = (url: string) => {
      const watch = this.#watches.get(url) ?? new FileWatch(url);
      this.#watches.set(url, watch);
      return watch;
    };
    const [client, store, drafts] = [this.#client, this.store, this.#drafts];
    const round = new Round({ client, store, drafts, signal, observer, stored, present, isUrgent, watchOf });
    const loadingScreen = new Set(observer.onLoadingScreen ? loadingScreenOf(job.document).map(({ url }) => url) : []);
    await needs.follow(store, (some) => round.fetch(some, loadingScreen));
    // A nested playlist that has changed only now may name more.
    if (await round.lookAgain()) {
      await needs.follow(store, (some) =>
        round.fetch(
          some.filter(({ use }) => !round.files[use.source.url]),
          new Set(),
        ),
      );
    }
    return round.files;
  }

  /** The files that would be played if they were there. */
  #lacking(needs: Needs, files: ReleaseFiles): string[] {
    const isLacking = (url: string) => {
      const file = files[url];
      return file && !isStored(file) && file.failure !== 'unneeded' && file.failure !== 'withheld';
    };
    const lacking = Object.keys(files).filter(isLacking);
    const spare = lacking.length > 0 ? needs.spareUrls() : undefined;
    return lacking.filter((url) => !spare?.has(url));
  }

  /** The files that a new release is to wait for. Undefined if it may go ahead. */
  async #await(lacking: string[], isBarren: boolean, outgoing: Release, job: Job): Promise<string[] | undefined> {
    // Going without a file that is gone without already is no loss.
    const losses = lacking.filter((url) => isBarren || !outgoing.files[url] || isStored(outgoing.files[url]));
    const patienceMs = isBarren ? HOLD_BACK_BARREN_MS : HOLD_BACK_MS;
    const isAwaited = (watch: FileWatch | undefined) =>
      watch && watch.waitMs < Infinity && performance.now() - watch.troubledSinceMs < patienceMs;
    if (losses.some((url) => isAwaited(this.#watches.get(url)))) return losses;

    const answer = await job.confirm?.();
    // If it is the network that has gone, a whole release is worth more.
    if (answer === 'failed' && losses.length > 0) return losses;
    // Its files may belong to the newer playlist already. But some servers never give the same one twice.
    this.#wasOvertaken = answer === 'changed' && !this.#wasOvertaken;
    return this.#wasOvertaken ? [] : undefined;
  }

  async #commit(release: Release, releases: readonly Release[]): Promise<Release> {
    const isSaved = releases.length > 1 && releases.every((saved) => playTheSame(saved, release));
    const detailsOf = (some: Release | undefined) =>
      JSON.stringify([
        some?.playlist.validators,
        ...Object.keys(release.files)
          .sort()
          .map((url) => some?.files[url]),
      ]);
    const mayRewrite = performance.now() - this.#writtenAtMs > REWRITE_AFTER_MS;
    if (!isSaved || (mayRewrite && detailsOf(release) !== detailsOf(releases[0]))) {
      await this.store.commit(release);
      this.#writtenAtMs = performance.now();
    }
    this.#seen = release;
    this.#kept = new Set([...this.#kept, ...Object.values(release.files).flatMap((file) => keyOf(file) ?? [])]);
    await this.#drafts.settle(release.files);
    return release;
  }

  #outcomeOf(release: Release | undefined, awaited: string[], isBarren: boolean, { refresh }: Document): Outcome {
    const obstacles = new Map<string, FailedFile>();
    const withheld: Record<string, FailedFile> = {};
    let shortOfBytes: number | undefined;
    let againAtMs = Infinity;

    for (const [url, watch] of this.#watches) {
      const { trouble, copy } = watch;
      const isAwaited = awaited.includes(url);
      const lacksRoom = trouble?.failure === 'no-room';
      if (trouble && (isAwaited || (lacksRoom && copy))) obstacles.set(url, trouble);
      if (lacksRoom && isBarren) shortOfBytes = (shortOfBytes ?? 0) + watch.neededBytes;
      if (watch.withheld) withheld[url] = watch.withheld;
      if (watch.waitMs < refresh.playlistMs) againAtMs = Math.min(againAtMs, watch.dueAtMs);
      const givenUpAtMs = watch.troubledSinceMs + HOLD_BACK_MS;
      if (isAwaited && givenUpAtMs > performance.now()) againAtMs = Math.min(againAtMs, givenUpAtMs);
    }
    return { release, obstacles, withheld, shortOfBytes, againAtMs };
  }
}
