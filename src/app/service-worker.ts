// Keeps the player itself. Playlists and media never pass through here: the page stores those as releases.

import manifest from 'virtual:precache-manifest';
import { addPlugins, precacheAndRoute } from 'workbox-precaching';
import { isPlausibleResponse } from './precache-check.ts';
import { handoverLockOf } from './precache-lock.ts';

declare const self: EventTarget & { skipWaiting(): Promise<void>; clients: { claim(): Promise<void> } };

interface InstallEvent extends Event {
  addRoutes?(routes: readonly object[]): Promise<void>;
}

const filesByPath = new Map(manifest.map((file) => [new URL(file.url, location.href).pathname, file]));

// One file that is refused fails the installation, and the build before it stays.
addPlugins([
  {
    async cacheWillUpdate({ request, response }) {
      const file = filesByPath.get(new URL(request.url).pathname);
      return file && (await isPlausibleResponse(file, response, manifest)) ? response : null;
    },
  },
]);

// The query string holds the page's settings, and does not make it another page. Workbox's own way of ignoring it
// leaves a bare `?`, and parameters without a name.
precacheAndRoute(manifest, {
  urlManipulation: ({ url }) => [new URL(url.origin + url.pathname.replace(/\/$/, '/index.html'))],
});

// An old worker makes way only when it is idle, which it would seldom be if every poll and download woke it.
self.addEventListener('install', (event) => {
  const patterns = new Set([new URL('.', location.href).pathname, ...filesByPath.keys()].map(patternOf));
  const own = [...patterns].map((pathname) => ({
    condition: { urlPattern: { pathname } },
    source: 'fetch-event',
  }));
  const rest = { condition: { urlPattern: '*://*:*/*' }, source: 'network' };
  // Without the routes it works all the same, and the handover may be late.
  (event as InstallEvent).addRoutes?.([...own, rest]).catch(() => {});
});

/** A `URLPattern` for a path. All assets share one pattern, since a worker may have only so many routes. */
function patternOf(path: string): string {
  return path.replace(/[:*?+(){}\\]/g, '\\$&').replace(/\/assets\/[^/]+$/, '/assets/*');
}

// A screen's page is never closed, so there is no use in waiting for that: only for a page that will name a moment.
self.addEventListener('install', async () => {
  const locks = await navigator.locks?.query();
  if (!locks?.held?.some(({ name }) => name === handoverLockOf(location.href))) await self.skipWaiting();
});
self.addEventListener('message', (event) => {
  if ((event as MessageEvent).data?.type === 'SKIP_WAITING') void self.skipWaiting();
});
self.addEventListener('activate', () => self.clients.claim());
