// Brings one file's bytes from the server into the store, resuming where it can.

import { sleep } from '../shared/clock.ts';
import type { PrefetchAmount } from '../smil/caching.ts';
import { bodyIfDifferent } from './compare-bytes.ts';
import { isResumable, type PartialDownload, type PartialDownloads } from './partial-downloads.ts';
import type { StoredFile } from './release.ts';
import type { RemoteFile, RemoteVersion } from './remote-file.ts';
import { firstBytes, type HttpReply, RequestError, type RequestOptions, request } from './request.ts';
import { StorageFullError, type Store } from './store.ts';
import { areSameVersion, validatorsOf } from './validators.ts';

/** Left free for the release's record, and for the player itself. */
const RESERVE_BYTES = 256 * 1024;
/** Asking the browser for its free space takes longer than storing less than this. */
const MEASURED_FROM_BYTES = 64 * 1024;
/** The browser's count of its space lags behind a deletion. */
const ROOM_RETURNS_MS = 3000;

export interface DownloadOrder {
  readonly remote: RemoteFile;
  readonly store: Store;
  readonly partials: PartialDownloads;
  /** The copy that is stored already. */
  readonly held: StoredFile | undefined;
  /** The request is unconditional, although a copy is held. */
  readonly isForced: boolean;
  /** Only this much is wanted for now. */
  readonly portion: PrefetchAmount | undefined;
  /** A reply that says that it is a web page is not wanted. */
  readonly skipsPages: boolean;
  /** Called when the file does not fit. Deletes something from the store, or resolves to false. */
  freeRoom(): Promise<boolean>;
}

export type DownloadResult =
  | { readonly outcome: 'unchanged' | 'partial' | 'page' }
  /** The server sent the same bytes as the held copy, under this version. */
  | { readonly outcome: 'same'; readonly version: RemoteVersion }
  | { readonly outcome: 'new'; readonly partial: PartialDownload };

/** A file does not fit, and no more room can be freed. */
export class NoRoomError extends StorageFullError {
  /** Undefined where the server does not state the length. */
  readonly neededBytes: number | undefined;

  constructor(neededBytes: number | undefined, freeBytes?: number) {
    const needs = neededBytes ? `its ${megabytes(neededBytes)} do not` : 'it does not';
    super(`${needs} fit in storage${freeBytes === undefined ? '' : `, where ${megabytes(freeBytes)} are free`}`);
    this.neededBytes = neededBytes;
  }
}

/**
 * Downloads a file, and resumes after a break for as long as each try gets further. Rejects with a `RequestError` or a
 * `StorageError`, and then keeps the partial download if it can be resumed later.
 */
export async function download(order: DownloadOrder, options: RequestOptions): Promise<DownloadResult> {
  const { remote, store, partials } = order;
  const { url } = remote;
  let storedBytes = await sizeOf(partials.get(url), store);
  let isRoomComing = false;

  for (;;) {
    try {
      const partial = partials.get(url);
      const resumed = partial && storedBytes > 0 && (await resume(partial, storedBytes, order, options));
      return resumed || (await begin(order, options));
    } catch (error) {
      const partial = partials.get(url);
      const isBreak = error instanceof RequestError && error.isTransient;
      if (!partial || !isResumable(partial) || !(isBreak || options.signal.aborted)) await partials.discard(url);

      if (error instanceof StorageFullError && !(error instanceof NoRoomError)) {
        // The write failed although there seemed to be room: browsers overstate their free space.
        if (await order.freeRoom()) isRoomComing = true;
        else if (!isRoomComing) throw new NoRoomError(Number(partial?.validators.contentLength) || undefined);
        else {
          isRoomComing = false;
          await sleep(options.clock, ROOM_RETURNS_MS, options.signal);
        }
        storedBytes = 0;
      } else {
        const reachedBytes = isBreak ? await sizeOf(partials.get(url), store) : 0;
        if (reachedBytes <= storedBytes) throw error;
        storedBytes = reachedBytes;
      }
    }
  }
}

