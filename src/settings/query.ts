// The settings in a page's query string.

import type { PlayerOptions, SiteSettings } from './options.ts';
import { SETTING_LIST } from './table.ts';

/** The query string's settings over the site's. The player checks their values. */
export function withQuery(site: SiteSettings, query: URLSearchParams): PlayerOptions {
  const options: Record<string, unknown> = { playlist: '', ...site };
  for (const { name, grantsTrust } of SETTING_LIST) {
    if (!grantsTrust && query.has(name)) options[name] = query.get(name);
  }
  options.tests = { ...site.tests, ...testsIn(query) };

  // A query string turns the + of a UTC offset into a space.
  if (query.has('anchor')) options.anchor = query.get('anchor')?.replace(/(T[\d:.]+) /, '$1+');
  // A bare `?once` turns it on.
  if (options.once === '') options.once = true;
  // The relay gives out only the site's own playlist.
  if (options.playlist !== site.playlist) options.relay = undefined;
  return options as unknown as PlayerOptions;
}

/** `?systemLanguage=de`, `?test=sale`, or `?test=sale=false` as on the command line. */
function testsIn(query: URLSearchParams): Record<string, string> {
  const tests: Record<string, string> = {};
  for (const [name, value] of query) {
    const [id = '', setTo = 'true'] = value.split(/=(.*)/s);
    if (name === 'test') tests[id] = setTo;
    else if (/^system[A-Z]/.test(name)) tests[name] = value;
  }
  return tests;
}
