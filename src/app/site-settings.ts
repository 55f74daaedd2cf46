// Loads the site's `settings.json`, and watches it for changes.

import type { SiteSettings } from '../settings/options.ts';
import { type Clock, delay, timeoutSignal } from '../shared/clock.ts';
import { recall, remember } from './storage.ts';

/** How long a start waits for the server when storage has answered, and for storage when the server has. */
const SECOND_ANSWER_WAIT_MS = 200;
const RETRY_MS = 10_000;
const POLL_INTERVAL_MS = 60_000;
const FETCH_TIMEOUT_MS = 10_000;

/**
 * The settings that `play` or `build` were given. They are remembered, so that a start never depends on the server.
 * `onChange` is called once the server has others, and `stored` resolves once a start without the server would work.
 */
export async function loadSiteSettings(
  clock: Clock,
  onChange: () => void,
): Promise<{ settings: SiteSettings; stored: Promise<unknown> }> {
  const url = new URL('settings.json', document.baseURI).href;
  const fetchAfter = (ms: number) => delay(clock, ms).then(() => fetchSettings(url, clock));
  const briefly = () => delay(clock, SECOND_ANSWER_WAIT_MS);

  const answer = fetchSettings(url, clock);
  const recalled = recall<SiteSettings>(url);
  const remembered = await Promise.race([recalled, answer.then((fresh) => (fresh ? briefly() : recalled))]);
  const settings = (await (remembered ? Promise.race([answer, briefly()]) : answer)) ?? remembered ?? {};

  async function storeFirstAnswer(): Promise<void> {
    let fresh = await answer;
    while (!fresh) fresh = await fetchAfter(RETRY_MS);
    void watch(fresh);
    await remember(url, fresh);
  }

  async function watch(first: SiteSettings): Promise<void> {
    let latest = first;
    while (JSON.stringify(latest) === JSON.stringify(settings)) latest = (await fetchAfter(POLL_INTERVAL_MS)) ?? latest;
    await remember(url, latest).catch(() => {});
    onChange();
  }
  // Remembered settings are stored already, however long the server stays away.
  return { settings, stored: Promise.race([storeFirstAnswer(), ...(settings === remembered ? [undefined] : [])]) };
}

/** Undefined where the server gives no usable answer. */
async function fetchSettings(url: string, clock: Clock): Promise<SiteSettings | undefined> {
  try {
    const response = await fetch(url, { cache: 'no-store', signal: timeoutSignal(clock, FETCH_TIMEOUT_MS) });
    return response.ok ? await response.json() : undefined;
  } catch {
    return undefined;
  }
}