async function begin(order: DownloadOrder, options: RequestOptions): Promise<DownloadResult> {
  const { remote, partials, held, isForced } = order;
  await partials.discard(remote.url);
  const known = held && !isForced ? { validators: held.validators, url: held.finalUrl ?? remote.url } : undefined;
  return (await remote.fetchIfChanged(known, options, (reply) => storeReply(reply, order))) ?? { outcome: 'unchanged' };
}

async function storeReply({ url, headers, body }: HttpReply, order: DownloadOrder): Promise<DownloadResult> {
  const { remote, store, partials, held, portion } = order;
  const validators = validatorsOf(headers);
  const contentType = headers.get('Content-Type') ?? '';
  if (order.skipsPages && /html/i.test(contentType)) return { outcome: 'page' };

  const copy = held && (await store.bodies.read(held.key));
  const freshBody = copy ? await bodyIfDifferent(body, copy) : body;
  if (!freshBody) return { outcome: 'same', version: { validators, url } };

  const lengthBytes = Number(validators.contentLength) || Infinity;
  const wantedBytes = !portion || held ? Infinity : 'count' in portion ? portion.count : portion.fraction * lengthBytes;
  await partials.discard(remote.url);
  await makeRoom(order, Math.min(lengthBytes, wantedBytes));
  const partial = await partials.begin(remote.url, { url, validators, contentType });
  await store.bodies.append(partial.key, wantedBytes < lengthBytes ? firstBytes(freshBody, wantedBytes) : freshBody);
  const isPartial = wantedBytes < lengthBytes && (await sizeOf(partial, store)) >= wantedBytes;
  return isPartial ? { outcome: 'partial' } : { outcome: 'new', partial };
}

/** Fetches the rest of a partial download. Returns undefined if the download has to start again. */
async function resume(partial: PartialDownload, storedBytes: number, order: DownloadOrder, options: RequestOptions) {
  const { remote, store, portion } = order;
  const { etag, lastModified, contentLength } = partial.validators;
  const lengthBytes = Number(contentLength);
  if (!isResumable(partial) || storedBytes > lengthBytes) return undefined;
  if (portion && storedBytes < lengthBytes) return { outcome: 'partial' } as const;

  // If every byte is stored, the last one is requested again, to learn whether the server still has this version.
  const fromByte = Math.min(storedBytes, lengthBytes - 1);
  const version = etag && !etag.startsWith('W/') ? etag : lastModified;
  const conditions = version ? { 'If-Range': version } : undefined;

  async function appendRest(reply: HttpReply): Promise<DownloadResult | undefined> {
    if (reply.status !== 206) return storeReply(reply, order);
    const now = validatorsOf(reply.headers);
    // Another origin's Content-Range is mostly hidden, and then the length has to do.
    const range = reply.headers.get('Content-Range');
    const isTheRest = range
      ? range.startsWith(`bytes ${fromByte}-`) && range.endsWith(`/${lengthBytes}`)
      : Number(now.contentLength) === lengthBytes - fromByte;
    if (!isTheRest || !areSameVersion(partial.validators, { ...now, contentLength })) return undefined;

    if (storedBytes < lengthBytes) {
      await makeRoom(order, lengthBytes - storedBytes);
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

async function makeRoom({ store, freeRoom }: DownloadOrder, neededBytes: number): Promise<void> {
  if (neededBytes < MEASURED_FROM_BYTES || neededBytes === Infinity) return;
  for (;;) {
    const freeBytes = await store.freeBytes();
    if (freeBytes === undefined || neededBytes + RESERVE_BYTES <= freeBytes) return;
    if (!(await freeRoom())) throw new NoRoomError(neededBytes, Math.max(0, freeBytes - RESERVE_BYTES));
  }
}

async function sizeOf(partial: PartialDownload | undefined, store: Store): Promise<number> {
  return (partial && (await store.bodies.read(partial.key))?.size) ?? 0;
}

function megabytes(bytes: number): string {
  return `${Number((bytes / 1e6).toFixed(bytes < 1e7 ? 2 : 0))} MB`;
}
