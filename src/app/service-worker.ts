// The service worker, which stores the player's own files. Playlists and media never pass through it: the page stores
// those as releases.

import manifest from 'virtual:precache-manifest';
import { addPlugins, precacheAndRoute } from 'workbox-precaching';
import { isPlausibleResponse } from './precache-check.ts';
import { takeoverLockNameOf } from './takeover-lock.ts';

declare const self: EventTarget & { skipWaiting(): Promise<void>; clients: { claim(): Promise<void> } };

interface InstallEvent extends Event {
  addRoutes?(routes: readonly object[]): Promise<void>;
}

const filesByPath = new Map(manifest.map((file) => [new URL(file.url, location.href).pathname, file]));

// If one file is refused, the installation fails and the previous build stays.
addPlugins([
  {
    async cacheWillUpdate({ request, response }) {
      const file = filesByPath.get(new URL(request.url).pathname);
      return file && (await isPlausibleResponse(file, response, manifest)) ? response : null;
    },
  },
]);

// The query string is ignored, since it only holds the page's settings. Workbox's own way of ignoring it leaves a bare
// `?`, and parameters without a name.
precacheAndRoute(manifest, {
  urlManipulation: ({ url }) => [new URL(url.origin + url.pathname.replace(/\/$/, '/index.html'))],
});

// Static routes keep all other requests away from this worker. It can be replaced only while it is idle, which it would
// seldom be if every poll and download woke it.
self.addEventListener('install', (event) => {
  const patterns = new Set([new URL('.', location.href).pathname, ...filesByPath.keys()].map(patternOf));
  const own = [...patterns].map((pathname) => ({
    condition: { urlPattern: { pathname } },
    source: 'fetch-event',
  }));
  const rest = { condition: { urlPattern: '*://*:*/*' }, source: 'network' };
  // Everything works without the routes too, but a new build may take over late.
  (event as InstallEvent).addRoutes?.([...own, rest]).catch(() => {});
});

/** A `URLPattern` for a path. All assets share one pattern, since a worker may have only so many routes. */
function patternOf(path: string): string {
  return path.replace(/[:*?+(){}\\]/g, '\\$&').replace(/\/assets\/[^/]+$/, '/assets/*');
}

// A screen's page is never closed, so a new worker takes over at once, unless a page holds the lock to choose the
// moment.
self.addEventListener('install', async () => {
  const locks = await navigator.locks?.query();
  if (!locks?.held?.some(({ name }) => name === takeoverLockNameOf(location.href))) await self.skipWaiting();
});
self.addEventListener('message', (event) => {
  if ((event as MessageEvent).data?.type === 'SKIP_WAITING') void self.skipWaiting();
});
self.addEventListener('activate', () => self.clients.claim());
