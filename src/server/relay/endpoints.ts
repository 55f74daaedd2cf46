import type { Subscription } from '../../smil/subscriptions.ts';

const LOG_FILES: Partial<Record<Subscription['type'], RegExp>> = {
  PlaylogCollection: /^\/play(er)?log-[\da-f-]{36}\.xml$/i,
  EventlogCollection: /^\/event-[\da-f-]{36}\.xml$/i,
};

/** Whether this is the very request that a subscription asks for. */
export function isSubscribed(subscriptions: readonly Subscription[], method: string, url: string): boolean {
  return subscriptions.some((each) => {
    if (each.method !== method || !url.startsWith(each.url)) return false;
    return (LOG_FILES[each.type] ?? /^$/).test(url.slice(each.url.length));
  });
}
