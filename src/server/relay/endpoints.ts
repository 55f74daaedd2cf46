import type { Subscription } from '../../smil/subscriptions.ts';

/** A log is sent to a file name below its subscription's URL. Any other report goes to the URL itself. */
const LOG_FILES: Partial<Record<Subscription['type'], RegExp>> = {
  PlaylogCollection: /^\/play(er)?log-[\da-f-]{36}\.xml$/i,
  EventlogCollection: /^\/event-[\da-f-]{36}\.xml$/i,
};

/** Whether one of the playlist's subscriptions calls for exactly this request. */
export function isSubscribed(subscriptions: readonly Subscription[], method: string, url: string): boolean {
  return subscriptions.some((each) => {
    if (each.method !== method || !url.startsWith(each.url)) return false;
    return (LOG_FILES[each.type] ?? /^$/).test(url.slice(each.url.length));
  });
}
