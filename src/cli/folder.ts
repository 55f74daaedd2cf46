// Handles a folder that is given to a command in place of a playlist.

import { join } from 'node:path';
import { hasIndex, INDEX, isFolder, listFolder, type Slide } from '../server/local/folder.ts';
import { printMessage } from './terminal.ts';

/** The folder's own playlist if it has one, so that messages name that file. Anything else stays as it is. */
export function playlistAt(path: string): string {
  return isFolder(path) && hasIndex(path) ? join(path, INDEX) : path;
}

/** Lists a folder's pictures and videos, and warns of the other files that someone may have expected to see. */
export async function slidesIn(folder: string): Promise<readonly Slide[]> {
  const { slides, leftOut, playlists } = await listFolder(folder);
  for (const name of leftOut) {
    printMessage(`warning: ${join(folder, name)} is left out: browsers cannot show it. Save it as JPEG, PNG or MP4.`);
  }
  const [playlist] = playlists;
  if (playlist && slides.length === 0) {
    printMessage(`warning: ${join(folder, playlist)} is not played. Give its path, or name it ${INDEX}.`);
  }
  return slides;
}
