// A `ReleaseUpdater` that a test runs one update at a time, against a server on loopback and a store in memory.

import { ReleaseUpdater } from '../../../src/content/update/release-updater.ts';
import { isSamePlaylist } from '../../../src/content/update/sameness.ts';
import { HttpClient } from '../../../src/offline/http-client.ts';
import { RemotePlaylist } from '../../../src/offline/remote-playlist.ts';
import { memoryStore } from '../../../src/offline/store.ts';
import { readPlaylist } from '../../../src/smil/read.ts';
import { png } from '../../fixtures/media.js';
import { smil, webServer } from '../../fixtures/sites.js';
import { fakeClock } from '../../support/fake-clock.js';

export const [SMALL, LARGE] = [png([1, 2, 3], 4, 4), png([1, 2, 3], 8, 8)];
/** A picture of this many bytes, whose padding differs from place to place and from seed to seed. */
export const padded = (sizeBytes, seed = 0) =>
  Buffer.concat([SMALL, Uint8Array.from({ length: sizeBytes - SMALL.length }, (_, at) => (at + seed) % 251)]);
export const playlistOf = (...srcs) => smil(srcs.map((src) => `<img src="${src}" dur="5s"/>`).join(''));

export async function updaterFor(files, options) {
  const server = await webServer({ 'index.smil': playlistOf('a.png'), 'a.png': SMALL, ...files }, options);
  const clock = fakeClock();

  const playlistUrl = `${server.url}index.smil`;
  const client = new HttpClient({ clock, playlistUrl });
  const remote = new RemotePlaylist(playlistUrl);
  const store = memoryStore(clock);
  const { signal } = new AbortController();
  let updater = new ReleaseUpdater(store, client, clock);
  let playlist;

  const harness = {
    server,
    store,
    clock,
    /** Polls and updates, this long after the last time. */
    async run(afterMs = 60_000, job = {}) {
      await clock.advance(afterMs);
      playlist = await remote.fetch(playlist, { client, clock, signal });
      const { document } = await readPlaylist(playlist.bytes, { url: playlist.url });
      const pollAgain = () =>
        remote.fetch(playlist, { client, clock, signal }).then(
          (now) => (isSamePlaylist(now, playlist) ? 'same' : 'changed'),
          () => 'failed',
        );
      return updater.run({ playlist, document, signal, pollAgain, ...job });
    },
    check: async (afterMs, job) => (await harness.run(afterMs, job)).release,
    /** Forgets all that is not in the store. */
    restart() {
      updater = new ReleaseUpdater(store, client, clock);
    },
    suspect: (name) => updater.suspect(server.url + name),
    current: async () => (await store.releases())[0],
    fileOf: (release, name) => release.files[server.url + name],
    async bytesOf(release, name) {
      return Buffer.from(await (await store.bodies.read(harness.fileOf(release, name).key)).arrayBuffer());
    },
    /** Such as `GET 304`. */
    exchanges: (name) =>
      server.log.filter(({ path }) => path === name).map(({ method, status }) => `${method} ${status}`),
  };
  return harness;
}
