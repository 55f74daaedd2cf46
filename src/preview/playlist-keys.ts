// Decides whether a key that the author presses is meant for the playlist or for the page.

import type { Control } from '../analysis/controls.ts';
import { keyName } from '../smil/values/keys.ts';

/** The page cannot be worked without these. */
const NAVIGATION_KEY = /^( |Enter|Escape|Home|End|Page\w+|Arrow\w+)$/;

export function isNavigationKey(key: string): boolean {
  return NAVIGATION_KEY.test(key);
}

/**
 * A key that the playlist listens for goes to it, rather than to a shortcut of the page. A navigation key does so only
 * while the author is `atPicture`, and Tab never does, so that the focus can always leave.
 */
export function isForPlaylist(
  key: string,
  controls: readonly Control[],
  { atPicture }: { atPicture: boolean },
): boolean {
  if (key === 'Tab' || (isNavigationKey(key) && !atPicture)) return false;
  const listened = controls.flatMap(({ inputs }) =>
    inputs.flatMap((input) => ('key' in input ? keyName(input.key) : [])),
  );
  // A link hears its capital letter without Shift too.
  return listened.some((name) => name === keyName(key) || name.toLowerCase() === key);
}
