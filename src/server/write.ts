import { copyFile, mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { encodePath } from './address.ts';
import { judge } from './local/bounds.ts';
import type { LocalPlaylist } from './local/content.ts';
import { slideshowOf } from './local/slideshow.ts';
import { pageFilesOf, SETTINGS_PATH, type Site } from './site.ts';

const CONTENT_PREFIX = 'content/';

/**
 * Writes the site as plain files with only relative URLs between them. Whatever else the folder holds is left alone.
 * Returns the files that the playlist names and the disk lacks.
 */
export async function writeSite(site: Site, playlist: LocalPlaylist | undefined, folder: string): Promise<string[]> {
  const placeFor = async (path: string) => {
    await mkdir(dirname(join(folder, path)), { recursive: true });
    return join(folder, path);
  };
  const copy = async (file: string, path: string) => copyFile(file, await placeFor(path));

  const content = await playlist?.content();
  const named = [...(content?.files ?? [])].map(([path, file]) => [CONTENT_PREFIX + path, file] as const);
  const missing: string[] = [];
  // A playlist comes after its files, since a screen may look while the folder is being written.
  for (const [path, file] of [...(content?.rootFiles ?? []), ...named.reverse()]) {
    if (content?.slides && file.path === playlist?.file) {
      await writeFile(await placeFor(path), slideshowOf(content.slides));
      continue;
    }
    const verdict = await judge(file, playlist?.root ?? '');
    if ('realPath' in verdict) await copy(verdict.realPath, path);
    else if ('isMissing' in verdict) missing.push(file.path);
  }

  // Last, so that no file of the playlist's can take the place of one of these.
  for (const [path, file] of [...(site.extraFiles ?? []), ...(await pageFilesOf(site))]) await copy(file, path);

  const url = content && CONTENT_PREFIX + encodePath(content.playlistPath);
  await writeFile(join(folder, SETTINGS_PATH), `${JSON.stringify({ playlist: url, ...site.settings }, null, 2)}\n`);
  return missing;
}
