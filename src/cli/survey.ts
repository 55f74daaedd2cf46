// Reads the length and size of a playlist's media, for the commands that do not play it.

import { existsSync, openAsBlob } from 'node:fs';
import { stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import pLimit from 'p-limit';
import { probe } from '../probe/probe.ts';
import { isRemote } from '../server/address.ts';
import { folderAboveWith } from '../server/local/content.ts';
import { type Diagnostic, warning } from '../smil/diagnostics.ts';
import type { Document } from '../smil/document.ts';
import { markerUsesOf, type SourceUse, sourcesOf } from '../smil/sources.ts';
import type { MediaFacts } from '../timing/types.ts';
import { causeOf } from './errors.ts';
import { download } from './playlist.ts';

const FILES_AT_ONCE = 16;

export interface Survey {
  /** By URL. A file that could not be read has no entry. */
  readonly facts: ReadonlyMap<string, MediaFacts>;
  readonly diagnostics: readonly Diagnostic[];
}

export interface SurveyOptions {
  /** By `src`. These files are not read. */
  readonly given: ReadonlyMap<string, MediaFacts>;
  readonly online: boolean;
  /** Its path or URL. One from the network has no say over local files. */
  readonly playlist: string;
}

export async function surveyMedia(document: Document, { given, online, playlist }: SurveyOptions): Promise<Survey> {
  const facts = new Map<string, MediaFacts>();
  const diagnostics: Diagnostic[] = [];

  async function open(url: string): Promise<Blob | undefined> {
    if (url.startsWith('file:') && !isRemote(playlist)) {
      const named = fileURLToPath(url);
      // `/media/a.jpg` starts from the top of a site, not of the disk.
      const path = existsSync(named) ? named : join(folderAboveWith(dirname(resolve(playlist)), named), named);
      if (!(await stat(path)).isFile()) throw new Error('it is not a file');
      return openAsBlob(path);
    }
    if (url.startsWith('data:')) return (await fetch(url)).blob();
    if (!online || !isRemote(url)) return undefined;
    return new Blob([(await download(url, playlist, buffer)).bytes as Uint8Array<ArrayBuffer>]);
  }

  async function read({ source, kind, location }: SourceUse): Promise<void> {
    const known = given.get(source.src);
    if (known) facts.set(source.url, known);
    if (known || (kind === 'page' && isRemote(source.url))) return;
    try {
      const blob = await open(source.url);
      if (!blob || kind === 'page' || kind === 'text' || kind === 'prefetch') return;
      const found = await probe(blob);
      if (found.kind !== 'unknown') facts.set(source.url, { ...found, state: 'ready' });
      else {
        const problem = blob.size === 0 ? 'is empty' : 'is damaged, or in a format that browsers do not play';
        diagnostics.push(warning('unreadable-media', `"${source.src}" ${problem}.`, location));
      }
    } catch (error) {
      diagnostics.push(warning('missing-media', `"${source.src}" cannot be read: ${causeOf(error)}.`, location));
    }
  }

  await pLimit(FILES_AT_ONCE).map(sourcesOf(document), read);
  for (const { name, chapters, location } of markerUsesOf(document)) {
    const markersMs = facts.get(chapters.url)?.markersMs;
    if (markersMs && !Object.hasOwn(markersMs, name)) {
      diagnostics.push(warning('unknown-marker', `"${chapters.src}" has no chapter "${name}".`, location));
    }
  }
  return { facts, diagnostics };
}
