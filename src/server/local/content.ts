import { createReadStream, existsSync, openAsBlob } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { type Diagnostic, type SourceLocation, warning } from '../../smil/diagnostics.ts';
import type { Dialect } from '../../smil/document.ts';
import { decodePath } from '../address.ts';
import { readBounded } from '../bytes.ts';
import { beginsListing, isListing, MAX_LISTINGS, type Name, readListing, startOf } from '../listing.ts';
import { isPageText, namesInPage } from '../page-files.ts';
import { judge, type LocalFile } from './bounds.ts';
import { INDEX, isFolder, type Slide } from './folder.ts';
import { FolderWatch } from './folder-watch.ts';
import { slideshowOf } from './slideshow.ts';

const ORIGIN = 'https://content.invalid';
const MARK = '~placard~';

export interface NamedFile extends LocalFile {
  readonly src: string;
  /** The listing that names it, and where. */
  readonly namedIn: string;
  readonly location: SourceLocation;
}

/** A local playlist and the files that it names, laid out so that its relative URLs hold on a web server. */
export interface Content {
  /** The playlist's own key in `files`. */
  readonly playlistPath: string;
  /** By their path in the layout, which has `/` between folders and no percent-encoding. */
  readonly files: ReadonlyMap<string, NamedFile>;
  /** Those that it names from the top of the site, like `/media/a.jpg`, by their path from there. */
  readonly rootFiles: ReadonlyMap<string, NamedFile>;
  /** Of a folder that has no playlist of its own. No file then lies behind `playlistPath`. */
  readonly slides: readonly Slide[] | undefined;
  /** About files that a page could never reach. */
  readonly warnings: readonly Warning[];
}

export interface Warning {
  readonly file: string;
  readonly diagnostic: Diagnostic;
}

/** A file's place in the layout: so many folders up from the playlist's, or from the top of the site, and then down. */
interface Place {
  readonly climb: number | 'top';
  readonly names: readonly string[];
  readonly file: NamedFile;
}

interface ReadListing {
  readonly version: string | undefined;
  readonly names: readonly Name[];
}

/** A playlist or a folder on disk, followed through nested and linked playlists and HLS manifests, and through edits. */
export class LocalPlaylist {
  readonly file: string;
  /** The folder that nothing leads out of unasked. */
  readonly root: string;
  readonly #dialect: Dialect | undefined;
  /** The folders above the playlist. It is read as if each were a mark: those that a URL loses tell how far it climbs. */
  readonly #folders: readonly string[];
  /** By path. While one is broken or gone, what it last named stands. */
  #listings = new Map<string, ReadListing>();
  #content: Promise<Content> | undefined;
  readonly #folderWatch: FolderWatch | undefined;

  constructor(path: string, dialect: Dialect | undefined, root?: string) {
    this.#folderWatch = isFolder(path) ? new FolderWatch(resolve(path)) : undefined;
    this.file = this.#folderWatch ? resolve(path, INDEX) : resolve(path);
    this.root = resolve(root ?? dirname(this.file));
    this.#dialect = dialect;
    this.#folders = dirname(this.file).split(sep).filter(Boolean);
  }

