// A whole `ContentManager` in Node: on a fake clock, with a fake server, fake storage and a fake screen.

import 'fake-indexeddb/auto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { onTestFinished, vi } from 'vitest';
import { ContentManager } from '../../../src/content/content-manager.ts';
import { FaultList } from '../../../src/shared/faults.ts';
import { smil } from '../../fixtures/sites.js';
import { fakeClock } from '../../support/fake-clock.js';
import { fakeLog } from '../../support/fake-log.js';
import { FakeScreen, PICTURES } from './fake-screen.js';
import { fakeServer } from './fake-server.js';
import { fakeStorage } from './fake-storage.js';

/** IndexedDB takes several turns of the event loop to answer. After this many quiet ones, only timers are left. */
const QUIET_TURNS = 40;

/** The tests of one file share an IndexedDB, so each has an origin, and so keys, of its own. */
let deviceCount = 0;

/** A playlist that is polled every second. */
export const polled = (body, meta = 'content="1"') => smil(body, { head: `<meta http-equiv="Refresh" ${meta}/>` });
export const picturesOf = (...srcs) => srcs.map((src) => `<img src="${src}" dur="0.5s"/>`).join('');
export const looping = (...srcs) => polled(picturesOf(...srcs));
export const padded = (picture, megabytes) => Buffer.concat([picture, Buffer.alloc(megabytes * 1e6, 1)]);

/** A device whose server has a playlist of `a.png`, which is red. `b.png` is blue. Polls have no jitter. */
export function deviceWith(files = {}) {
  const origin = `https://server-${++deviceCount}.invalid`;
  const { clock, settle, advance } = patientClock();
  const defaults = { 'index.smil': looping('a.png'), 'a.png': PICTURES.red, 'b.png': PICTURES.blue };
  const server = fakeServer(origin, { ...defaults, ...files }, clock);
  const storage = fakeStorage();
  const window = new EventTarget();
  const navigator = { storage: storage.manager, locks: storage.locks };
  const globals = { origin, window, navigator, caches: storage.caches, fetch: server.fetch, isSecureContext: true };
  for (const [name, value] of Object.entries(globals)) vi.stubGlobal(name, value);
  vi.spyOn(Math, 'random').mockReturnValue(0);
  onTestFinished(() => {
    vi.unstubAllGlobals();
    vi.restoreAllMocks();
  });

  return {
    clock,
    server,
    storage,
    advance,
    /** The stored bodies of `index.smil`'s files, by key. */
    bodies: () => storage.contents.get(`placard ${server.url}index.smil`),
    async goOnline() {
      window.dispatchEvent(new Event('online'));
      await settle();
    },
    /** Starts a player, as opening the page does, and lets it do all that takes no time. */
    async open({ playlist = 'index.smil', ...settings } = {}) {
      const page = openPage({ playlistUrl: server.url + playlist, ...settings }, clock, settle);
      await settle();
      return page;
    },
  };
}

/** A device and a page on it that is playing. */
export async function playing(files, settings) {
  const device = deviceWith(files);
  return { ...device, page: await device.open(settings) };
}

function openPage(settings, clock, settle) {
  const lifetime = new AbortController();
  const [faults, log, screen] = [new FaultList(() => {}), fakeLog(), new FakeScreen(clock)];
  const timeOfDay = {
    epochMs: clock.epochMs,
    trustedEpochMs: clock.epochMs(),
    noteServerDate() {},
    noteStoredTimes: vi.fn(),
    updateCorrection() {},
  };
  const content = new ContentManager({
    settings: { identity: { playerId: 'id', playerName: 'name' }, isAnchored: false, ...settings },
    clock,
    timeOfDay,
    faults,
    log,
    signal: lifetime.signal,
  });
  const running = content.run(screen);
  onTestFinished(() => lifetime.abort());

  return {
    content,
    screen,
    log,
    timeOfDay,
    film: screen.film,
    faults: () => [...faults.all, ...(screen.files?.faults.all ?? [])],
    isOfflineReady: () => screen.files?.isDurable ?? false,
    /** Stops it without waiting for what is under way. */
    crash: () => lifetime.abort(),
    async close() {
      lifetime.abort();
      await running;
      await settle();
    },
  };
}

/** A fake clock that moves from timer to timer, and only once all other work is done, so no timeout fires by a race. */
function patientClock() {
  const inner = fakeClock();
  const timers = new Set();
  let activity = 0;

  function after(delayMs, callback) {
    // The fake timers put a timer of no length 1 ms later if it is set while they are being advanced.
    const timer = { dueMs: inner.monotonicMs() + Math.max(1, delayMs) };
    const forget = () => {
      activity++;
      timers.delete(timer);
    };
    activity++;
    timers.add(timer);
    const cancel = inner.after(delayMs, () => {
      forget();
      callback();
    });
    return () => {
      forget();
      cancel();
    };
  }

  async function settle() {
    for (let before; before !== activity; ) {
      before = activity;
      for (let turn = 0; turn < QUIET_TURNS; turn++) await nextTurn();
      await vi.dynamicImportSettled();
      for (let turn = 0; turn < QUIET_TURNS; turn++) await nextTurn();
    }
  }

  async function advance(ms) {
    const endMs = inner.monotonicMs() + ms;
    do {
      await settle();
      await inner.advance(Math.min(endMs, ...[...timers].map(({ dueMs }) => dueMs)) - inner.monotonicMs());
    } while (inner.monotonicMs() < endMs);
    await settle();
  }

  return { clock: { ...inner, after }, settle, advance };
}
