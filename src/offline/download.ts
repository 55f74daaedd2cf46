// Brings one file's bytes from the server into the store, resuming where it can.

import { sleep } from '../shared/clock.ts';
import type { PrefetchAmount } from '../smil/caching.ts';
import { bodyIfDifferent } from './compare-bytes.ts';
import { diskOf } from './disk.ts';
import { isResumable, type PartialDownload, type PartialDownloads } from './partial-downloads.ts';
import type { StoredFile } from './release.ts';
import type { RemoteFile, RemoteVersion } from './remote-file.ts';
import { firstBytes, type HttpReply, RequestError, type RequestOptions, request } from './request.ts';
import { StorageFullError, type Store } from './store.ts';
import { areSameVersion, validatorsOf } from './validators.ts';

/** Left free for the release's record, and for the player itself. */
const RESERVE_BYTES = 256 * 1024;
/** The browser's count of its space lags behind a deletion. */
export const FREED_ROOM_LAG_MS = 3000;

interface DownloadSpec {
  readonly remote: RemoteFile;
  readonly store: Store;
  readonly partials: PartialDownloads;
  /** The copy that is stored already. */
  readonly held: StoredFile | undefined;
  /** Where none is held, the file of a former address that may have the same bytes. */
  readonly twin: StoredFile | undefined;
  /** The request is unconditional, although a copy is held. */
  readonly isForced: boolean;
  /** Only this much is wanted for now. */
  readonly portion: PrefetchAmount | undefined;
  /** A reply that says that it is a web page is not wanted. */
  readonly skipsPages: boolean;
  /** Called when the file does not fit. Deletes something from the store, or resolves to false. */
  freeRoom(): Promise<boolean>;
}

type DownloadResult =
  /** The server has nothing new, only the wanted portion is stored, or the reply was a web page. */
  | { readonly outcome: 'unchanged' | 'portion' | 'page' }
  /** The server sent the same bytes as the held copy or the twin, under this version. */
  | { readonly outcome: 'same'; readonly version: RemoteVersion }
  | { readonly outcome: 'new'; readonly partial: PartialDownload };

/** A file does not fit. */
export class NoRoomError extends StorageFullError {
  /** Undefined where the server does not state the length. */
  readonly neededBytes: number | undefined;
  /** Known only where the disk's own figure refused the file. */
  readonly freeBytes: number | undefined;

  constructor(neededBytes: number | undefined, freeBytes?: number) {
    const needs = neededBytes ? `its ${megabytes(neededBytes)} do not` : 'it does not';
    super(`${needs} fit in storage${freeBytes === undefined ? '' : `, where ${megabytes(freeBytes)} are free`}`);
    this.neededBytes = neededBytes;
    this.freeBytes = freeBytes;
  }
}

/**
 * Downloads a file, and resumes after a break for as long as each try gets further. Rejects with a `RequestError` or a
 * `StorageError`, and then keeps the partial download if it can be resumed later.
 */
export async function download(spec: DownloadSpec, options: RequestOptions): Promise<DownloadResult> {
  const { remote, store, partials } = spec;
  const { url } = remote;
  let storedBytes = await sizeOf(partials.get(url), store);
  let hasJustFreedRoom = false;

  for (;;) {
    try {
      const partial = partials.get(url);
      const resumed = partial && storedBytes > 0 && (await resume(partial, storedBytes, spec, options));
      return resumed || (await begin(spec, options));
    } catch (error) {
      const partial = partials.get(url);
      const isInterruption = error instanceof RequestError && error.isTransient;
      if (!partial || !isResumable(partial) || !(isInterruption || options.signal.aborted)) await partials.discard(url);

      if (error instanceof StorageFullError) {
        if (await spec.freeRoom()) hasJustFreedRoom = true;
        else if (hasJustFreedRoom) {
          hasJustFreedRoom = false;
          await sleep(options.clock, FREED_ROOM_LAG_MS, options.signal);
        } else if (error instanceof NoRoomError) throw error;
        else throw new NoRoomError(Number(partial?.validators.contentLength) || undefined);
        storedBytes = 0;
      } else {
        const reachedBytes = isInterruption ? await sizeOf(partials.get(url), store) : 0;
        if (reachedBytes <= storedBytes) throw error;
        storedBytes = reachedBytes;
      }
    }
  }
}

