// Decides which of the files that a local playlist names may be served.

import { openAsBlob } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { isAbsolute, relative, sep } from 'node:path';
import { probe } from '../../probe/probe.ts';
import { nameOf, onDisk } from '../file-names.ts';
import { type FileReference, traitsOfKind } from '../listing.ts';

/** Content whose first bytes do not tell its type. */
const KNOWN_BY_EXTENSION = /\.(smil?|txt|vtt|srt|rt|html?|css|m?js|wgt|zip|ttf|otf|woff2?|m3u8?|ts|m4s|aac|mp4)$/i;

export interface LocalFile {
  readonly path: string;
  /** The folder that its address starts from: the playlist's, or the one above it to which `../` or `/` leads. */
  readonly from: string;
  /** Undefined for the playlist that the operator gave, which may be a link to anywhere. */
  readonly kind: FileReference['kind'] | undefined;
}

export type FileAccess = { readonly realPath: string } | { readonly refusal: string } | { readonly isMissing: true };

/**
 * Allows any file whose real path lies within `root`. A file outside it is allowed only if the playlist spells out the
 * path to it, no symbolic link leads further, and it really is media or other content.
 */
export async function checkAccess({ path, from, kind }: LocalFile, root: string): Promise<FileAccess> {
  const realPath = await realPathOf(path).catch(() => undefined);
  if (realPath === undefined || !(await stat(onDisk(realPath))).isFile()) return { isMissing: true };
  if (kind === undefined || isWithin(realPath, await realPathOf(root))) return { realPath };

  if (isWithin(path, root) || !isWithin(realPath, await realPathOf(from))) {
    return { refusal: "a symbolic link leads out of the playlist's folder" };
  }
  // What is named as a picture, a video or a sound must prove that by its bytes.
  const mustBeProbed = traitsOfKind(kind)?.expects?.kinds.includes('image');
  const isContent =
    (!mustBeProbed && KNOWN_BY_EXTENSION.test(realPath)) ||
    (await probe(await openAsBlob(onDisk(realPath)))).kind !== 'unknown';
  return isContent ? { realPath } : { refusal: "it is outside the playlist's folder, and is not media" };
}

async function realPathOf(path: string): Promise<string> {
  return nameOf(await realpath(onDisk(path), 'buffer'));
}

function isWithin(path: string, folder: string): boolean {
  const fromFolder = relative(folder, path);
  return fromFolder.split(sep)[0] !== '..' && !isAbsolute(fromFolder);
}
