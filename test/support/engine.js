// Short ways to write a playlist and ask the engine about it.

import { readPlaylist } from '../../src/smil/read.ts';
import { Simulation } from '../../src/timing/simulation.ts';
import { Timeline } from '../../src/timing/timeline.ts';
import { parseInstant } from '../../src/timing/zone.ts';

export const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];

export const w3c = (body, head = '') =>
  `<smil xmlns="http://www.w3.org/2005/SMIL21/Language"><head>${head}</head><body>${body}</body></smil>`;
export const bare = (body, head = '') => `<smil><head>${head}</head><body>${body}</body></smil>`;
export const signageos = (body, head = '') => bare(body, `<meta log="false"/>${head}`);

/** `<img id="a" src="a.png" …/>` */
export const img = (id, attributes = '') => `<img id="${id}" src="${id}.png" ${attributes}/>`;
export const video = (id, attributes = '', children = '') =>
  `<video id="${id}" src="${id}.mp4" ${attributes}>${children}</video>`;

export function read(playlist, options = {}) {
  const bytes = typeof playlist === 'string' ? new TextEncoder().encode(playlist) : playlist;
  return readPlaylist(bytes, { url: 'http://localhost/lists/main.smil', ...options });
}

export async function codesOf(playlist, options) {
  return (await read(playlist, options)).diagnostics.map(({ code }) => code);
}

/** `media` holds facts by `src`, and may be changed later. Videos last 10 s unless it says otherwise. */
export async function timelineOf(playlist, options = {}) {
  const { document, diagnostics } = await read(playlist, { dialect: options.dialect });
  if (!document) throw new Error(JSON.stringify(diagnostics));
  return timelineFor(document, options);
}

export function timelineFor(document, { start = '2026-06-01T12:00', tz = 'UTC', media = {}, ...options } = {}) {
  const mediaFacts = {
    factsOf: ({ src }) => ({ state: 'ready', durationMs: 10 * SECOND, ...media[src] }),
    isComplete: () => Object.values(media).every(({ state }) => state !== 'pending'),
  };
  return new Timeline(document, {
    startEpochMs: parseInstant(start, tz),
    timeZone: tz,
    mediaFacts: mediaFacts,
    ...options,
  });
}

/**
 * What plays, by id, like `{ a: '0-2 paused:2-5 5-6' }`. Times are in `unit`, as are `from`, `until` and the `at`
 * of each of `events`. The document plays once unless `once` is false.
 */
export async function play(playlist, { from = 0, until = 60, unit = SECOND, events = [], ...options } = {}) {
  const timeline = await timelineOf(playlist, { once: true, ...options });
  const inputs = events.map(({ at, ...input }) => ({ atMs: at * unit, input }));
  const inUnits = (ms) => Math.round((ms / unit) * 1000) / 1000;
  const played = {};
  for (const { element, state, beginMs, endMs } of new Simulation(timeline, inputs).spans(from * unit, until * unit)) {
    const span = `${state === 'playing' ? '' : `${state}:`}${inUnits(beginMs)}-${inUnits(endMs)}`;
    played[element.id] = played[element.id] ? `${played[element.id]} ${span}` : span;
  }
  return played;
}

/** The presences at an instant, by id. */
export function at(timeline, ms) {
  timeline.advanceTo(ms);
  return Object.fromEntries(timeline.presences().map((presence) => [presence.element.id, presence]));
}
