import { Workbox } from 'workbox-window';
import type { Clock } from '../shared/clock.ts';
import type { Log } from '../shared/log.ts';
import type { Reloader } from './reload.ts';
import { takeoverLockNameOf } from './takeover-lock.ts';

const UPDATE_CHECK_INTERVAL_MS = 60_000;
/**
 * If the new worker takes longer than this to take over, the next item is already playing, so the reload waits for its
 * end.
 */
const PROMPT_HANDOVER_MS = 2000;
const SCRIPT = 'service-worker.js';

/**
 * Resolves once the service worker has stored the whole player. Since a screen's page is never closed, this then keeps
 * checking for a newer build, and switches to it between two items once it is completely stored.
 */
export async function precachePlayer(reloader: Reloader, clock: Clock, log: Log): Promise<void> {
  const workers = navigator.serviceWorker;
  if (!workers) throw new Error('browsers give service workers only to HTTPS and localhost. Serve the page over HTTPS');
  void navigator.locks?.request(takeoverLockNameOf(document.baseURI), { mode: 'shared' }, () => new Promise(() => {}));

  let isFirstWorker = workers.controller === null;
  let askedAtMs = -Infinity;
  // This page's chunks are deleted with the old worker, so the page must reload, even if another tab caused the change.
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

  // This registers again before updating, since a first worker that fails takes its registration with it.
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
    // Workbox waits for the page's own load first, so that the precache does not compete with it.
    const registration = await new Workbox(SCRIPT).register();
    if (!registration) throw new Error('the browser did not register its service worker');
    watch(registration);
    await whenActive(registration);
  } catch (error) {
    // Until it reloads, this page reports that it is not stored. So when a worker does take over, the page reloads.
    isFirstWorker = false;
    throw error;
  }
}

/**
 * A worker becomes active only once its precache is complete. Workbox's events are not used for this, since they leave
 * out a worker that another tab has begun to install.
 */
function whenActive(registration: ServiceWorkerRegistration): Promise<void> {
  const worker = registration.active ?? registration.waiting ?? registration.installing;
  return new Promise((resolve, reject) => {
    function check(): void {
      if (registration.active) resolve();
      else if (!worker || worker.state === 'redundant') reject(new Error('some of its files could not be fetched'));
    }
    worker?.addEventListener('statechange', check);
    check();
  });
}
