// Finds, counts and orders screens for the page, which is given only as many as it shows.

import { scopesOf } from '../protocol/topics.ts';
import { FILTERS, type Filter, type Order, PAGE_SIZE, type ScreensView, type ScreenView } from '../protocol/views.ts';
import { isOnline, type Screen } from './screen-registry.ts';

const CLOCK_ASTRAY_MS = 5000;
const STORAGE_FULL = 0.9;

export interface Search {
  readonly scope: string;
  /** Each must be found in the name, the playlist, what is playing, a fault or the version. */
  readonly words: string;
  readonly filter: Filter;
  readonly order: Order;
  readonly page: number;
}

const driftOf = ({ status }: Screen) => Math.abs(status?.clockOffsetMs ?? 0);
const fullnessOf = ({ status }: Screen) =>
  (status?.storage?.usageBytes ?? 0) / (status?.storage?.quotaBytes || Infinity);

const TESTS: Readonly<Record<Filter, (screen: Screen) => boolean>> = {
  all: () => true,
  online: isOnline,
  offline: (screen) => !isOnline(screen),
  faults: ({ status }) => Boolean(status?.faults.length),
  clock: (screen) => driftOf(screen) >= CLOCK_ASTRAY_MS,
  storage: (screen) => fullnessOf(screen) >= STORAGE_FULL,
  trouble: (screen) => TESTS.offline(screen) || TESTS.faults(screen) || TESTS.clock(screen) || TESTS.storage(screen),
};

/** The lowest comes first, and is the one most in need of a look. */
const RANKS: Readonly<Record<Exclude<Order, 'name'>, (screen: Screen) => number>> = {
  seen: (screen) => (isOnline(screen) ? Number.MAX_SAFE_INTEGER : (screen.seenEpochMs ?? 0)),
  release: ({ status }) => Date.parse(status?.release?.storedAt ?? '') || 0,
  storage: (screen) => -fullnessOf(screen),
  clock: (screen) => -driftOf(screen),
  faults: ({ status }) => -(status?.faults.length ?? 0),
};

export function search(all: readonly Screen[], { scope, words, filter, order, page }: Search): ScreensView {
  const wanted = words.toLowerCase().split(/\s+/).filter(Boolean);
  const found = all.filter((screen) => (!scope || scopesOf(screen.name).includes(scope)) && mentions(screen, wanted));
  const counts = Object.fromEntries(FILTERS.map((name) => [name, found.filter(TESTS[name]).length]));
  const passed = inOrder(found.filter(TESTS[filter]), order);
  const shown = Math.max(0, Math.min(page, Math.ceil(passed.length / PAGE_SIZE) - 1));
  const screens = passed.slice(shown * PAGE_SIZE, (shown + 1) * PAGE_SIZE).map(viewOf);
  return { counts: counts as ScreensView['counts'], screens, page: shown };
}

export function viewOf(screen: Screen): ScreenView {
  const { name, seenEpochMs, status, pictureEpochMs } = screen;
  const filters = FILTERS.filter((filter) => TESTS[filter](screen));
  return { name, isOnline: isOnline(screen), seenEpochMs, status, pictureEpochMs, filters };
}

function inOrder(screens: Screen[], order: Order): Screen[] {
  if (order === 'name') return screens;
  const ranked = screens.map((screen) => ({ screen, rank: RANKS[order](screen) }));
  return ranked.sort((a, b) => a.rank - b.rank).map(({ screen }) => screen);
}

function mentions({ name, status }: Screen, words: readonly string[]): boolean {
  if (words.length === 0) return true;
  let text = `${name} ${status?.playlist ?? ''} ${status?.version ?? ''} ${status?.playerId ?? ''}`;
  for (const { id, src } of status?.playing ?? []) text += ` ${id ?? ''} ${src ?? ''}`;
  for (const { code, message } of status?.faults ?? []) text += ` ${code} ${message}`;
  text = text.toLowerCase();
  return words.every((word) => text.includes(word));
}
