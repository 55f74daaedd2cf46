// A real `Player`, with its real wiring, that runs in Node on the fake clock. It draws on a fake compositor.

import { setMaxListeners } from 'node:events';
import { onTestFinished, vi } from 'vitest';
import { Player } from '../../../src/player/player.ts';
import '../../../src/player/screen-parts.ts';
import { fakeClock } from '../../support/fake-clock.js';
import { FakeElement, stubBrowser } from './fake-dom.js';
import { world } from './fake-parts.js';

const systemClock = vi.hoisted(() => ({}));
const tableRows = vi.hoisted(() => new Map());
/** What the screens of one test have stored, by key. */
export const storedNotifications = tableRows;

vi.mock('../../../src/shared/indexed-db-table.ts', () => ({
  IndexedDbTable: class {
    get = async (key) => structuredClone(tableRows.get(key));
    set = async (key, value) => void tableRows.set(key, value);
  },
}));
vi.mock('../../../src/shared/clock.ts', async (original) => ({ ...(await original()), systemClock }));
vi.mock('../../../src/render/compositor.ts', async () => ({
  Compositor: (await import('./fake-parts.js')).FakeCompositor,
}));
vi.mock('../../../src/media/pool.ts', async () => ({ MediaPool: (await import('./fake-parts.js')).FakeMediaPool }));
vi.mock('../../../src/media/page-host.ts', async () => ({ PageHost: (await import('./fake-parts.js')).FakePageHost }));
vi.mock('../../../src/content/content-manager.ts', async () => ({
  NO_CONTENT: {},
  ContentManager: (await import('./fake-parts.js')).FakeContentManager,
}));

/** A playlist of 320×180. The region `main` fills it, and `left` and `right` lie over its top corners. */
export function playlist(body, head = '') {
  const regions = `<region id="main" fit="fill"/><region id="left" width="100" height="60" fit="fill" z-index="1"/>
    <region id="right" left="220" width="100" height="60" fit="fill" z-index="1"/>`;
  return `<smil><head><layout><root-layout width="320" height="180"/>${regions}</layout>${head}</head><body>${body}</body></smil>`;
}

export const brush = (id, attributes = '') => `<brush id="${id}" color="red" ${attributes}/>`;

/** Makes a player that has no playlist yet. `at` is the wall clock's time, and the rest are the player's options. */
export async function emptyScreen({ at = '2030-06-01T12:00:00Z', ...options } = {}) {
  const fake = fakeClock(at);
  let frozenMs = 0;
  const clock = Object.assign(systemClock, fake, { monotonicMs: () => fake.monotonicMs() + frozenMs });
  const reportResize = stubBrowser();
  const logged = [];
  for (const level of ['error', 'warn']) {
    vi.spyOn(console, level).mockImplementation((text) => logged.push(`${level}: ${text}`));
  }
  Object.assign(world, { pools: [], loads: [], slowLoads: new Map(), cues: [] });

  const container = new FakeElement();
  const player = new Player(container, { playlist: 'index.smil', playerId: 'test', tz: 'UTC', ...options });
  setMaxListeners(0, player.signal);
  onTestFinished(() => {
    player.destroy();
    tableRows.clear();
    vi.restoreAllMocks();
    vi.unstubAllGlobals();
  });

  /** Lets promises settle, with no time passing. Reading a stored playlist takes a few turns of the event loop. */
  async function settle() {
    for (let turn = 0; turn < 5; turn++) await clock.advance(0);
    await vi.dynamicImportSettled();
    await clock.advance(0);
  }
  async function fire(target, type, properties) {
    const event = Object.assign(new Event(type, { cancelable: true }), properties);
    target.dispatchEvent(event);
    await settle();
    return event;
  }
  await settle();

  const { compositor } = world;
  const playing = () => player.status().playing.map(({ id }) => id);
  return {
    player,
    clock,
    container,
    compositor,
    logged,
    settle,
    playing,
    /** The ids in the picture that the compositor was given last. */
    drawn: () => compositor.shown.at(-1),
    /** Each different picture so far. */
    film: () => compositor.shown.filter((ids, index, all) => ids !== all[index - 1]),
    /** The names of the files that are loading or loaded. */
    loaded: () => world.pools.flatMap(({ media }) => [...media.values()].map(({ name }) => name)).sort(),
    /** The name of each file that has been loaded, as often as it was. */
    loads: () => world.loads,
    /** The cues that the media pool was last told to follow. */
    cues: () => world.cues,
    faultCodes: () => player.status().faults.map(({ code }) => code),

    async playingAfter(ms) {
      await clock.advance(ms);
      await settle();
      return playing();
    },
    /** Moves both clocks on without firing a timer, as when a browser freezes a page. */
    freezeUntil(time) {
      frozenMs += Date.parse(time) - clock.epochMs();
      clock.setWallClock(time);
    },
    /** Brings a new release: one playlist, or several by name. */
    async publish(playlists) {
      await world.content.publish(typeof playlists === 'string' ? { 'index.smil': playlists } : playlists);
      await settle();
    },
    /** Keeps a file from loading. The function that it returns lets it load, or with an error, fail. */
    holdBack(name) {
      let finish;
      const loading = new Promise((load, fail) => {
        finish = (error) => (error ? fail(error) : load());
      });
      world.slowLoads.set(name, loading);
      return async (error) => {
        finish(error);
        await settle();
      };
    },
    /** Returns whether the player kept the key from the browser. */
    async press(key, modifiers) {
      const properties = { key, ctrlKey: false, altKey: false, ...modifiers };
      return (await fire(document, 'keydown', properties)).defaultPrevented;
    },
    /** A touch takes a millisecond, as nobody can touch a playlist at its very first instant. */
    async touch(clientX = 160, clientY = 90) {
      await clock.advance(1);
      await fire(container, 'pointerdown', { clientX, clientY, button: 0, isPrimary: true });
    },
    hover: (clientX, clientY) => fire(container, 'pointermove', { clientX, clientY, isPrimary: true }),
    resize(clientWidth, clientHeight) {
      Object.assign(container, { clientWidth, clientHeight });
      reportResize();
    },
    /** Collects the `detail` of each of these events, after its type. */
    listen(...types) {
      const heard = [];
      for (const type of types) player.addEventListener(type, ({ detail }) => heard.push({ type, ...detail }));
      return heard;
    },
  };
}

export async function screenPlaying(playlists, options) {
  const screen = await emptyScreen(options);
  await screen.publish(playlists);
  return screen;
}
