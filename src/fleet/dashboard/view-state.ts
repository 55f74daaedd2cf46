// The dashboard's tab, filters and open screen. They are kept in the URL's fragment, so that Back works and a view can
// be sent to a colleague.

import { signal } from '@preact/signals';

const DEFAULTS = {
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

export type ViewState = typeof DEFAULTS;

const read = (): ViewState => ({ ...DEFAULTS, ...Object.fromEntries(new URLSearchParams(location.hash.slice(1))) });

export const viewState = signal(read());

addEventListener('hashchange', () => {
  viewState.value = read();
});

export function hrefOf(changes: Partial<ViewState>): string {
  const entries = Object.entries({ ...viewState.value, ...changes });
  return `#${new URLSearchParams(entries.filter(([name, value]) => value !== DEFAULTS[name as keyof ViewState]))}`;
}

/** Changes the view without adding to the browser's history, as for each letter that is typed. */
export function updateView(changes: Partial<ViewState>): void {
  history.replaceState(null, '', hrefOf(changes));
  viewState.value = read();
}
