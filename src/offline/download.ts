import { PROBE_VERSION, probe } from '../probe/probe.ts';
import type { Caching } from '../smil/caching.ts';
import type { Refresh } from '../smil/refresh.ts';
import type { SourceUse } from '../smil/sources.ts';
import { fingerprintOf } from './compare.ts';
import type { Draft, Drafts } from './drafts.ts';
import { type FailedFile, isSamePlace, type StoredFile } from './release.ts';
import type { Patience, RequestOptions } from './request.ts';
import type { Known, Resource } from './resource.ts';
import { StorageError, type Store } from './store.ts';
import { transfer } from './transfer.ts';
import { askAbout } from './vendor-checks.ts';
import { complaintAbout } from './verify.ts';

const MIB = 1024 * 1024;

// A live stream looks just like a slow file of unstated length. So the release goes ahead without it after a short
// while, and it gets one long try behind that release.
const SHORT_PATIENCE: Patience = { ms: 15_000, bytes: 256 * MIB, isFinal: false };
const LONG_PATIENCE: Patience = { ms: 600_000, bytes: 2048 * MIB, isFinal: true };
/** What is probably a web page does not hold up the rest for longer. */
const PAGE_PATIENCE_MS = 2000;

const PAGE: FailedFile = { failure: 'unneeded', reason: 'it is a web page' };
const PARTIAL: FailedFile = { failure: 'unneeded', reason: 'only a part of it is to be prefetched' };

/** One file as a playlist wants it. */
export interface Need {
  readonly use: SourceUse;
  readonly caching: Caching;
  readonly refresh: Refresh;
}

export interface FileOrder extends Need {
  readonly resource: Resource;
  readonly store: Store;
  readonly drafts: Drafts;
  /** The copy that is stored already. */
  readonly held: StoredFile | undefined;
  /** The held copy would not play, so its bytes are compared with the server's. */
  readonly isSuspect: boolean;
  /** How many tries in a row have failed. */
  readonly failures: number;
  /** Its playlist is playing without it. */
  readonly isOverdue: boolean;
}

/**
 * Brings one file into the store, unless the copy there is still right. Undefined if the server has nothing that it
 * did not have last time. Rejects with a `RequestError` or a `StorageError`.
 */
export async function downloadFile(
  order: FileOrder,
  options: RequestOptions,
): Promise<StoredFile | FailedFile | undefined> {
  const { use, caching, refresh, resource, store, drafts, held, isSuspect, isOverdue } = order;
  const check = { ...options, timeoutMs: refresh.timeoutMs };
  const { withheld, mark, isForced } = await askAbout(resource.url, caching, refresh, check);
  if (withheld) return { failure: 'withheld', reason: withheld };
  const isMarkedAnew = mark !== undefined && mark !== held?.mark;
  if (held && mark !== undefined && !isMarkedAnew && !isForced && !isSuspect) return undefined;
  if (held && (isMarkedAnew || isSuspect || caching.isAlwaysChecked)) resource.wake();

  const mayBePage = use.kind === 'page';
  const isHurried = mayBePage && !held && order.failures === 0;
  const { portion } = caching;
  const transferred = await transfer(
    {
      resource,
      store,
      drafts,
      held,
      isForced: isForced || isMarkedAnew || isSuspect,
      portion:
        use.kind === 'prefetch' && portion && !('fraction' in portion && portion.fraction === 1) ? portion : undefined,
      skipsPages: mayBePage,
    },
    {
      ...options,
      timeoutMs: held ? refresh.timeoutMs : isHurried ? PAGE_PATIENCE_MS : undefined,
      patience: held || isOverdue ? LONG_PATIENCE : SHORT_PATIENCE,
    },
  );

  switch (transferred.outcome) {
    case 'unchanged':
      return undefined;
    case 'page':
      return PAGE;
    case 'partial':
      return PARTIAL;
    case 'same':
      if (held) resource.restAfterComparing(held.sizeBytes, transferred.known.validators);
      return held && { ...held, ...versionOf(transferred.known, resource.url), mark };
    case 'new':
      return accept(transferred.draft, mark, order);
  }
}

async function accept(draft: Draft, mark: string | undefined, order: FileOrder): Promise<StoredFile | FailedFile> {
  const { use, resource, store, drafts, held, failures } = order;
  const blob = await store.bodies.read(draft.key);
  if (!blob) throw new StorageError('a file vanished as soon as it was stored');
  const facts = await probe(blob, draft.contentType);
  const heldBlob = held && (await store.bodies.read(held.key));
  const complaint = await complaintAbout({ use, blob, facts, held: heldBlob });

  // A live manifest differs each time, and is read from its server when it plays.
  const isLive = facts.kind === 'stream' && held?.facts.kind === 'stream';
  const isPage = use.kind === 'page' && facts.mimeType === undefined;
  if (complaint || isLive || isPage) {
    await drafts.discard(resource.url);
    resource.rest(blob.size * 2 ** failures, draft.validators);
    return isLive ? held : complaint ? { failure: 'not-media', reason: complaint } : PAGE;
  }

  const fingerprint = await fingerprintOf(blob);
  drafts.adopt(resource.url);
  const version = versionOf(draft, resource.url);
  return { key: draft.key, sizeBytes: blob.size, ...version, facts, probeEdition: PROBE_VERSION, fingerprint, mark };
}

function versionOf({ validators, url }: Known, askedUrl: string): Pick<StoredFile, 'validators' | 'finalUrl'> {
  return { validators, finalUrl: isSamePlace(url, askedUrl) ? undefined : url };
}

/** The file with its facts brought up to date, or undefined if its body is not as it was stored. */
export async function audit(file: StoredFile, store: Store): Promise<StoredFile | undefined> {
  const blob = await store.bodies.read(file.key);
  const fingerprint = blob?.size === file.sizeBytes ? await fingerprintOf(blob).catch(() => undefined) : undefined;
  if (!blob || fingerprint === undefined || fingerprint !== (file.fingerprint ?? fingerprint)) return undefined;
  if (file.probeEdition === PROBE_VERSION) return file;
  // Whatever type its server once gave it is in its facts.
  return { ...file, fingerprint, facts: await probe(blob, file.facts.mimeType), probeEdition: PROBE_VERSION };
}
