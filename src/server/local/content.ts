import { createReadStream, existsSync, openAsBlob } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename, dirname, join, resolve, sep } from 'node:path';
import type { Clock } from '../../shared/clock.ts';
import { type Diagnostic, type SourceLocation, warning } from '../../smil/diagnostics.ts';
import type { Dialect } from '../../smil/document.ts';
import { decodePath, isCss, isHtml } from '../address.ts';
import { readBounded } from '../bytes.ts';
import { onDisk } from '../file-names.ts';
import {
  beginsListing,
  type FileReference,
  isListing,
  MAX_LISTINGS,
  readListing,
  startOf,
  traitsOfKind,
} from '../listing.ts';
import { checkAccess, type LocalFile } from './access.ts';
import { type FolderListing, INDEX, isFolder, type Slide } from './folder.ts';
import { FolderWatch } from './folder-watch.ts';
import { slideshowOf } from './slideshow.ts';

const PLACEHOLDER_ORIGIN = 'https://content.invalid';
const FOLDER_MARK = '~placard~';

export interface NamedFile extends LocalFile {
  readonly src: string;
  /** The listing that names it, and where. */
  readonly namedIn: string;
  readonly location: SourceLocation;
}

/** A local playlist and the files that it names, laid out so that its relative URLs hold on a web server. */
export interface LocalContent {
  /** The playlist's own key in `files`. */
  readonly playlistPath: string;
  /** By their path in the layout, which has `/` between folders and no percent-encoding. */
  readonly files: ReadonlyMap<string, NamedFile>;
  /** The files that are named from the top of the site, like `/media/a.jpg`, by their path from there. */
  readonly rootFiles: ReadonlyMap<string, NamedFile>;
  /** Set for a folder that has no playlist of its own. `playlistPath` is then generated, and no file. */
  readonly folder: FolderListing | undefined;
  /** Warnings about addresses that a page could never reach. */
  readonly warnings: readonly FileWarning[];
}

export interface FileWarning {
  readonly file: string;
  readonly diagnostic: Diagnostic;
}

/** A file's place in the layout: so many folders up from the playlist's, or from the top of the site, and then down. */
interface LayoutEntry {
  readonly climb: number | 'top';
  readonly names: readonly string[];
  readonly file: NamedFile;
}

interface CachedListing {
  readonly version: string | undefined;
  readonly names: readonly FileReference[];
}

interface LocalPlaylistOptions {
  readonly dialect?: Dialect | undefined;
  /** Default: the playlist's folder. */
  readonly root?: string | undefined;
}

/**
 * A playlist or a folder on disk. It finds every file that is named, also through nested and linked playlists, HLS
 * manifests and web pages, and reads again whatever has been edited.
 */
export class LocalPlaylist {
  readonly file: string;
  /** Any file within this folder may be served. `checkAccess` has the rules for the others. */
  readonly root: string;
  readonly #dialect: Dialect | undefined;
  /**
   * The names of the folders above the playlist. The playlist is parsed at a URL with a `FOLDER_MARK` for each, so the
   * number of marks that a resolved URL has lost tells how many folders it climbs.
   */
  readonly #folders: readonly string[];
  /** By path. While a listing is broken or missing, what it last named is still served. */
  #listings = new Map<string, CachedListing>();
  #content: Promise<LocalContent> | undefined;
  readonly #folderWatch: FolderWatch | undefined;

  constructor(path: string, { dialect, root }: LocalPlaylistOptions, clock: Clock) {
    this.#folderWatch = isFolder(path) ? new FolderWatch(resolve(path), clock) : undefined;
    this.file = this.#folderWatch ? resolve(path, INDEX) : resolve(path);
    this.root = resolve(root ?? dirname(this.file));
    this.#dialect = dialect;
    this.#folders = dirname(this.file).split(sep).filter(Boolean);
  }

