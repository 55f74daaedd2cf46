// Decides whether a playlist or a release has changed in a way that a viewer could see.

import { areEqualBytes } from '../../offline/compare-bytes.ts';
import { keyOf, type Playlist, type Release } from '../../offline/release.ts';
import { areSameWithoutQuery } from '../../offline/route.ts';

/** Whether two releases have the same playlist and the same stored files. Their validators may differ. */
export function playTheSame(a: Release, b: Release): boolean {
  return (
    isSamePlaylist(a.playlist, b.playlist) &&
    Object.keys({ ...a.files, ...b.files }).every((url) => keyOf(a.files[url]) === keyOf(b.files[url]))
  );
}

/** Ignores comments, where servers put the time of day, and the query of a redirect, where they put a session. */
export function isSamePlaylist(a: Playlist, b: Playlist): boolean {
  if (!areSameWithoutQuery(a.url, b.url)) return false;
  return areEqualBytes(a.bytes, b.bytes) || textWithoutComments(a) === textWithoutComments(b);
}

function textWithoutComments({ bytes }: Playlist): string {
  // An unclosed comment or CDATA section matches to the end, so that no text is searched twice.
  const commentOrData = /<!--.*?(-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)/gs;
  return new TextDecoder('latin1').decode(bytes).replace(commentOrData, (whole, end) => (end ? '' : whole));
}
