import type { Ask, HttpClient } from './client.ts';
import { pause } from './pause.ts';
import { finalUrlOf, relayErrorOf } from './route.ts';

/** A download may take as long as it likes, but not this long without a byte. */
export const STALL_MS = 30_000;

/** The server could not be asked, or did not give the file. */
export class RequestError extends Error {
  /** Asking again later may well succeed. */
  readonly isTransient: boolean;
  /** Undefined where it was not the server's own answer. */
  readonly status: number | undefined;

  constructor(message: string, isTransient: boolean, status?: number) {
    super(message);
    this.isTransient = isTransient;
    this.status = status;
  }
}

export class TimeoutError extends RequestError {
  constructor() {
    super('the server stopped answering', true);
  }
}

export class EndlessError extends RequestError {
  constructor(isTransient: boolean) {
    super('it does not end, and is not marked as a live stream', isTransient);
  }
}

/** How long a body that does not state its length may go on. */
export interface Patience {
  readonly ms: number;
  readonly bytes: number;
  /** Running out of it is no reason to try again. */
  readonly isFinal: boolean;
}

export interface RequestOptions extends Partial<Ask> {
  readonly client: HttpClient;
  readonly signal: AbortSignal;
  /** For the answer to begin. */
  readonly timeoutMs?: number | undefined;
  readonly patience?: Patience | undefined;
  readonly bitsPerSecond?: number | undefined;
  /** Told how much of the file has come, where its length is known. */
  readonly onProgress?: ((fraction: number) => void) | undefined;
  /** Sees every answer of the server, good or bad. */
  readonly onHeaders?: ((headers: Headers) => void) | undefined;
}

export type Body = ReadableStream<Uint8Array<ArrayBuffer>>;

export interface Reply {
  /** After redirects. */
  readonly url: string;
  /** A success, or 304. */
  readonly status: number;
  readonly headers: Headers;
  readonly body: Body;
}

/**
 * Fetches past the HTTP cache, and hands a successful reply to `consume`. Whatever goes wrong on the network, before
 * or during the body, is a `RequestError`.
 */
export async function request<T>(
  url: string,
  options: RequestOptions,
  consume: (reply: Reply) => Promise<T>,
): Promise<T> {
  const { client, signal, timeoutMs = STALL_MS } = options;
  // Not `AbortSignal.any`: on a signal that lives for a year, every one of those leaves something behind.
  const exchange = new AbortController();
  const abort = () => exchange.abort();
  let failure: RequestError | undefined;

  async function fromNetwork<R>(step: Promise<R>, reason: string, withinMs: number): Promise<R> {
    const timer = setTimeout(abort, withinMs);
    try {
      return await step;
    } catch {
      failure = exchange.signal.aborted ? new TimeoutError() : new RequestError(reason, true);
      throw failure;
    } finally {
      clearTimeout(timer);
    }
  }

  signal.throwIfAborted();
  signal.addEventListener('abort', abort);
  try {
    const { method = 'GET', isCheck = false, conditions, fromByte } = options;
    const asking = client.fetch(url, { method, isCheck, conditions, fromByte, signal: exchange.signal });
    const response = await fromNetwork(asking, unreachableReason(client.isForeign(url)), timeoutMs);
    const { status, headers } = response;
    const relayError = relayErrorOf(response);
    if (relayError) throw new RequestError(relayError, true);
    options.onHeaders?.(headers);
    if (!response.ok && !(status === 304 && isCheck)) {
      const isTransient = status >= 500 || status === 408 || status === 429;
      throw new RequestError(`the server answered ${status}`, isTransient, status);
    }

    const reader = response.body?.getReader();
    const meter = meterOf(response, options);
    const body: Body = new ReadableStream(
      {
        async pull(stream) {
          const chunk = reader && (await fromNetwork(reader.read(), 'the download broke off', STALL_MS)).value;
          if (!chunk) return stream.close();
          stream.enqueue(chunk);
          failure = await meter(chunk.length, exchange.signal);
          if (failure) throw failure;
        },
      },
      { highWaterMark: 0 },
    );
    return await consume({ url: finalUrlOf(response, url), status, headers, body });
  } catch (error) {
    signal.throwIfAborted();
    // Whoever reads a broken body reports it in words of their own, such as a failure of storage.
    throw failure ?? error;
  } finally {
    signal.removeEventListener('abort', abort);
    abort();
  }
}

/** Counts a body's bytes: tells of its progress, holds it to its bandwidth, and notices that it will never end. */
function meterOf({ status, headers }: Response, { fromByte = 0, onProgress, patience, bitsPerSecond }: RequestOptions) {
  const lengthBytes = Number(headers.get('Content-Length'));
  const skippedBytes = status === 206 ? fromByte : 0;
  const startedMs = performance.now();
  let receivedBytes = 0;
  let pausedMs = 0;

  return async (moreBytes: number, signal: AbortSignal): Promise<RequestError | undefined> => {
    receivedBytes += moreBytes;
    const elapsedMs = performance.now() - startedMs;
    if (lengthBytes > 0) {
      onProgress?.(Math.min(1, (skippedBytes + receivedBytes) / (skippedBytes + lengthBytes)));
    } else if (patience && (receivedBytes > patience.bytes || elapsedMs - pausedMs > patience.ms)) {
      return new EndlessError(!patience.isFinal);
    }
    const aheadMs = bitsPerSecond ? (receivedBytes * 8000) / bitsPerSecond - elapsedMs : 0;
    if (aheadMs > 0) {
      pausedMs += aheadMs;
      await pause(aheadMs, signal);
    }
    return undefined;
  };
}

/** A page is not told why a fetch failed, so name what may be the cause. */
function unreachableReason(isForeign: boolean): string {
  const cause = 'the server cannot be reached or redirects without end';
  return isForeign ? `${cause}, or does not allow this page (CORS)` : cause;
}

export function firstBytes(body: Body, count: number): Body {
  const reader = body.getReader();
  let leftBytes = Math.ceil(count);
  return new ReadableStream({
    async pull(stream) {
      const chunk = leftBytes > 0 && (await reader.read()).value;
      if (!chunk) return stream.close();
      stream.enqueue(chunk.subarray(0, leftBytes));
      leftBytes -= chunk.length;
    },
  });
}
