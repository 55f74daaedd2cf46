import { FREED_ROOM_LAG_MS } from '../../offline/download.ts';
import type { HttpClient } from '../../offline/http-client.ts';
import { PartialDownloads } from '../../offline/partial-downloads.ts';
import type { FailedFile, Release, ReleaseFiles } from '../../offline/release.ts';
import type { Store } from '../../offline/store.ts';
import { type Clock, sleep } from '../../shared/clock.ts';
import { isSameFile } from '../../smil/signatures.ts';
import type { CheckRoundJob } from './check-round.ts';
import { type HoldBack, type HoldBackJob, HoldBackPolicy } from './hold-back.ts';
import type { ParsedPlaylist } from './needed-files.ts';
import { type CandidateRelease, ReleaseBuilder } from './release-builder.ts';
import { ReleaseWriter } from './release-writer.ts';
import { RoomMaker } from './room-maker.ts';
import { harmlessChangesIn, isSamePlaylist, playTheSame, underOlderAddresses } from './sameness.ts';

export interface UpdateJob extends ParsedPlaylist, CheckRoundJob, HoldBackJob {
  /** The release on the screen. Default: the store's current one. */
  readonly playing?: Release | undefined;
  /** Files that are being played, whose bodies must not be deleted. */
  readonly inUse?: readonly ReleaseFiles[];
  /** The time to record in a new release. */
  nowEpochMs?(): number | undefined;
  /** Resolves once the screen plays only what remains of its release. Without it, none of that release is freed. */
  readonly showRemains?: (remains: Release) => Promise<void>;
}

export interface UpdateOutcome {
  /**
   * The release that is now current. Undefined if it was held back, and the old one stands. It has the playlist of the
   * `playing` release if the job's own has turned out to play the same.
   */
  readonly release: Release | undefined;
  /** By URL, the files that hold the release back, and the replacements that did not fit. */
  readonly obstacles: ReadonlyMap<string, FailedFile>;
  /** By URL, the files that play from their stored copies although the server no longer has them. */
  readonly gone: ReadonlyMap<string, FailedFile>;
  /** By URL, the files that the playlist's own checks forbid for now. */
  readonly withheld: ReleaseFiles;
  /** If nothing can play for lack of room, the size of the files that did not fit. */
  readonly shortOfBytes: number | undefined;
  /** Files did not fit, and may do so once the outgoing release has left the screen. */
  readonly mayFreeRoom: boolean;
  /** When to run again, on the monotonic clock, if no poll has caused a run by then. */
  readonly againAtMs: number;
}

interface DownloadedUpdate extends Pick<UpdateOutcome, 'withheld'> {
  /** The store's records, and the one among them that is taken to be current. */
  readonly saved: readonly Release[];
  readonly current: Release | undefined;
  readonly candidate: CandidateRelease;
}

/** Keeps the release in one store up to date. */
export class ReleaseUpdater {
  readonly store: Store;
  readonly #client: HttpClient;
  readonly #clock: Clock;
  readonly #roomMaker: RoomMaker;
  readonly #builder: ReleaseBuilder;
  readonly #holdBack: HoldBackPolicy;
  readonly #writer: ReleaseWriter;

  constructor(store: Store, client: HttpClient, clock: Clock) {
    const context = { store, client, clock, partials: new PartialDownloads(store) };
    this.store = store;
    this.#client = client;
    this.#clock = clock;
    this.#roomMaker = new RoomMaker(context);
    this.#builder = new ReleaseBuilder(context);
    this.#holdBack = new HoldBackPolicy(clock, store);
    this.#writer = new ReleaseWriter(context);
  }

  /** This file would not play, so the next run verifies its stored copy. */
  suspect(url: string): void {
    this.#builder.suspect(url);
  }

  /** Cleans up, downloads a candidate beside the current release or else in its place, judges it, and commits it. */
  run(job: UpdateJob): Promise<UpdateOutcome> {
    return this.store.exclusively(async () => {
      const first = await this.#download(job);
      const room = await this.#makeRoom(first, job);
      const playing = room?.remains ?? job.playing;
      const { saved, current, candidate, withheld } = room ? await this.#download({ ...job, playing }) : first;

      // The candidate must beat what is playing, which the store may have lost or never held.
      const outgoing = job.isUrgent || room?.mustTakeOver ? undefined : (playing ?? current);
      const holdBack = await this.#holdBack.judge(candidate, outgoing, job);
      const outcome = { ...outcomeOf(candidate, job, holdBack), withheld };
      if (holdBack) return { ...outcome, release: undefined, mayFreeRoom: false };

      const isUnchanged = current && playTheSame(current, candidate.release);
      const release = { ...candidate.release, storedAtMs: isUnchanged ? current.storedAtMs : job.nowEpochMs?.() };
      await this.#writer.commit(release, saved);
      const lacksRoom = [...candidate.trackers.values()].some(({ lack }) => lack);
      return { ...outcome, release, mayFreeRoom: lacksRoom && isUnchanged === false };
    }, job.signal);
  }

