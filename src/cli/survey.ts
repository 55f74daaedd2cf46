// Reads the length and size of a playlist's media, for the commands that do not play it.

import { existsSync, openAsBlob } from 'node:fs';
import { stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import pLimit from 'p-limit';
import type { FileFacts } from '../probe/facts.ts';
import { probe } from '../probe/probe.ts';
import { isRemote } from '../server/address.ts';
import { readBounded } from '../server/bytes.ts';
import { folderAboveWith } from '../server/local/content.ts';
import { type Diagnostic, type DiagnosticCode, warning } from '../smil/diagnostics.ts';
import type { Document } from '../smil/document.ts';
import { markerUsesOf, type SourceUse, sourcesOf } from '../smil/sources.ts';
import type { MediaFacts } from '../timing/types.ts';
import { causeOf } from './errors.ts';
import { download, type PlaylistFile } from './playlist.ts';

const PLAYLIST_TYPE = 'application/smil+xml';
const FILES_AT_ONCE = 16;
/** Any bytes will do for these. */
const SHAPELESS = new Set<SourceUse['kind']>(['page', 'text', 'prefetch']);

export interface SurveyOptions {
  /** By `src`. These files are not read. */
  readonly given: ReadonlyMap<string, MediaFacts>;
  readonly online: boolean;
  /** Its path or URL. */
  readonly playlist: string;
}

type Problem = readonly [code: DiagnosticCode, predicate: string];

/** Reads each file once, however many playlists name it. */
export class Survey {
  /** By URL. A file that could not be read has no entry. */
  readonly facts = new Map<string, MediaFacts & Pick<FileFacts, 'mimeType' | 'isAnimated'>>();
  /** The nested and linked playlists that were in reach, by URL. */
  readonly playlists = new Map<string, PlaylistFile>();
  readonly #options: SurveyOptions;
  readonly #problems = new Map<string, Problem | undefined>();

  constructor(options: SurveyOptions) {
    this.#options = options;
  }

  /** Reads the files of the document at this URL, and says what is wrong with them. */
  async visit(document: Document, url: string): Promise<Diagnostic[]> {
    const diagnostics: Diagnostic[] = [];
    await pLimit(FILES_AT_ONCE).map(sourcesOf(document), async (use) => {
      const { source, location } = use;
      if (!url.startsWith('file:') && source.url.startsWith('file:')) {
        const message = `"${source.src}" is refused: only a local playlist can name a local file.`;
        return void diagnostics.push(warning('bad-url', message, location));
      }
      if (!this.#problems.has(source.url)) this.#problems.set(source.url, await this.#read(use));
      const problem = this.#problems.get(source.url);
      if (problem) diagnostics.push(warning(problem[0], `"${source.src}" ${problem[1]}.`, location));
    });

    for (const { name, chapters, location } of markerUsesOf(document)) {
      const markersMs = this.facts.get(chapters.url)?.markersMs;
      if (markersMs && !Object.hasOwn(markersMs, name)) {
        diagnostics.push(warning('unknown-marker', `"${chapters.src}" has no chapter "${name}".`, location));
      }
    }
    return diagnostics;
  }

  async #read({ source: { src, url }, kind, isGuess }: SourceUse): Promise<Problem | undefined> {
    const given = this.#options.given.get(src);
    if (given) return void this.facts.set(url, given);
    // A web page is live, and a stream may never end.
    if (isRemote(url) && ((kind === 'page' && !isGuess) || (kind === 'stream' && !/\.m3u8(\?|$)/i.test(url)))) return;
    try {
      const file = await this.#open(url);
      if (!file || (SHAPELESS.has(kind) && !isGuess)) return;
      const { blob } = file;
      const found = await probe(blob);
      if (kind === 'playlist' || (isGuess && found.mimeType === PLAYLIST_TYPE)) {
        this.playlists.set(url, { url: file.url, bytes: await readBounded(blob.stream()) });
        return void this.facts.set(url, { state: 'ready', mimeType: PLAYLIST_TYPE });
      }
      if (found.kind !== 'unknown') return void this.facts.set(url, { ...found, state: 'ready' });
      if (SHAPELESS.has(kind)) return;
      return [
        'unreadable-media',
        blob.size === 0 ? 'is empty' : 'is damaged, or in a format that browsers do not play',
      ];
    } catch (error) {
      return ['missing-media', `cannot be read: ${causeOf(error)}`];
    }
  }

  /** Undefined for what is out of reach. */
  async #open(url: string): Promise<{ url: string; blob: Blob } | undefined> {
    const { online, playlist } = this.#options;
    if (url.startsWith('file:')) {
      const named = fileURLToPath(url);
      // `/media/a.jpg` starts from the top of a site, not of the disk.
      const path = existsSync(named) ? named : join(folderAboveWith(dirname(resolve(playlist)), named), named);
      if (!(await stat(path)).isFile()) throw new Error('it is not a file');
      return { url, blob: await openAsBlob(path) };
    }
    if (url.startsWith('data:')) return { url, blob: await (await fetch(url)).blob() };
    if (!online || !isRemote(url)) return undefined;
    const file = await download(url, playlist, buffer);
    return { url: file.url, blob: new Blob([file.bytes as Uint8Array<ArrayBuffer>]) };
  }
}
