// Opens a playlist's files as blobs, from the disk or the network, and suggests what a missing one may have meant.

import { createWriteStream, existsSync, mkdtempSync, openAsBlob, readdirSync, rmSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, dirname, join, parse, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { decodePath, isRemote } from '../server/address.ts';
import { onDisk } from '../server/file-names.ts';
import { folderAboveWith } from '../server/local/content.ts';
import type { Source } from '../smil/document.ts';
import { nearest } from '../smil/spelling.ts';
import { type RemoteClient, withPlainReason } from './remote-client.ts';

/** Hints are limited, because each compares a name with all the others in its folder. */
const MAX_HINTS = 30;

export interface OpenFile {
  /** After redirects. */
  readonly url: string;
  readonly blob: Blob;
  /** Once this is called, the blob can no longer be read. */
  close?(): void;
}

export class MediaFiles {
  /** How much has been downloaded so far. */
  receivedBytes = 0;
  readonly #playlist: string;
  readonly #client: RemoteClient;
  readonly #onData: () => void;
  #hints = 0;

  /** `playlist` is a path or a URL. */
  constructor(playlist: string, client: RemoteClient, onData: () => void) {
    this.#playlist = playlist;
    this.#client = client;
    this.#onData = onData;
  }

  /** Undefined for an address that is neither local nor on the web. */
  async open(url: string): Promise<OpenFile | undefined> {
    if (isRemote(url)) return this.#download(url);
    if (url.startsWith('data:')) return { url, blob: await (await fetch(url)).blob() };
    if (!url.startsWith('file:')) return undefined;
    const named = pathOf(url);
    // `/media/a.jpg` starts from the top of a site, not of the disk.
    const top = existsSync(onDisk(named)) ? '' : folderAboveWith(dirname(resolve(this.#playlist)), named);
    const path = onDisk(join(top, named));
    if (!(await stat(path)).isFile()) throw new Error('it is not a file');
    return { url, blob: await openAsBlob(path) };
  }

  /** Rejects if a web page or a stream is surely not there. One that wants a login may yet open in a browser. */
  async checkExists(url: string): Promise<void> {
    const answer = await this.#ask(url, (status) => status === 404 || status === 410 || status >= 500);
    answer.body.destroy();
  }

  /** A sentence on what a local file that is not there may have meant, or nothing. */
  hintFor({ src, url }: Source): string {
    if (!/^file:\/\/\/(?!.*%2f)/i.test(url) || this.#hints++ >= MAX_HINTS) return '';
    try {
      let missing = fileURLToPath(url);
      while (!existsSync(dirname(missing))) missing = dirname(missing);
      return hintAmong(readdirSync(dirname(missing)), basename(missing), src);
    } catch {
      return '';
    }
  }

  /** Downloads to the disk, since a video may not fit in memory. There is no time limit while bytes keep coming. */
  async #download(address: string): Promise<OpenFile> {
    const { url, body } = await this.#ask(address, (status) => status >= 300);
    const folder = mkdtempSync(join(tmpdir(), 'placard-'));
    const close = () => rmSync(folder, { recursive: true, force: true });
    body.on('data', (chunk: Uint8Array) => {
      this.receivedBytes += chunk.length;
      this.#onData();
    });
    try {
      await pipeline(body, createWriteStream(join(folder, 'body')));
      return { url, blob: await openAsBlob(join(folder, 'body')), close };
    } catch (error) {
      close();
      throw await withPlainReason(error);
    }
  }

  async #ask(url: string, isFailure: (status: number) => boolean) {
    try {
      const answer = await this.#client.request(url);
      if (!isFailure(answer.status)) return answer;
      answer.body.destroy();
      throw new Error(`the server answered ${answer.status}`);
    } catch (error) {
      throw await withPlainReason(error);
    }
  }
}

/** `fileURLToPath` throws for an escape that is not UTF-8, so those above ASCII are decoded afterwards. */
function pathOf(fileUrl: string): string {
  return decodePath(fileURLToPath(fileUrl.replace(/%(?=25|[89a-f][\da-f])/gi, '%25')));
}

function hintAmong(names: readonly string[], missing: string, src: string): string {
  const literal = /[^/\\]*$/.exec(src)?.[0] ?? '';
  if (literal !== missing && names.includes(literal))
    return ` In an address, write it as "${encodeURIComponent(literal)}".`;
  if (names.some((name) => name !== missing && name.normalize() === missing.normalize())) {
    return ' The name on disk looks the same, but has its accents composed another way, as after a copy from a Mac. Rename it.';
  }
  // The next picture in a numbered series is not a misspelling of this one.
  const digitsOf = (name: string) => parse(name).name.replace(/\D/g, '');
  const alike = names.filter((name) => digitsOf(name) === digitsOf(missing));
  const meant = nearest(missing, alike) ?? alike.find((name) => parse(name).name === parse(missing).name);
  return meant === undefined || meant === missing ? '' : ` Did you mean "${meant}"?`;
}
