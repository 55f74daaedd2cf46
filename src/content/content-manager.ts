// The entry to content/, and the loop that begins every update. An update passes through these files in order:
//
//   playlist-poller   fetches and parses the playlist, when poll-schedule says so
//   update-loop       runs one update at a time, in the store that storage-selector chooses
//   update/           downloads the files, decides whether the release is good enough, and commits it
//   release-switcher  brings it to the screen, as playable-files and release-playlists

import { HttpClient } from '../offline/http-client.ts';
import { isStored, type Release } from '../offline/release.ts';
import { agentOf, fillInIdentity } from '../settings/identity.ts';
import { sleep } from '../shared/clock.ts';
import { withoutCredentials } from '../shared/credentials.ts';
import { DEFAULT_REFRESH } from '../smil/refresh.ts';
import type { Subscription } from '../smil/subscriptions.ts';
import { PlaylistPoller } from './playlist-poller.ts';
import { PollSchedule } from './poll-schedule.ts';
import type { ContentOptions, ReleaseScreen } from './ports.ts';
import { describeFiles, type ReleaseFileInfo } from './release-file-info.ts';
import { ReleaseSwitcher } from './release-switcher.ts';
import { type ServerRequest, sendServerRequest } from './server-request.ts';
import { StorageSelector, type StorageStatus } from './storage-selector.ts';
import { survivingBugs } from './survive-bugs.ts';
import type { DownloadProgress } from './update/progress.ts';
import { UpdateLoop } from './update-loop.ts';

/** The first poll waits until the stored release is on the screen, so as not to slow it, for this long at most. */
const HEAD_START_MS = 3000;

export interface ContentStatus {
  /** The playlist's URL, without any credentials. */
  readonly playlist: string | null;
  /** The release that is playing, or about to. `storedAt` is in ISO 8601. */
  readonly release: { readonly storedAt: string | null; readonly files: number; readonly bytes: number } | null;
  /** When the server last gave a good playlist, in ISO 8601. */
  readonly checkedAt: string | null;
  readonly storage: StorageStatus | null;
  /** The progress of a download that the screen is waiting for. */
  readonly progress: DownloadProgress | null;
}

export const NO_CONTENT: ContentStatus = {
  playlist: null,
  release: null,
  checkedAt: null,
  storage: null,
  progress: null,
};

/** The parts that exist once there is a screen. */
interface RunningParts {
  readonly poller: PlaylistPoller;
  readonly switcher: ReleaseSwitcher;
  readonly updates: UpdateLoop;
  readonly schedule: PollSchedule;
}

/**
 * Decides which release plays: the stored one at once, and then whatever the server has that is newer. Fires `change`
 * when `status` may have changed.
 */
export class ContentManager extends EventTarget {
  readonly #options: ContentOptions;
  readonly #url: string;
  readonly #client: HttpClient;
  readonly #storage: StorageSelector;
  #parts: RunningParts | undefined;
  #releaseStatus: ContentStatus['release'] = null;

  constructor(options: ContentOptions) {
    super();
    const { settings, clock } = options;
    const { identity, relayUrl } = settings;
    const playlistUrl = fillInIdentity(settings.playlistUrl, identity);
    this.#options = options;
    this.#url = playlistUrl.startsWith('http') ? withoutCredentials(playlistUrl) : playlistUrl;
    this.#client = new HttpClient({ clock, playlistUrl, relayUrl, agent: agentOf(identity) });
    this.#storage = new StorageSelector(this.#url, this.#client, options);
    this.#storage.addEventListener('change', this.#announce);
  }

