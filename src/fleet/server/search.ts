// Filters, counts and sorts screens for the dashboard, which is sent one page of them at a time.

import { scopesOf } from '../protocol/topics.ts';
import {
  FILTERS,
  type Filter,
  PAGE_SIZE,
  type ScreensView,
  type ScreenView,
  type SortOrder,
} from '../protocol/views.ts';
import type { ScreenRecord } from './screen-registry.ts';

const CLOCK_WRONG_MS = 5000;
const STORAGE_FULL_SHARE = 0.9;

export interface ScreenSearch {
  readonly scope: string;
  /** Each must be found in the name, the playlist, what is playing, a fault or the version. */
  readonly words: string;
  readonly filter: Filter;
  readonly order: SortOrder;
  readonly page: number;
}

type OnlineTest = (screen: ScreenRecord) => boolean;

const clockErrorMsOf = ({ status }: ScreenRecord) => Math.abs(status?.clockOffsetMs ?? 0);

/** A file that did not fit shows that the storage is full, whatever the browser says. A made-up quota shows nothing. */
function fullnessOf({ status }: ScreenRecord): number {
  if (status?.faults.some(({ code }) => code === 'storage/full')) return 1;
  const storage = status?.storage;
  return storage && !storage.isQuotaNominal ? storage.usageBytes / (storage.quotaBytes || Infinity) : 0;
}

const TROUBLES = ['offline', 'faults', 'clock', 'storage'] as const;

const TESTS: Readonly<Record<Filter, (screen: ScreenRecord, isOnline: OnlineTest) => boolean>> = {
  all: () => true,
  online: (screen, isOnline) => isOnline(screen),
  offline: (screen, isOnline) => !isOnline(screen),
  faults: ({ status }) => Boolean(status?.faults.length),
  clock: (screen) => clockErrorMsOf(screen) >= CLOCK_WRONG_MS,
  storage: (screen) => fullnessOf(screen) >= STORAGE_FULL_SHARE,
  trouble: (screen, isOnline) => TROUBLES.some((filter) => TESTS[filter](screen, isOnline)),
};

/** For each sort order, a rank that is lowest for the screen most in need of attention. */
const RANKS: Readonly<Record<Exclude<SortOrder, 'name'>, (screen: ScreenRecord, isOnline: OnlineTest) => number>> = {
  seen: (screen, isOnline) => (isOnline(screen) ? Number.MAX_SAFE_INTEGER : (screen.seenEpochMs ?? 0)),
  release: ({ status }) => Date.parse(status?.release?.storedAt ?? '') || 0,
  storage: (screen) => -fullnessOf(screen),
  clock: (screen) => -clockErrorMsOf(screen),
  faults: ({ status }) => -(status?.faults.length ?? 0),
};

export function search(
  all: readonly ScreenRecord[],
  { scope, words, filter, order, page }: ScreenSearch,
  isOnline: OnlineTest,
): ScreensView {
  const wanted = words.toLowerCase().split(/\s+/).filter(Boolean);
  const found = all.filter((screen) => (!scope || scopesOf(screen.name).includes(scope)) && mentions(screen, wanted));
  const passing = (name: Filter) => found.filter((screen) => TESTS[name](screen, isOnline));
  const counts = Object.fromEntries(FILTERS.map((name) => [name, passing(name).length]));
  const passed = inOrder(passing(filter), order, isOnline);
  const shown = Math.max(0, Math.min(page, Math.ceil(passed.length / PAGE_SIZE) - 1));
  const screens = passed.slice(shown * PAGE_SIZE, (shown + 1) * PAGE_SIZE).map((screen) => viewOf(screen, isOnline));
  return { counts: counts as ScreensView['counts'], screens, page: shown };
}

export function viewOf(screen: ScreenRecord, isOnline: OnlineTest): ScreenView {
  const { name, seenEpochMs, status, pictureEpochMs } = screen;
  const filters = FILTERS.filter((filter) => TESTS[filter](screen, isOnline));
  return { name, isOnline: isOnline(screen), seenEpochMs, status, pictureEpochMs, filters };
}

function inOrder(screens: ScreenRecord[], order: SortOrder, isOnline: OnlineTest): ScreenRecord[] {
  if (order === 'name') return screens;
  const ranked = screens.map((screen) => ({ screen, rank: RANKS[order](screen, isOnline) }));
  return ranked.sort((a, b) => a.rank - b.rank).map(({ screen }) => screen);
}

function mentions({ name, status }: ScreenRecord, words: readonly string[]): boolean {
  if (words.length === 0) return true;
  let text = `${name} ${status?.playlist ?? ''} ${status?.version ?? ''} ${status?.playerId ?? ''}`;
  for (const { id, src } of status?.playing ?? []) text += ` ${id ?? ''} ${src ?? ''}`;
  for (const { code, message } of status?.faults ?? []) text += ` ${code} ${message}`;
  text = text.toLowerCase();
  return words.every((word) => text.includes(word));
}
