// A folder may be given in place of a playlist. It plays its `index.smil`, or without one, a loop of its media.

import { existsSync, statSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { nameOf } from '../file-names.ts';

export const INDEX = 'index.smil';

const PICTURE = /\.(a?png|jpe?g|jfif|gif|webp|avif|bmp|svg)$/i;
const VIDEO = /\.(mp4|m4v|mov|webm|mkv|ogv)$/i;
/** Pictures, videos and documents that a browser cannot show. */
const UNSUPPORTED = /\.(hei[cf]|tiff?|psd|dng|cr[23]|nef|arw|avi|wmv|flv|mpe?g|m2?ts|3gp|pdf|pptx?|odp)$/i;
/** Such as the `._a.jpg` that a Mac leaves on a USB drive, and the lock files of office programs. */
const HIDDEN = /^(\.|~\$)/;

/** The language is fixed, so that every screen has the same order. */
const NATURAL = new Intl.Collator('en', { numeric: true });

export interface Slide {
  readonly name: string;
  readonly tag: 'img' | 'video';
}

export interface FolderListing {
  /** In natural order. */
  readonly slides: readonly Slide[];
  /** The pictures, videos and documents that a browser cannot show. */
  readonly leftOut: readonly string[];
  readonly playlists: readonly string[];
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

export function hasIndex(folder: string): boolean {
  return existsSync(join(folder, INDEX));
}

/** Sorts a folder's files by what they are. Subfolders are ignored. */
export async function listFolder(folder: string): Promise<FolderListing> {
  const entries = await readdir(folder, { withFileTypes: true, encoding: 'buffer' });
  const names = entries
    .filter((entry) => entry.isFile() || entry.isSymbolicLink())
    .map(({ name }) => nameOf(name))
    .filter((name) => !HIDDEN.test(name))
    .map((name) => ({ name, stem: parse(name).name }))
    // By the stem first, so that `menu.png` comes before `menu 2.png`.
    .sort((a, b) => NATURAL.compare(a.stem, b.stem) || (a.name < b.name ? -1 : 1))
    .map(({ name }) => name);
  return {
    slides: names.flatMap((name): Slide[] => {
      if (PICTURE.test(name)) return [{ name, tag: 'img' }];
      return VIDEO.test(name) ? [{ name, tag: 'video' }] : [];
    }),
    leftOut: names.filter((name) => UNSUPPORTED.test(name)),
    playlists: names.filter((name) => /\.smil?$/i.test(name)),
  };
}
