import { Workbox } from 'workbox-window';
import type { Clock } from '../shared/clock.ts';
import type { Log } from '../shared/log.ts';
import { handoverLockOf } from './precache-lock.ts';
import type { Reloader } from './reload.ts';

const UPDATE_CHECK_INTERVAL_MS = 60_000;
/** After a slower one, the next item is well under way, and may as well end. */
const PROMPT_HANDOVER_MS = 2000;
const SCRIPT = 'service-worker.js';

/**
 * Resolves once the service worker holds the whole player. A screen's page is never closed, so from then on it looks
 * for a newer build by itself, and moves to it between two items once that is stored whole too.
 */
export async function precachePlayer(reloader: Reloader, clock: Clock, log: Log): Promise<void> {
  const workers = navigator.serviceWorker;
  if (!workers) throw new Error('browsers give service workers only to HTTPS and localhost');
  void navigator.locks?.request(handoverLockOf(document.baseURI), { mode: 'shared' }, () => new Promise(() => {}));

  let isFirstWorker = workers.controller === null;
  let askedAtMs = -Infinity;
  // This page's own chunks go when the old worker does, so the page must go too. Another tab may have caused it.
  workers.addEventListener('controllerchange', () => {
    if (clock.monotonicMs() - askedAtMs < PROMPT_HANDOVER_MS) reloader.now();
    else if (!isFirstWorker) void reloader.soon();
    isFirstWorker = false;
  });

  async function activateWaiting(registration: ServiceWorkerRegistration): Promise<void> {
    if (!registration.waiting || !registration.active) return;
    await reloader.whenAllowed();
    askedAtMs = clock.monotonicMs();
    registration.waiting?.postMessage({ type: 'SKIP_WAITING' });
  }

  function watch(registration: ServiceWorkerRegistration): void {
    const watchInstalling = () => {
      if (registration.installing) registration.installing.onstatechange = () => activateWaiting(registration);
    };
    registration.onupdatefound = watchInstalling;
    watchInstalling();
    void activateWaiting(registration);
  }

  // A first worker that fails takes its registration with it, so it is not enough to update that.
  const checkForUpdate = () =>
    workers
      .register(SCRIPT)
      .then((registration) => {
        watch(registration);
        return registration.update();
      })
      .catch((error) => log.debug('Could not check for a new build of the player.', error));
  clock.every(UPDATE_CHECK_INTERVAL_MS, checkForUpdate);
  addEventListener('online', checkForUpdate);

  try {
    await register(watch);
  } catch (error) {
    // The player has been told for good that the page is not stored. Once it is, a new page will know better.
    isFirstWorker = false;
    throw error;
  }
}

/** A worker becomes active only once its precache is complete. */
function register(onRegistered: (registration: ServiceWorkerRegistration) => void): Promise<unknown> {
  const workbox = new Workbox(SCRIPT);
  return new Promise((resolve, reject) => {
    workbox.addEventListener('activated', resolve);
    workbox.addEventListener('redundant', () => reject(new Error('some of its files could not be fetched')));
    workbox.register().then((registration) => {
      if (registration) onRegistered(registration);
      if (registration?.active) resolve(undefined);
    }, reject);
  });
}
