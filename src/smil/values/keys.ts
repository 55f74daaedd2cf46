// The names of keys, as `accesskey` takes them.

import { nearest } from '../spelling.ts';

const ALIASES = new Map(
  Object.entries({
    space: ' ',
    spacebar: ' ',
    return: 'enter',
    esc: 'escape',
    left: 'arrowleft',
    right: 'arrowright',
    up: 'arrowup',
    down: 'arrowdown',
  }),
);

/** The usual keys of keyboards and remote controls. A device may send others, so only a near miss counts as a mistake. */
const COMMON_NAMES = `Enter Return Escape Space Spacebar Backspace Delete Insert Home End PageUp PageDown Tab Pause Play
  Left Right Down ArrowLeft ArrowRight ArrowUp ArrowDown Shift Control ContextMenu BrowserBack GoBack ChannelUp ChannelDown
  MediaPlay MediaPause MediaPlayPause MediaStop MediaTrackNext MediaTrackPrevious MediaRewind MediaFastForward
  AudioVolumeUp AudioVolumeDown AudioVolumeMute ColorF0Red ColorF1Green ColorF2Yellow ColorF3Blue`.split(/\s+/);

/** One spelling for each key. A character has its case; a name such as `ArrowLeft` has none. */
export function keyName(key: string): string {
  return [...key].length === 1 ? key : (ALIASES.get(key.toLowerCase()) ?? key.toLowerCase());
}

/** A warning if the name looks like a misspelling of a common key's. */
export function keyNameWarning(key: string): string | undefined {
  const meant = nearest(key, COMMON_NAMES);
  if (meant === undefined || keyName(meant) === keyName(key)) return undefined;
  return `No common key is called "${key}". Did you mean "${meant}"?`;
}