  get status(): ContentStatus {
    return {
      playlist: this.#url,
      release: this.#releaseStatus,
      checkedAt: isoOf(this.#parts?.poller.checkedAtMs),
      storage: this.#storage.status ?? null,
      progress: this.#parts?.updates.progress ?? null,
    };
  }

  /** The reports that the latest playlist asks for, even while its release is held back. */
  get subscriptions(): readonly Subscription[] {
    return this.#parts?.poller.latest?.document.subscriptions ?? [];
  }

  /** The media files of the release that is playing. */
  get files(): ReleaseFileInfo[] {
    const switcher = this.#parts?.switcher;
    return switcher?.release ? describeFiles(switcher.release, switcher.document) : [];
  }

  /** Sends a request the way the playlist is fetched: through the relay, and with its credentials and agent. */
  request(url: string, request: ServerRequest): Promise<Response> {
    return sendServerRequest(this.#client, url, request);
  }

  /** Fetches the playlist without waiting for its interval. */
  pollNow(): void {
    this.#parts?.schedule.request();
  }

  /**
   * Supplies the screen with releases, and resolves when the signal aborts. Polling and updating are separate loops, so
   * that a long download never keeps a newer playlist from being noticed.
   */
  async run(screen: ReleaseScreen): Promise<void> {
    const options = this.#options;
    const onHeaders = (headers: Headers) => {
      options.timeOfDay.noteServerDate(headers);
      this.#storage.noteDisk(headers);
    };
    const poller = new PlaylistPoller(this.#url, this.#client, screen, { ...options, onHeaders });
    const switcher = new ReleaseSwitcher(screen, { ...options, addresses: this.#client.addresses });
    const updates = new UpdateLoop(poller, this.#storage, switcher, options);
    // The screen is empty, and no first download is under way that would fill it.
    const isStuck = () => switcher.isEmpty && (!poller.latest || switcher.release !== undefined);
    this.#parts = { poller, switcher, updates, schedule: new PollSchedule(isStuck, options) };
    switcher.addEventListener('release', () => this.#noteRelease(switcher.release));
    updates.addEventListener('progress', this.#announce);
    try {
      await Promise.all([this.#pollForever(this.#parts), updates.run()]);
    } catch (error) {
      if (!options.signal.aborted) throw error;
    }
  }

  async #pollForever(parts: RunningParts): Promise<never> {
    const { poller, switcher, updates, schedule } = parts;
    const options = this.#options;
    for (const type of ['release', 'playability']) switcher.addEventListener(type, () => schedule.reconsider());

    for (;;) {
      await survivingBugs(options, 'opening the stored release', () => this.#playStoredRelease(parts));
      const result = await survivingBugs(options, 'polling the playlist', () => poller.poll());
      options.signal.throwIfAborted();
      this.#storage.notePlayed(options.timeOfDay.epochMs());
      this.#announce();
      updates.request();
      await schedule.waitAfter(result ?? 'failed', (poller.latest?.document.refresh ?? DEFAULT_REFRESH).playlistMs);
    }
  }

  /** Tried before every poll until there is a playlist, since storage that was slow or broken may have recovered. */
  async #playStoredRelease({ poller, switcher }: RunningParts): Promise<void> {
    if (poller.latest) return;
    const { clock, timeOfDay, signal } = this.#options;
    const { store, releases } = await this.#storage.storedReleases();
    for (const release of releases) {
      const parsed = await poller.startFrom(release.playlist);
      if (!parsed) continue;
      const playedAtMs = timeOfDay.trustedEpochMs === undefined ? await this.#storage.lastPlayedMs() : undefined;
      timeOfDay.noteStoredTimes(release.storedAtMs, playedAtMs);
      await Promise.race([switcher.show(release, parsed.document, store), sleep(clock, HEAD_START_MS, signal)]);
      return;
    }
  }

  #noteRelease(release: Release | undefined): void {
    const stored = Object.values(release?.files ?? {}).filter(isStored);
    const bytes = stored.reduce((sum, { sizeBytes }) => sum + sizeBytes, 0);
    const status = { storedAt: isoOf(release?.storedAtMs), files: stored.length, bytes };
    if (JSON.stringify(status) === JSON.stringify(this.#releaseStatus)) return;
    this.#releaseStatus = status;
    void this.#storage.measure();
    this.#announce();
  }

  readonly #announce = (): void => {
    this.dispatchEvent(new Event('change'));
  };
}

function isoOf(epochMs: number | undefined): string | null {
  return epochMs === undefined ? null : new Date(epochMs).toJSON();
}
