import { createStore, get, set } from 'idb-keyval';
import type { PlayerOptions } from '../index.ts';
import { lastingPlayerId } from '../settings/identity.ts';

/** How long a start waits for the server when it remembers the answer from last time. */
const PATIENCE_MS = 200;
const RETRY_MS = 10_000;
const LOOK_EVERY_MS = 60_000;
const FETCH_TIMEOUT_MS = 10_000;
const PLAYER_ID_KEY = 'player id';

/** Those that grant trust, such as `allow` and `pin`, are never taken from the query string. */
const PLAIN_SETTINGS = `playlist tz dialect renderer scale rotate crop window fallback idle playerId playerName`.split(
  ' ',
);

const memory = createStore('placard-page', 'settings');

export type SiteSettings = Partial<Omit<PlayerOptions, 'pageStored'>> & {
  readonly pin?: string | number;
  readonly notifications?: string;
  readonly broker?: string;
  readonly key?: string;
  readonly reports?: string;
};

/** The query string's settings over the site's. The player checks their values. */
export function optionsOf(site: SiteSettings, query: URLSearchParams): PlayerOptions {
  const options: Record<string, unknown> = { playlist: '', ...site };
  for (const name of PLAIN_SETTINGS) {
    options[name] = query.get(name) ?? options[name];
  }

  // The relay gives out only the site's own playlist.
  if (options.playlist !== site.playlist) options.relay = undefined;

  // `?systemLanguage=de`, or `?test=captions=true` as on the command line.
  const tests = [...query].flatMap(([name, value]) => {
    if (name === 'test')
      return [[value.replace(/=.*/s, ''), value.includes('=') ? value.replace(/^[^=]*=/, '') : 'true']];
    return /^system[A-Z]/.test(name) ? [[name, value]] : [];
  });
  options.tests = { ...site.tests, ...Object.fromEntries(tests) };

  const [anchor, seed, once] = [query.get('anchor'), query.get('seed'), query.get('once')];
  // A query string turns the + of a UTC offset into a space.
  if (anchor !== null) options.anchor = anchor.replace(/(T[\d:.]+) /, '$1+');
  if (seed !== null) options.seed = Number(seed);
  if (once !== null) options.once = once !== 'false' && once !== '0';
  return options as unknown as PlayerOptions;
}

/**
 * The settings that `play` or `build` were given. They are remembered, so that a start never depends on the server;
 * `onChange` is called once the server has others, be it a moment later or a month.
 */
export async function loadSiteSettings(
  onChange: () => void,
): Promise<{ settings: SiteSettings; stored: Promise<unknown> }> {
  const url = new URL('settings.json', document.baseURI).href;
  const answer = fetchSettings(url);
  const recalled = recall<SiteSettings>(url);
  // Storage has been known never to answer, so once the server has, it is waited for only briefly.
  const remembered = await Promise.race([recalled, answer.then((fresh) => (fresh ? delay(PATIENCE_MS) : recalled))]);

  const settings = remembered
    ? await Promise.race([answer.then((fresh) => fresh ?? remembered), delay(PATIENCE_MS).then(() => remembered)])
    : ((await answer) ?? {});

  async function remember(): Promise<void> {
    let fresh = await answer;
    while (!fresh) fresh = await delay(RETRY_MS).then(() => fetchSettings(url));
    void watch(fresh);
    await set(url, fresh, memory);
  }

  async function watch(first: SiteSettings): Promise<void> {
    let latest = first;
    while (JSON.stringify(latest) === JSON.stringify(settings)) {
      latest = (await delay(LOOK_EVERY_MS).then(() => fetchSettings(url))) ?? latest;
    }
    await set(url, latest, memory).catch(() => {});
    onChange();
  }
  // Settings that came from memory are stored already, however long the server stays away.
  return { settings, stored: Promise.race([remember(), ...(settings === remembered ? [undefined] : [])]) };
}

/** Unsent plays are kept under it. Browsers write `localStorage` out only after a while, and IndexedDB at once. */
export async function keptPlayerId(): Promise<string> {
  const copy = await Promise.race([recall<string>(PLAYER_ID_KEY), delay(PATIENCE_MS)]);
  const id = lastingPlayerId(copy);
  // Where storage is forbidden, even asking for it throws.
  const keep = async () => set(PLAYER_ID_KEY, id, memory);
  if (id !== copy) keep().catch(() => {});
  return id;
}

/** What the set-up page was told. Storage that does not answer counts as empty. */
export function recallPlaylist(): Promise<string | undefined> {
  return Promise.race([recall<string>(playlistKey()), delay(FETCH_TIMEOUT_MS)]);
}

export function rememberPlaylist(url: string): Promise<void> {
  return set(playlistKey(), url, memory);
}

/** Players under different paths of one server each have their own. */
function playlistKey(): string {
  return `playlist of ${new URL('.', document.baseURI)}`;
}

/** Undefined on a first start, and where the browser has no storage. */
async function recall<T>(key: string): Promise<T | undefined> {
  try {
    return await get(key, memory);
  } catch {
    return undefined;
  }
}

/** Undefined where the server gives no usable answer. */
async function fetchSettings(url: string): Promise<SiteSettings | undefined> {
  try {
    const response = await fetch(url, { cache: 'no-store', signal: AbortSignal.timeout(FETCH_TIMEOUT_MS) });
    return response.ok ? await response.json() : undefined;
  } catch {
    return undefined;
  }
}

function delay(ms: number): Promise<undefined> {
  return new Promise((resolve) => setTimeout(() => resolve(undefined), ms));
}
