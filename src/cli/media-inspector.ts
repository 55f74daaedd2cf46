// Reads the length and size of a playlist's media, for the commands that do not play it.

import pLimit from 'p-limit';
import { whyUnplayable } from '../probe/corruption.ts';
import type { FileFacts } from '../probe/facts.ts';
import { probe } from '../probe/probe.ts';
import { unsupportedFormatOf } from '../probe/unsupported-formats.ts';
import { isRemote } from '../server/address.ts';
import { readBounded } from '../server/bytes.ts';
import type { Clock } from '../shared/clock.ts';
import { traitsOf } from '../shared/media-kinds.ts';
import { type Diagnostic, type DiagnosticCode, warning } from '../smil/diagnostics.ts';
import type { Document } from '../smil/document.ts';
import { markerUsesOf, type SourceUse, sourcesOf } from '../smil/sources.ts';
import type { MediaFacts } from '../timing/types.ts';
import { causeOf } from './errors.ts';
import { MediaFiles, type OpenFile } from './media-files.ts';
import type { PlaylistFile } from './playlist.ts';
import { ProgressLine } from './progress-line.ts';
import type { RemoteClient } from './remote-client.ts';

const PLAYLIST_TYPE = 'application/smil+xml';
const FILES_AT_ONCE = 16;

export interface InspectionOptions {
  /** By `src`. These files are not read. */
  readonly given: ReadonlyMap<string, MediaFacts>;
  readonly online: boolean;
  /** Also look at what has no bearing on timing: codecs, and whether pages and streams are there. */
  readonly isThorough?: boolean;
  /** The playlist's path or URL. */
  readonly playlist: string;
}

/** `predicate` is the rest of a sentence that begins with the file's name. */
type FileProblem = readonly [code: DiagnosticCode, predicate: string];

/** Reads each file once, however many playlists name it. */
export class MediaInspector {
  /** By URL. A file that could not be read has no entry. */
  readonly facts = new Map<string, MediaFacts & Pick<FileFacts, 'mimeType' | 'isAnimated'>>();
  /** The nested and linked playlists that could be read, by URL. */
  readonly playlists = new Map<string, PlaylistFile>();
  readonly #options: InspectionOptions;
  readonly #problems = new Map<string, FileProblem | undefined>();
  readonly #progress: ProgressLine;
  readonly #files: MediaFiles;
  #total = 0;
  #done = 0;

  constructor(options: InspectionOptions, client: RemoteClient, clock: Clock) {
    this.#progress = new ProgressLine('Reading media', clock);
    this.#options = options;
    this.#files = new MediaFiles(options.playlist, client, () => this.#report());
  }

  /** Reads the files of the document at this URL, and says what is wrong with them. */
  async inspect(document: Document, url: string): Promise<Diagnostic[]> {
    const diagnostics: Diagnostic[] = [];
    const uses = sourcesOf(document);
    this.#total += uses.length;
    await pLimit(FILES_AT_ONCE).map(uses, async (use) => {
      const { source, location } = use;
      if (!url.startsWith('file:') && source.url.startsWith('file:')) {
        const message = `"${source.src}" is refused: only a local playlist can name a local file.`;
        return void diagnostics.push(warning('bad-url', message, location));
      }
      if (!this.#problems.has(source.url)) this.#problems.set(source.url, await this.#read(use));
      const problem = this.#problems.get(source.url);
      if (problem) diagnostics.push(warning(problem[0], `"${source.src}" ${problem[1]}`, location));
      this.#done++;
      this.#report();
    });
    this.#progress.clear();

    for (const { name, chapters, location } of markerUsesOf(document)) {
      const markersMs = this.facts.get(chapters.url)?.markersMs;
      if (markersMs && !Object.hasOwn(markersMs, name)) {
        diagnostics.push(warning('unknown-marker', `"${chapters.src}" has no chapter "${name}".`, location));
      }
    }
    return diagnostics;
  }

  #report(): void {
    const megabytes = Math.floor(this.#files.receivedBytes / 1e6);
    this.#progress.report(() => `${this.#done} of ${this.#total} files${megabytes ? `, ${megabytes} MB fetched` : ''}`);
  }

  async #read(use: SourceUse): Promise<FileProblem | undefined> {
    const { source, kind, isGuess } = use;
    const { given, online, isThorough } = this.#options;
    const { src, url } = source;
    const known = given.get(src);
    if (known) return void this.facts.set(url, known);
    if (isRemote(url) && !online) return undefined;
    // A web page is live, and a stream may never end.
    const isLive = (kind === 'page' && !isGuess) || (kind === 'stream' && !/\.m3u8(\?|$)/i.test(url));
    let file: OpenFile | undefined;
    try {
      if (isRemote(url) && isLive) return void (isThorough && (await this.#files.checkExists(url)));
      file = await this.#files.open(url);
      return file && (isGuess || !acceptsAnyBytes(kind)) ? await this.#examine(use, file) : undefined;
    } catch (error) {
      return ['missing-media', `cannot be read: ${causeOf(error)}.${this.#files.hintFor(source)}`];
    } finally {
      file?.close?.();
    }
  }

  async #examine({ source: { url }, kind, isGuess }: SourceUse, file: OpenFile): Promise<FileProblem | undefined> {
    const { blob } = file;
    const found = await probe(blob);
    if (kind === 'playlist' || (isGuess && found.mimeType === PLAYLIST_TYPE)) {
      this.playlists.set(url, { url: file.url, bytes: await readBounded(blob.stream()) });
      return void this.facts.set(url, { state: 'ready', mimeType: PLAYLIST_TYPE });
    }
    if (found.kind === 'unknown') return acceptsAnyBytes(kind) ? undefined : whatIsWrongWith(blob);
    this.facts.set(url, { ...found, state: 'ready' });
    const hasTracks = found.kind === 'video' || found.kind === 'audio';
    return hasTracks && this.#options.isThorough ? checkCodecs(blob, kind) : undefined;
  }
}

/** True of a web page or plain text, for example, which have no format to check and no length to read. */
function acceptsAnyBytes(kind: SourceUse['kind']): boolean {
  const { expects, isContinuous } = traitsOf({ kind });
  return !expects && !isContinuous;
}

async function whatIsWrongWith(blob: Blob): Promise<FileProblem> {
  const format = await unsupportedFormatOf(blob);
  return format
    ? ['unreadable-media', `is ${format.name}, which browsers do not play. Convert it to ${format.instead}.`]
    : ['unreadable-media', `cannot be played: ${await whyUnplayable(blob)}.`];
}

async function checkCodecs(blob: Blob, kind: SourceUse['kind']): Promise<FileProblem | undefined> {
  const { doubtfulCodecsOf } = await import('../probe/codecs.ts');
  const doubts = (await doubtfulCodecsOf(blob)).filter(({ track }) => track === 'audio' || kind !== 'audio');
  if (doubts.length === 0) return undefined;
  const tracks = doubts.map(({ track, name }) => `${name} ${track}`).join(' and ');
  const who = doubts.every(({ hasPartialSupport }) => hasPartialSupport) ? 'many browsers cannot' : 'browsers do not';
  const instead = doubts.map(({ track }) => (track === 'video' ? 'H.264 or VP9' : 'AAC or Opus')).join(', with ');
  return ['unsupported-codec', `holds ${tracks}, which ${who} decode. Encode it as ${instead}.`];
}
