import { type FileFacts, probe } from '../probe/probe.ts';
import { areEqual, type FailedFile, type Playlist, type StoredFile, type Validators } from './release.ts';
import { type Patience, RequestError, type RequestOptions, request } from './request.ts';
import { StorageError, type Store } from './store.ts';

const FETCHABLE = /^(https?|data|blob):/;
const MIB = 1024 * 1024;
const COMPARED_AT_ONCE_BYTES = MIB;

// A live stream looks just like a slow file of unstated length. So the release goes ahead without it after a short
// while, and it gets one long try behind that release.
const SHORT_PATIENCE: Patience = { ms: 15_000, bytes: 256 * MIB, isFinal: false };
const LONG_PATIENCE: Patience = { ms: 600_000, bytes: 2048 * MIB, isFinal: true };
const PLAYLIST_PATIENCE: Patience = { ms: 120_000, bytes: 64 * MIB, isFinal: false };

/** Rejects with a `RequestError`. */
export function downloadPlaylist(url: string, signal: AbortSignal): Promise<Playlist> {
  return request(url, { signal, patience: PLAYLIST_PATIENCE }, async (reply) => ({
    url: reply.url,
    bytes: new Uint8Array(await new Response(reply.body).arrayBuffer()),
  }));
}

export interface FileOrder {
  readonly url: string;
  /** It must be an image, a video or a sound. This is what catches a login page sent with status 200. */
  readonly isMedia: boolean;
  /** The copy that is stored already. */
  readonly held: StoredFile | undefined;
  /** Its playlist is playing without it. */
  readonly isOverdue: boolean;
}

/**
 * Brings one file into the store, unless the copy there is still right. A good copy is never given up for a failure.
 * Rejects only if the store fails or the signal aborts.
 */
export async function downloadFile(
  { url, isMedia, held, isOverdue }: FileOrder,
  store: Store,
  options: RequestOptions,
): Promise<StoredFile | FailedFile> {
  if (!URL.canParse(url)) return { failure: 'missing', reason: 'it is not a usable address' };
  if (!FETCHABLE.test(url)) return { failure: 'missing', reason: `a page cannot fetch ${new URL(url).protocol} URLs` };
  try {
    if (held && (await isUnchanged(url, held.validators, options.signal))) return held;

    const patience = held || isOverdue ? LONG_PATIENCE : SHORT_PATIENCE;
    const { key, validators, finalUrl } = await request(
      url,
      { ...options, patience },
      async ({ body, headers, url: to }) => ({
        finalUrl: to === url ? undefined : to,
        key: await store.add(body),
        validators: validatorsOf(headers),
      }),
    );
    const blob = await store.read(key);
    if (!blob) throw new StorageError('a file vanished as soon as it was stored');
    if (held && (await haveSameBytes(blob, await store.read(held.key)))) return { ...held, validators };

    const facts = await probe(blob);
    if (!isMedia || isPlayable(facts)) return { key, sizeBytes: blob.size, validators, facts, finalUrl };
    return held ?? { failure: 'not-media', reason: 'it is not an image, a video or a sound in a known format' };
  } catch (error) {
    if (!(error instanceof RequestError)) throw error;
    return held ?? { failure: error.isTransient ? 'unreachable' : 'missing', reason: error.message };
  }
}

function isPlayable({ kind }: FileFacts): boolean {
  return kind === 'image' || kind === 'video' || kind === 'audio' || kind === 'archive';
}

/** By `HEAD`, since a conditional request to another origin needs a preflight that few servers answer. */
async function isUnchanged(url: string, held: Validators, signal: AbortSignal): Promise<boolean> {
  if (held.etag === null && held.lastModified === null) return false;
  const now = await request(url, { signal, method: 'HEAD' }, async ({ headers }) => validatorsOf(headers)).catch(
    () => undefined,
  );
  return now?.etag === held.etag && now.lastModified === held.lastModified && now.contentLength === held.contentLength;
}

function validatorsOf(headers: Headers): Validators {
  return {
    etag: headers.get('ETag'),
    lastModified: headers.get('Last-Modified'),
    contentLength: headers.get('Content-Length'),
  };
}

async function haveSameBytes(a: Blob, b: Blob | undefined): Promise<boolean> {
  if (a.size !== b?.size) return false;
  for (let start = 0; start < a.size; start += COMPARED_AT_ONCE_BYTES) {
    const partOf = async (blob: Blob) =>
      new Uint8Array(await blob.slice(start, start + COMPARED_AT_ONCE_BYTES).arrayBuffer());
    if (!areEqual(await partOf(a), await partOf(b))) return false;
  }
  return true;
}
