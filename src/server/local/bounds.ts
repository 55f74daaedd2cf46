// Which of the files that a local playlist names may be given out.

import { openAsBlob } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { isAbsolute, relative, sep } from 'node:path';
import { probe } from '../../probe/probe.ts';
import type { Name } from '../listing.ts';

/** Content that has no signature to know it by. */
const BY_EXTENSION = /\.(smil?|txt|vtt|srt|rt|html?|css|m?js|wgt|zip|ttf|otf|woff2?|m3u8?|ts|m4s|aac|mp4)$/i;
const HAS_SIGNATURE = new Set<Name['kind']>(['image', 'video', 'audio']);

export interface LocalFile {
  readonly path: string;
  /** Where its address starts from: the playlist's folder, or the one above it that `../` or `/` leads to. */
  readonly from: string;
  /** Undefined for the playlist that the operator gave, which may be a link to anywhere. */
  readonly kind: Name['kind'] | undefined;
}

export type Verdict = { readonly realPath: string } | { readonly objection: string } | { readonly isMissing: true };

/**
 * Whatever really lies within `root` passes. Outside it, a file passes only if the playlist spells out the way there,
 * no link takes it further, and it is the content that it is named as.
 */
export async function judge({ path, from, kind }: LocalFile, root: string): Promise<Verdict> {
  const realPath = await realpath(path).catch(() => undefined);
  if (realPath === undefined || !(await stat(realPath)).isFile()) return { isMissing: true };
  if (kind === undefined || isWithin(realPath, await realpath(root))) return { realPath };

  if (isWithin(path, root) || !isWithin(realPath, await realpath(from))) {
    return { objection: "a symbolic link leads out of the playlist's folder" };
  }
  const isContent =
    (!HAS_SIGNATURE.has(kind) && BY_EXTENSION.test(realPath)) ||
    (await probe(await openAsBlob(realPath))).kind !== 'unknown';
  return isContent ? { realPath } : { objection: "it is outside the playlist's folder, and is not media" };
}

function isWithin(path: string, folder: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}
