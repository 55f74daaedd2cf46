// Keeps the player itself. Playlists and media never pass through here: the page stores those as releases.

import manifest from 'virtual:precache-manifest';
import { addPlugins, precacheAndRoute } from 'workbox-precaching';
import { canBe } from './precache-check.ts';
import { handoverLockOf } from './precache-lock.ts';

declare const self: EventTarget & { skipWaiting(): Promise<void>; clients: { claim(): Promise<void> } };

const filesByPath = new Map(manifest.map((file) => [new URL(file.url, location.href).pathname, file]));

// One file that is refused fails the installation, and the build before it stays.
addPlugins([
  {
    async cacheWillUpdate({ request, response }) {
      const file = filesByPath.get(new URL(request.url).pathname);
      return file && (await canBe(file, response, manifest)) ? response : null;
    },
  },
]);

// The query string holds the page's settings, and does not make it another page. Workbox's own way of ignoring it
// leaves a bare `?`, and parameters without a name.
precacheAndRoute(manifest, {
  urlManipulation: ({ url }) => [new URL(url.origin + url.pathname.replace(/\/$/, '/index.html'))],
});

// A screen's page is never closed, so there is no use in waiting for that: only for a page that will name a moment.
self.addEventListener('install', async () => {
  const locks = await navigator.locks?.query();
  if (!locks?.held?.some(({ name }) => name === handoverLockOf(location.href))) await self.skipWaiting();
});
self.addEventListener('message', (event) => {
  if ((event as MessageEvent).data?.type === 'SKIP_WAITING') void self.skipWaiting();
});
self.addEventListener('activate', () => self.clients.claim());
