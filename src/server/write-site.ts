import { copyFile, mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { encodePath } from './address.ts';
import { onDisk } from './file-names.ts';
import { checkAccess } from './local/access.ts';
import type { LocalPlaylist } from './local/content.ts';
import { slideshowOf } from './local/slideshow.ts';
import { pageFilesIn, SETTINGS_PATH, type Site } from './site.ts';

const CONTENT_PREFIX = 'content/';

/**
 * Writes the site as plain files with only relative URLs between them. Whatever else the folder holds is left alone.
 * Returns the files that the playlist names and the disk lacks.
 */
export async function writeSite(site: Site, playlist: LocalPlaylist | undefined, folder: string): Promise<string[]> {
  const prepareTarget = async (path: string) => {
    await mkdir(onDisk(dirname(join(folder, path))), { recursive: true });
    return onDisk(join(folder, path));
  };
  const copy = async (file: string, path: string) => copyFile(onDisk(file), await prepareTarget(path));

  const content = await playlist?.content();
  const named = [...(content?.files ?? [])].map(([path, file]) => [CONTENT_PREFIX + path, file] as const);
  const missing: string[] = [];
  // A playlist is written after its files, since a screen may poll while the folder is being written.
  for (const [path, file] of [...(content?.rootFiles ?? []), ...named.reverse()]) {
    if (content?.folder && file.path === playlist?.file) {
      await writeFile(await prepareTarget(path), slideshowOf(content.folder.slides));
      continue;
    }
    const access = await checkAccess(file, playlist?.root ?? '');
    if ('realPath' in access) await copy(access.realPath, path);
    else if ('isMissing' in access) missing.push(file.path);
  }

  // These come last, so that none of the playlist's files can replace one of them.
  for (const [path, file] of [...(site.extraFiles ?? []), ...(await pageFilesIn(site.pageFolder))])
    await copy(file, path);

  const url = content && CONTENT_PREFIX + encodePath(content.playlistPath);
  await writeFile(join(folder, SETTINGS_PATH), `${JSON.stringify({ playlist: url, ...site.settings }, null, 2)}\n`);
  return missing;
}
