// Where the operator is. It is kept in the address, so that Back works and a view can be sent to a colleague.

import { signal } from '@preact/signals';

const START = {
  tab: 'screens',
  scope: '',
  words: '',
  filter: 'all',
  order: 'name',
  page: '0',
  screen: '',
  from: '',
  to: '',
};

export type Place = typeof START;

const read = (): Place => ({ ...START, ...Object.fromEntries(new URLSearchParams(location.hash.slice(1))) });

export const place = signal(read());

addEventListener('hashchange', () => {
  place.value = read();
});

export function hrefOf(changes: Partial<Place>): string {
  const entries = Object.entries({ ...place.value, ...changes });
  return `#${new URLSearchParams(entries.filter(([name, value]) => value !== START[name as keyof Place]))}`;
}

/** Without a step in the history, as for each letter that is typed. */
export function adjust(changes: Partial<Place>): void {
  history.replaceState(null, '', hrefOf(changes));
  place.value = read();
}
