import { readdir } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';
import type { Dialect } from '../smil/document.ts';

/** Where the page looks for the settings that `play` or `build` were given. */
export const SETTINGS_PATH = 'settings.json';

/** The page's settings, by the names that they have in its query string. */
export interface SiteSettings {
  readonly tz?: string | undefined;
  readonly dialect?: Dialect | undefined;
  readonly once?: boolean | undefined;
  readonly seed?: number | undefined;
  readonly anchor?: string | undefined;
  readonly window?: string | undefined;
  readonly rotate?: number | undefined;
  readonly scale?: string | undefined;
  readonly crop?: string | undefined;
}

/** What `play` serves and `build` writes, besides a playlist. */
export interface Site {
  /** The built page. */
  readonly pageFolder: string;
  readonly settings: SiteSettings;
}

/** Every file of the built page, by its path in the site. */
export async function pageFilesOf({ pageFolder }: Site): Promise<Map<string, string>> {
  const entries = await readdir(pageFolder, { recursive: true, withFileTypes: true });
  const files = entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
  return new Map(files.map((file) => [relative(pageFolder, file).replaceAll(sep, '/'), file]));
}