async function begin(spec: DownloadSpec, options: RequestOptions): Promise<DownloadResult> {
  const { remote, partials, held, isForced } = spec;
  await partials.discard(remote.url);
  const known = held && !isForced ? { validators: held.validators, url: held.finalUrl ?? remote.url } : undefined;
  return (await remote.fetchIfChanged(known, options, (reply) => storeReply(reply, spec))) ?? { outcome: 'unchanged' };
}

async function storeReply({ url, headers, body }: HttpReply, spec: DownloadSpec): Promise<DownloadResult> {
  const { remote, store, partials, held, portion } = spec;
  const validators = validatorsOf(headers);
  const contentType = headers.get('Content-Type') ?? '';
  if (spec.skipsPages && /html/i.test(contentType)) return { outcome: 'page' };

  const known = held ?? spec.twin;
  const copy = known && (await store.bodies.read(known.key));
  const freshBody = copy ? await bodyIfDifferent(body, copy) : body;
  if (!freshBody) return { outcome: 'same', version: { validators, url } };

  const lengthBytes = Number(validators.contentLength) || Infinity;
  const wantedBytes = !portion || held ? Infinity : 'count' in portion ? portion.count : portion.fraction * lengthBytes;
  await partials.discard(remote.url);
  assertFitsOnDisk(Math.min(lengthBytes, wantedBytes), headers, store);
  const partial = await partials.begin(remote.url, { url, validators, contentType });
  await store.bodies.append(partial.key, wantedBytes < lengthBytes ? firstBytes(freshBody, wantedBytes) : freshBody);
  const isCutShort = wantedBytes < lengthBytes && (await sizeOf(partial, store)) >= wantedBytes;
  return isCutShort ? { outcome: 'portion' } : { outcome: 'new', partial };
}

/** Fetches the rest of a partial download. Returns undefined if the download has to start again. */
async function resume(partial: PartialDownload, storedBytes: number, spec: DownloadSpec, options: RequestOptions) {
  const { remote, store, portion } = spec;
  const { etag, lastModified, contentLength } = partial.validators;
  const lengthBytes = Number(contentLength);
  if (!isResumable(partial) || storedBytes > lengthBytes) return undefined;
  if (portion && storedBytes < lengthBytes) return { outcome: 'portion' } as const;

  // If every byte is stored, the last one is requested again, to learn whether the server still has this version.
  const fromByte = Math.min(storedBytes, lengthBytes - 1);
  const version = etag && !etag.startsWith('W/') ? etag : lastModified;
  const conditions = version ? { 'If-Range': version } : undefined;

  async function appendRest(reply: HttpReply): Promise<DownloadResult | undefined> {
    if (reply.status !== 206) return storeReply(reply, spec);
    const current = validatorsOf(reply.headers);
    // Another origin's Content-Range is mostly hidden, and then the length has to do.
    const range = reply.headers.get('Content-Range');
    const isTheRest = range
      ? range.startsWith(`bytes ${fromByte}-`) && range.endsWith(`/${lengthBytes}`)
      : Number(current.contentLength) === lengthBytes - fromByte;
    if (!isTheRest || !areSameVersion(partial.validators, { ...current, contentLength })) return undefined;

    if (storedBytes < lengthBytes) {
      assertFitsOnDisk(lengthBytes - storedBytes, reply.headers, store);
      await store.bodies.append(partial.key, reply.body);
    }
    if ((await sizeOf(partial, store)) < lengthBytes) throw new RequestError('the download broke off', true);
    return { outcome: 'new', partial };
  }

  return request(remote.url, { ...options, fromByte, conditions }, appendRest).catch((error) => {
    if (error instanceof RequestError && error.status === 416) return undefined;
    throw error;
  });
}

/** The browser's quota is never asked, since Chromium's is made up. Without the disk's figure, the write decides. */
function assertFitsOnDisk(neededBytes: number, headers: Headers, { isDurable }: Store): void {
  const disk = isDurable && neededBytes < Infinity ? diskOf(headers) : undefined;
  const freeBytes = Math.max(0, (disk?.freeBytes ?? Infinity) - RESERVE_BYTES);
  if (neededBytes > freeBytes) throw new NoRoomError(neededBytes, freeBytes);
}

async function sizeOf(partial: PartialDownload | undefined, store: Store): Promise<number> {
  return (partial && (await store.bodies.read(partial.key))?.size) ?? 0;
}

function megabytes(bytes: number): string {
  return `${Number((bytes / 1e6).toFixed(bytes < 1e7 ? 2 : 0))} MB`;
}