  /** The content as it is on disk now. */
  async content(): Promise<LocalContent> {
    const known = this.#content;
    const last = await known?.catch(() => {});
    const folder = await this.#folderWatch?.files();
    const changes = [...this.#listings].map(async ([path, { version }]) => version !== (await versionOf(path)));
    const isStale = folder !== last?.folder || (await Promise.all(changes)).includes(true);
    if (!this.#content || (isStale && this.#content === known)) this.#content = this.#scan(folder);
    return this.#content;
  }

  /** The content's warnings, and one for each file that will not be served. */
  async warnings(): Promise<FileWarning[]> {
    const { files, rootFiles, warnings } = await this.content();
    const refusals = [...files.values(), ...rootFiles.values()].map(async (file) => {
      const access = await checkAccess(file, this.root);
      if (!('refusal' in access)) return [];
      const message = `"${file.src}" is not served: ${access.refusal}. Name a folder that holds it with --root.`;
      return { file: file.namedIn, diagnostic: warning('bad-url', message, file.location) };
    });
    return [...warnings, ...(await Promise.all(refusals)).flat()];
  }

  async #scan(folder: FolderListing | undefined): Promise<LocalContent> {
    const name = basename(this.file);
    const location = { line: 1, column: 1 };
    const file = { path: this.file, from: this.root, kind: undefined, src: name, namedIn: this.file, location };
    const entries: LayoutEntry[] = [{ climb: 0, names: [name], file }];
    const warnings: FileWarning[] = [];
    const url = `${PLACEHOLDER_ORIGIN}/${`${FOLDER_MARK}/`.repeat(this.#folders.length + 1)}${encodeURIComponent(name)}`;
    const queue: { url: string; file: LocalFile }[] = [{ url, file }];
    const listings = new Map<string, CachedListing>();

    for (const { url, file } of queue) {
      if (listings.has(file.path) || listings.size >= MAX_LISTINGS) continue;
      const listing = await (folder && file.path === this.file
        ? this.#list(folder.slides, url)
        : this.#read(file, url));
      listings.set(file.path, listing);
      for (const name of listing.names) {
        const entry = this.#layoutEntryOf(name, file.path);
        if (entry === 'unreachable') {
          const message = `A page cannot reach "${name.src}". Name the file by its path from the playlist.`;
          warnings.push({ file: file.path, diagnostic: warning('bad-url', message, name.location) });
        } else if (entry) {
          entries.push(entry);
          if (isListing(name) || isPageText(name.kind, name.url) || (await isDisguisedListing(entry.file)))
            queue.push({ url: name.url, file: entry.file });
        }
      }
    }
    this.#listings = listings;
    return { ...this.#layOut(entries), folder, warnings };
  }

  async #list(slides: readonly Slide[], url: string): Promise<CachedListing> {
    const { names = [] } = await readListing(Buffer.from(slideshowOf(slides)), url, this.#dialect);
    return { version: undefined, names };
  }

  async #read(file: LocalFile, url: string): Promise<CachedListing> {
    const last = this.#listings.get(file.path);
    const version = await versionOf(file.path);
    if (last && last.version === version) return last;
    try {
      const access = await checkAccess(file, this.root);
      const bytes = 'realPath' in access && (await readBounded(createReadStream(onDisk(access.realPath))));
      if (bytes && isPageText(file.kind, url)) {
        // The HTML parser is slow to load, and few playlists need it.
        const { referencesInPage } = await import('../page-references.ts');
        return { version, names: referencesInPage(bytes, url) };
      }
      const names = bytes && (await readListing(bytes, url, this.#dialect)).names;
      if (names) return { version, names };
    } catch (error) {
      if (!(error as NodeJS.ErrnoException).syscall) throw error;
    }
    return { version, names: last?.names ?? [] };
  }

  /** Undefined for a file on another server. */
  #layoutEntryOf(
    { src, url, kind, location }: FileReference,
    namedIn: string,
  ): LayoutEntry | 'unreachable' | undefined {
    // The parser has already warned of this address.
    if (!URL.canParse(url)) return undefined;
    const { origin, protocol, pathname } = new URL(url);
    if (protocol === 'file:') return 'unreachable';
    if (origin !== PLACEHOLDER_ORIGIN) return undefined;
    const segments = pathname.split('/').filter(Boolean).map(decodePath);
    const names = segments.filter((segment) => segment !== FOLDER_MARK);
    if (names.some((name) => /[/\\\0]/.test(name))) return 'unreachable';

    const folder = dirname(this.file);
    const climb = segments[0] === FOLDER_MARK ? this.#folders.length + 1 - (segments.length - names.length) : 'top';
    const from =
      climb === 'top' ? folderAboveWith(folder, join(...names)) : resolve(folder, '../'.repeat(Math.max(0, climb)));
    return { climb, names, file: { path: join(from, ...names), from, kind, src, namedIn, location } };
  }

  /** The layout's top is the highest folder that any URL climbs to, so `../images/a.jpg` stays inside it. */
  #layOut(entries: readonly LayoutEntry[]): Omit<LocalContent, 'folder' | 'warnings'> {
    const depth = this.#folders.length;
    const top =
      depth - entries.reduce((highest, { climb }) => (climb === 'top' ? highest : Math.max(highest, climb)), 0);
    const pathOf = (climb: number, names: readonly string[]) =>
      [...this.#folders.slice(top, depth - climb), ...names].join('/');

    const files = new Map<string, NamedFile>();
    const rootFiles = new Map<string, NamedFile>();
    for (const { climb, names, file } of entries) {
      const [map, path] = climb === 'top' ? [rootFiles, names.join('/')] : [files, pathOf(climb, names)];
      if (!map.has(path)) map.set(path, file);
    }
    return { playlistPath: pathOf(0, [basename(this.file)]), files, rootFiles };
  }
}

function isPageText(kind: LocalFile['kind'], url: string): boolean {
  return (kind === 'page' || kind === 'page-file') && (isHtml(url) || isCss(url));
}

/** Whether a file is an HLS manifest or a playlist, although its name does not say so. */
async function isDisguisedListing({ path, kind }: LocalFile): Promise<boolean> {
  if (traitsOfKind(kind)?.loadedAs !== 'decoder' && kind !== 'page') return false;
  const stats = await stat(onDisk(path)).catch(() => undefined);
  return (
    stats?.isFile() === true &&
    openAsBlob(onDisk(path))
      .then(startOf)
      .then(beginsListing, () => false)
  );
}

/** A token that changes whenever the file does. Undefined if the file is missing. */
export async function versionOf(path: string): Promise<string | undefined> {
  const stats = await stat(onDisk(path)).catch(() => undefined);
  return stats && `${stats.ino} ${stats.ctimeMs} ${stats.size}`;
}

/** Guesses where a path like `/media/a.jpg` starts from: the nearest folder, from `start` upwards, that has it. */
export function folderAboveWith(start: string, path: string): string {
  for (let folder = start; ; folder = dirname(folder)) {
    if (existsSync(onDisk(join(folder, path)))) return folder;
    if (folder === dirname(folder)) return start;
  }
}