  async #download(job: UpdateJob): Promise<DownloadedUpdate> {
    const { saved, presentKeys } = await this.#cleanUp(job);
    // If the record's playlist is damaged, the spare copy is the one that matches.
    const current = saved.find(({ playlist }) => isSamePlaylist(playlist, job.playlist)) ?? saved[0];
    const candidate = await this.#builder.build(job, { currentFiles: current?.files ?? {}, presentKeys });
    return { saved, current, ...(await this.#keepPlayingPlaylist(candidate, job)) };
  }

  async #makeRoom({ candidate, current }: DownloadedUpdate, { playing, showRemains, signal }: UpdateJob) {
    if (!showRemains || !playing || !current || !playTheSame(playing, current)) return undefined;
    const makeCurrent = async (remains: Release) => {
      await showRemains(remains);
      await this.#writer.write(remains);
    };
    return this.#roomMaker.run(candidate, playing, { signal, makeCurrent });
  }

  /** If the candidate plays the same as the playlist on the screen, gives it that playlist, so that nothing changes. */
  async #keepPlayingPlaylist(candidate: CandidateRelease, { playing, document }: UpdateJob) {
    const { release, trackers } = candidate;
    const withheld: Record<string, FailedFile> = {};
    for (const [url, tracker] of trackers) if (tracker.withheld) withheld[url] = tracker.withheld;

    const isOther = playing && !isSamePlaylist(playing.playlist, release.playlist);
    const changes = isOther && (await harmlessChangesIn(release, playing, document.dialect));
    if (!changes) return { candidate, withheld };
    // Its streams and web pages are opened with the new signatures.
    this.#client.addresses.renew('playing', new Map([...changes].filter(([was, is]) => isSameFile(was, is))));
    const files = underOlderAddresses(release.files, changes);
    return {
      candidate: { ...candidate, release: { ...release, playlist: playing.playlist, files } },
      withheld: underOlderAddresses(withheld, changes),
    };
  }

  /**
   * Deletes what earlier releases and interrupted updates have left. This comes before an update rather than after it,
   * because just after one the outgoing release is still on the screen.
   */
  async #cleanUp({ inUse = [], signal }: UpdateJob) {
    const { saved, isFromAnotherTab } = await this.#writer.read();
    // The other tab's copies are as good as ours, and using them saves a download.
    if (isFromAnotherTab) this.#builder.forgetFiles();
    const wanted = [...saved.map(({ files }) => files), ...inUse];
    const { presentKeys, hasFreedRoom } = await this.#writer.deleteAllBut(wanted, this.#builder.heldKeys);
    if (hasFreedRoom && this.#builder.retryFilesThatDidNotFit()) await sleep(this.#clock, FREED_ROOM_LAG_MS, signal);
    return { saved, presentKeys };
  }
}

function outcomeOf(
  { trackers, hasNothingToPlay }: CandidateRelease,
  { document }: ParsedPlaylist,
  holdBack?: HoldBack,
): Omit<UpdateOutcome, 'release' | 'withheld' | 'mayFreeRoom'> {
  const awaitedUrls = new Set(holdBack?.awaitedUrls);
  const obstacles = new Map<string, FailedFile>();
  const gone = new Map<string, FailedFile>();
  let shortOfBytes: number | undefined;
  let againAtMs = holdBack?.reviewAtMs ?? Infinity;

  for (const [url, tracker] of trackers) {
    const { failure, copy } = tracker;
    const lacksRoom = failure?.failure === 'no-room';
    if (failure && (awaitedUrls.has(url) || (lacksRoom && copy))) obstacles.set(url, failure);
    if (lacksRoom && hasNothingToPlay) shortOfBytes = (shortOfBytes ?? 0) + (tracker.lack?.neededBytes ?? 0);
    if (copy && (failure?.failure === 'missing' || failure?.failure === 'not-media')) gone.set(url, failure);
    if (tracker.waitMs < document.refresh.playlistMs) againAtMs = Math.min(againAtMs, tracker.dueAtMs);
  }
  return { obstacles, gone, shortOfBytes, againAtMs };
}