  /** As it is now. */
  async content(): Promise<Content> {
    const known = this.#content;
    const last = await known?.catch(() => {});
    const slides = await this.#folderWatch?.slides();
    const changes = [...this.#listings].map(async ([path, { version }]) => version !== (await versionOf(path)));
    const isStale = slides !== last?.slides || (await Promise.all(changes)).includes(true);
    if (!this.#content || (isStale && this.#content === known)) this.#content = this.#survey(slides);
    return this.#content;
  }

  /** The warnings of its content, and one for each file that will not be given out. */
  async warnings(): Promise<Warning[]> {
    const { files, rootFiles, warnings } = await this.content();
    const refusals = [...files.values(), ...rootFiles.values()].map(async (file) => {
      const verdict = await judge(file, this.root);
      if (!('objection' in verdict)) return [];
      const message = `"${file.src}" is not given out: ${verdict.objection}. Name a folder that holds it with --root.`;
      return { file: file.namedIn, diagnostic: warning('bad-url', message, file.location) };
    });
    return [...warnings, ...(await Promise.all(refusals)).flat()];
  }

  async #survey(slides: Content['slides']): Promise<Content> {
    const name = basename(this.file);
    const location = { line: 1, column: 1 };
    const file = { path: this.file, from: this.root, kind: undefined, src: name, namedIn: this.file, location };
    const places: Place[] = [{ climb: 0, names: [name], file }];
    const warnings: Warning[] = [];
    const url = `${ORIGIN}/${`${MARK}/`.repeat(this.#folders.length + 1)}${encodeURIComponent(name)}`;
    const queue: { url: string; file: LocalFile }[] = [{ url, file }];
    const listings = new Map<string, ReadListing>();

    for (const { url, file } of queue) {
      if (listings.has(file.path) || listings.size >= MAX_LISTINGS) continue;
      const listing = await (slides && file.path === this.file ? this.#list(slides, url) : this.#read(file, url));
      listings.set(file.path, listing);
      for (const name of listing.names) {
        const place = this.#placeOf(name, file.path);
        if (place === 'unreachable') {
          const message = `A page cannot reach "${name.src}". Name the file by its path from the playlist.`;
          warnings.push({ file: file.path, diagnostic: warning('bad-url', message, name.location) });
        } else if (place) {
          places.push(place);
          if (isListing(name) || isPageText(name.kind, name.url) || (await hidesListing(place.file)))
            queue.push({ url: name.url, file: place.file });
        }
      }
    }
    this.#listings = listings;
    return { ...this.#layOut(places), slides, warnings };
  }

  async #list(slides: readonly Slide[], url: string): Promise<ReadListing> {
    const { names = [] } = await readListing(Buffer.from(slideshowOf(slides)), url, this.#dialect);
    return { version: undefined, names };
  }

  async #read(file: LocalFile, url: string): Promise<ReadListing> {
    const last = this.#listings.get(file.path);
    const version = await versionOf(file.path);
    if (last && last.version === version) return last;
    try {
      const verdict = await judge(file, this.root);
      const bytes = 'realPath' in verdict && (await readBounded(createReadStream(verdict.realPath)));
      if (bytes && isPageText(file.kind, url)) return { version, names: namesInPage(bytes, url) };
      const names = bytes && (await readListing(bytes, url, this.#dialect)).names;
      if (names) return { version, names };
    } catch (error) {
      if (!(error as NodeJS.ErrnoException).syscall) throw error;
    }
    return { version, names: last?.names ?? [] };
  }

  /** Undefined for what is not local. */
  #placeOf({ src, url, kind, location }: Name, namedIn: string): Place | 'unreachable' | undefined {
    // Reading the playlist has warned of it.
    if (!URL.canParse(url)) return undefined;
    const { origin, protocol, pathname } = new URL(url);
    if (protocol === 'file:') return 'unreachable';
    if (origin !== ORIGIN) return undefined;
    const segments = pathname.split('/').filter(Boolean).map(decodePath);
    const names = segments.filter((segment) => segment !== MARK);
    if (names.some((name) => /[/\\\0]/.test(name))) return 'unreachable';

    const folder = dirname(this.file);
    const climb = segments[0] === MARK ? this.#folders.length + 1 - (segments.length - names.length) : 'top';
    const from =
      climb === 'top' ? folderAboveWith(folder, join(...names)) : resolve(folder, '../'.repeat(Math.max(0, climb)));
    return { climb, names, file: { path: join(from, ...names), from, kind, src, namedIn, location } };
  }

  /** The layout's top is the highest folder that any URL climbs to, so `../images/a.jpg` stays inside it. */
  #layOut(places: readonly Place[]): Omit<Content, 'slides' | 'warnings'> {
    const depth = this.#folders.length;
    const top =
      depth - places.reduce((highest, { climb }) => (climb === 'top' ? highest : Math.max(highest, climb)), 0);
    const pathOf = (climb: number, names: readonly string[]) =>
      [...this.#folders.slice(top, depth - climb), ...names].join('/');

    const files = new Map<string, NamedFile>();
    const rootFiles = new Map<string, NamedFile>();
    for (const { climb, names, file } of places) {
      const [map, path] = climb === 'top' ? [rootFiles, names.join('/')] : [files, pathOf(climb, names)];
      if (!map.has(path)) map.set(path, file);
    }
    return { playlistPath: pathOf(0, [basename(this.file)]), files, rootFiles };
  }
}

/** A stream's manifest, or a playlist, under a name that does not say so. */
async function hidesListing({ path, kind }: LocalFile): Promise<boolean> {
  if (kind !== 'stream' && kind !== 'video' && kind !== 'audio' && kind !== 'page') return false;
  const stats = await stat(path).catch(() => undefined);
  return (
    stats?.isFile() === true &&
    openAsBlob(path)
      .then(startOf)
      .then(beginsListing, () => false)
  );
}

export async function versionOf(path: string): Promise<string | undefined> {
  const stats = await stat(path).catch(() => undefined);
  return stats && `${stats.ino} ${stats.ctimeMs} ${stats.size}`;
}

/** The top of the site that a playlist came from is not known: take the nearest folder above it that has the path. */
export function folderAboveWith(start: string, path: string): string {
  for (let folder = start; ; folder = dirname(folder)) {
    if (existsSync(join(folder, path))) return folder;
    if (folder === dirname(folder)) return start;
  }
}
