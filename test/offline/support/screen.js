// A screen's supply without a browser: a server, a store in memory, and a monotonic clock that the test moves.

import { onTestFinished, vi } from 'vitest';
import { HttpClient } from '../../../src/offline/client.ts';
import { PlaylistSource } from '../../../src/offline/playlist-source.ts';
import { isSamePlaylist } from '../../../src/offline/release.ts';
import { volatileStore } from '../../../src/offline/store.ts';
import { Updater } from '../../../src/offline/update.ts';
import { readPlaylist } from '../../../src/smil/read.ts';
import { png } from '../../fixtures/media.js';
import { smil, webServer } from '../../fixtures/sites.js';

export const [SMALL, LARGE] = [png([1, 2, 3], 4, 4), png([1, 2, 3], 8, 8)];
/** A picture of this many bytes, whose padding differs from place to place and from seed to seed. */
export const padded = (sizeBytes, seed = 0) =>
  Buffer.concat([SMALL, Uint8Array.from({ length: sizeBytes - SMALL.length }, (_, at) => (at + seed) % 251)]);
export const playlistOf = (...srcs) => smil(srcs.map((src) => `<img src="${src}" dur="5s"/>`).join(''));

export async function screenFor(files, options) {
  const server = await webServer({ 'index.smil': playlistOf('a.png'), 'a.png': SMALL, ...files }, options);
  let nowMs = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => nowMs);
  onTestFinished(() => clock.mockRestore());

  const homeUrl = `${server.url}index.smil`;
  const client = new HttpClient({ homeUrl });
  const source = new PlaylistSource(homeUrl);
  const store = volatileStore();
  const { signal } = new AbortController();
  let updater = new Updater(store, client);
  let playlist;

  const screen = {
    server,
    store,
    wait(ms) {
      nowMs += ms;
    },
    /** Polls and updates, this long after the last time. */
    async run(afterMs = 60_000, job = {}) {
      nowMs += afterMs;
      playlist = await source.fetch(playlist, { client, signal });
      const { document } = await readPlaylist(playlist.bytes, { url: playlist.url });
      const confirm = () =>
        source.fetch(playlist, { client, signal }).then(
          (now) => (isSamePlaylist(now, playlist) ? 'same' : 'changed'),
          () => 'failed',
        );
      return updater.run({ playlist, document, signal, confirm, ...job });
    },
    check: async (afterMs, job) => (await screen.run(afterMs, job)).release,
    /** Forgets all that is not in the store. */
    restart() {
      updater = new Updater(store, client);
    },
    suspect: (name) => updater.suspect(server.url + name),
    current: async () => (await store.releases())[0],
    fileOf: (release, name) => release.files[server.url + name],
    async bytesOf(release, name) {
      return Buffer.from(await (await store.bodies.read(screen.fileOf(release, name).key)).arrayBuffer());
    },
    /** Such as `GET 304`. */
    exchanges: (name) =>
      server.log.filter(({ path }) => path === name).map(({ method, status }) => `${method} ${status}`),
  };
  return screen;
}
