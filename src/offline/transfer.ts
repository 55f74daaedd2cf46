// One file's bytes, from the server into the store.

import type { Amount } from '../smil/caching.ts';
import { unlessSame } from './compare.ts';
import { type Draft, type Drafts, isResumable } from './drafts.ts';
import { pause } from './pause.ts';
import type { StoredFile } from './release.ts';
import { firstBytes, type Reply, RequestError, type RequestOptions, request } from './request.ts';
import type { Known, Resource } from './resource.ts';
import { StorageFullError, type Store } from './store.ts';
import { areSameVersion, validatorsOf } from './validators.ts';

/** Left free for the release's record, and for the player itself. */
const RESERVE_BYTES = 256 * 1024;
/** Asking the browser for its free space takes longer than storing less than this. */
const MEASURED_FROM_BYTES = 64 * 1024;
/** The browser's count of its space lags behind a deletion. */
const ROOM_RETURNS_MS = 3000;

export interface TransferOrder {
  readonly resource: Resource;
  readonly store: Store;
  readonly drafts: Drafts;
  /** The copy that is stored already. */
  readonly held: StoredFile | undefined;
  /** The held copy's validators are not to be asked with. */
  readonly isForced: boolean;
  /** Only this much is wanted for now. */
  readonly portion: Amount | undefined;
  /** A reply that says that it is a web page is not wanted. */
  readonly skipsPages: boolean;
}

export type Transferred =
  | { readonly outcome: 'unchanged' | 'partial' | 'page' }
  /** The held copy's own bytes came, under these validators. */
  | { readonly outcome: 'same'; readonly known: Known }
  | { readonly outcome: 'new'; readonly draft: Draft };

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
 * Goes on from where a download broke off, for as long as each try gets further. Rejects with a `RequestError` or a
 * `StorageError`, and then leaves a draft if that is of any use.
 */
export async function transfer(order: TransferOrder, options: RequestOptions): Promise<Transferred> {
  const { resource, store, drafts } = order;
  const { url } = resource;
  let storedBytes = await sizeOf(drafts.get(url), store);
  let isRoomComing = false;

  for (;;) {
    try {
      const draft = drafts.get(url);
      const resumed = draft && storedBytes > 0 && (await resume(draft, storedBytes, order, options));
      return resumed || (await begin(order, options));
    } catch (error) {
      const draft = drafts.get(url);
      const isBreak = error instanceof RequestError && error.isTransient;
      if (!draft || !isResumable(draft) || !(isBreak || options.signal.aborted)) await drafts.discard(url);

      if (error instanceof StorageFullError && !(error instanceof NoRoomError)) {
        // Browsers overstate their free space.
        if (await store.evictAbandoned()) isRoomComing = true;
        else if (!isRoomComing) throw new NoRoomError(Number(draft?.validators.contentLength) || undefined);
        else {
          isRoomComing = false;
          await pause(ROOM_RETURNS_MS, options.signal);
        }
        storedBytes = 0;
      } else {
        const reachedBytes = isBreak ? await sizeOf(drafts.get(url), store) : 0;
        if (reachedBytes <= storedBytes) throw error;
        storedBytes = reachedBytes;
      }
    }
  }
}

async function begin(order: TransferOrder, options: RequestOptions): Promise<Transferred> {
  const { resource, drafts, held, isForced } = order;
  await drafts.discard(resource.url);
  const known = held && !isForced ? { validators: held.validators, url: held.finalUrl ?? resource.url } : undefined;
  return (await resource.fetchIfChanged(known, options, (reply) => take(reply, order))) ?? { outcome: 'unchanged' };
}

async function take({ url, headers, body }: Reply, order: TransferOrder): Promise<Transferred> {
  const { resource, store, drafts, held, portion } = order;
  const validators = validatorsOf(headers);
  const contentType = headers.get('Content-Type') ?? '';
  if (order.skipsPages && /html/i.test(contentType)) return { outcome: 'page' };

  const copy = held && (await store.bodies.read(held.key));
  const news = copy ? await unlessSame(body, copy) : body;
  if (!news) return { outcome: 'same', known: { validators, url } };

  const lengthBytes = Number(validators.contentLength) || Infinity;
  const wantedBytes = !portion || held ? Infinity : 'count' in portion ? portion.count : portion.fraction * lengthBytes;
  await drafts.discard(resource.url);
  await makeRoom(store, Math.min(lengthBytes, wantedBytes));
  const draft = await drafts.begin(resource.url, { url, validators, contentType });
  await store.bodies.append(draft.key, wantedBytes < lengthBytes ? firstBytes(news, wantedBytes) : news);
  const isPartial = wantedBytes < lengthBytes && (await sizeOf(draft, store)) >= wantedBytes;
  return isPartial ? { outcome: 'partial' } : { outcome: 'new', draft };
}

/** Undefined if it has to be begun again. */
async function resume(draft: Draft, storedBytes: number, order: TransferOrder, options: RequestOptions) {
  const { resource, store, portion } = order;
  const { etag, lastModified, contentLength } = draft.validators;
  const lengthBytes = Number(contentLength);
  if (!isResumable(draft) || storedBytes > lengthBytes) return undefined;
  if (portion && storedBytes < lengthBytes) return { outcome: 'partial' } as const;

  // Of a whole draft the last byte is asked for again, to learn whether it is still the server's version.
  const fromByte = Math.min(storedBytes, lengthBytes - 1);
  const version = etag && !etag.startsWith('W/') ? etag : lastModified;
  const conditions = version ? { 'If-Range': version } : undefined;

  async function goOn(reply: Reply): Promise<Transferred | undefined> {
    if (reply.status !== 206) return take(reply, order);
    const now = validatorsOf(reply.headers);
    // Another origin's Content-Range is mostly hidden, and then the length has to do.
    const range = reply.headers.get('Content-Range');
    const isTheRest = range
      ? range.startsWith(`bytes ${fromByte}-`) && range.endsWith(`/${lengthBytes}`)
      : Number(now.contentLength) === lengthBytes - fromByte;
    if (!isTheRest || !areSameVersion(draft.validators, { ...now, contentLength })) return undefined;

    if (storedBytes < lengthBytes) {
      await makeRoom(store, lengthBytes - storedBytes);
      await store.bodies.append(draft.key, reply.body);
    }
    if ((await sizeOf(draft, store)) < lengthBytes) throw new RequestError('the download broke off', true);
    return { outcome: 'new', draft };
  }

  return request(resource.url, { ...options, fromByte, conditions }, goOn).catch((error) => {
    if (error instanceof RequestError && error.status === 416) return undefined;
    throw error;
  });
}

async function makeRoom(store: Store, neededBytes: number): Promise<void> {
  if (neededBytes < MEASURED_FROM_BYTES || neededBytes === Infinity) return;
  for (;;) {
    const freeBytes = await store.freeBytes();
    if (freeBytes === undefined || neededBytes + RESERVE_BYTES <= freeBytes) return;
    if (!(await store.evictAbandoned())) throw new NoRoomError(neededBytes, Math.max(0, freeBytes - RESERVE_BYTES));
  }
}

async function sizeOf(draft: Draft | undefined, store: Store): Promise<number> {
  return (draft && (await store.bodies.read(draft.key))?.size) ?? 0;
}

function megabytes(bytes: number): string {
  return `${Number((bytes / 1e6).toFixed(bytes < 1e7 ? 2 : 0))} MB`;
}
