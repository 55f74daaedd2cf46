import type { Clock } from '../shared/clock.ts';

const RETRY_MS = 5000;

/** Receives the notifications that are posted to `placard play`, for as long as the page lasts. */
export function listenForNotifications(url: string, clock: Clock, notify: (name: string) => void): void {
  const source = new EventSource(url);
  source.addEventListener('message', ({ data }) => notify(JSON.parse(data)));
  // An `EventSource` reconnects by itself after a broken connection, but not after an error status.
  source.addEventListener('error', () => {
    if (source.readyState !== EventSource.CLOSED) return;
    clock.after(RETRY_MS, () => listenForNotifications(url, clock, notify));
  });
}
