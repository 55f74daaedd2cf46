import { readdir } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';

/** Where the page looks for the settings that `play` or `build` were given. */
export const SETTINGS_PATH = 'settings.json';

/** What `play` serves and `build` writes, besides a playlist. */
export interface Site {
  /** The folder of the built page. */
  readonly pageFolder: string;
  /** The page's settings, by the names that the page knows them by. */
  readonly settings: Readonly<Record<string, unknown>>;
  /** Files that the settings name, each with its path in the site. */
  readonly extraFiles?: readonly (readonly [path: string, file: string])[];
  /** Functions that compute a JSON response at each request, by path. `build` cannot write these. */
  readonly answers?: ReadonlyMap<string, () => Promise<object>>;
}

/** Every file of the built page, by its path in the site. */
export async function pageFilesIn(pageFolder: string): Promise<Map<string, string>> {
  const entries = await readdir(pageFolder, { recursive: true, withFileTypes: true });
  const files = entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
  return new Map(files.map((file) => [relative(pageFolder, file).replaceAll(sep, '/'), file]));
}
