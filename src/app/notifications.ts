import type { Clock } from '../shared/clock.ts';

const RETRY_MS = 5000;

export interface NotificationTarget {
  notify(name: string): void;
  pollNow(): void;
}

/** Receives the notifications and pushes that are posted to `placard play`, for as long as the page lasts. */
export function listenForNotifications(url: string, clock: Clock, player: NotificationTarget): void {
  const source = new EventSource(url);
  source.addEventListener('message', ({ data }) => player.notify(JSON.parse(data)));
  source.addEventListener('poll', () => player.pollNow());
  // An `EventSource` reconnects by itself after a broken connection, but not after an error status.
  source.addEventListener('error', () => {
    if (source.readyState !== EventSource.CLOSED) return;
    clock.after(RETRY_MS, () => listenForNotifications(url, clock, player));
  });
}
