import { FileCache } from '../../src/preview/file-cache.ts';
import { makePlayable, readSaved } from '../../src/preview/playlist-versions.ts';
import { scenariosOf } from '../../src/preview/scenario.ts';
import { environmentOf } from '../../src/smil/environment.ts';
import { parseInstant } from '../../src/timing/zone.ts';
import { png } from '../fixtures/media.js';
import { webServer } from '../fixtures/sites.js';
import { fakeClock } from '../support/fake-clock.js';

export const startAt = (time, timeZone = 'Europe/Berlin') => ({ startEpochMs: parseInstant(time, timeZone), timeZone });
export const MONDAY_NOON = startAt('2030-06-03T12:00');

export const daily = (from, to) =>
  `begin="wallclock(R/2020-01-01T${from}/P1D)" end="wallclock(R/2020-01-01T${to}/P1D)"`;

/** Loads a playlist as the page does, from a server that has `a.png`, `b.png` and `c.png` besides `files`. */
export async function open(playlist, { files = {}, isLocal = true } = {}) {
  const images = Object.fromEntries(['a', 'b', 'c'].map((name) => [`${name}.png`, png([0, 0, 0])]));
  const { url } = await webServer({ ...images, ...files, 'index.smil': playlist });
  const settings = { playlistUrl: `${url}index.smil`, isLocal };
  const cache = new FileCache(settings, fakeClock());
  const fetched = await cache.fetchPlaylist(undefined);
  const read = (choices) => readSaved(fetched, { environment: environmentOf(choices).environment });
  const saved = await read({});
  await cache.update({ playlist: fetched, document: saved.document, signal: new AbortController().signal }, () => {});
  const playable = await makePlayable(saved, cache, settings);

  /** Reads the playlist again for each choice of a visitor, as the session has the loader do. */
  async function scenarios({ start = MONDAY_NOON, inputs = [] } = {}) {
    const readings = new Map([['{}', playable]]);
    for (;;) {
      const { scenarios, lacking } = scenariosOf({
        inputs,
        choices: {},
        playableFor: (choices) => readings.get(JSON.stringify(choices)),
        playbackOf: (each) => ({ ...start, mediaFacts: each.files }),
      });
      if (!lacking) return scenarios;
      readings.set(JSON.stringify(lacking), await makePlayable(await read(lacking), cache, settings));
    }
  }
  const orderOf = (id) => playable.outline.entries.find(({ element }) => element.id === id).element.order;
  return { playable, scenarios, orderOf };
}
