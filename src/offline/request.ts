import { type Clock, sleep } from '../shared/clock.ts';
import type { HttpClient, HttpRequest } from './http-client.ts';
import { finalUrlOf, relayErrorOf } from './route.ts';

/** A download may take any time in all, but fails after this long without a byte. */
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

export class RequestTimeoutError extends RequestError {
  constructor() {
    super('the server stopped answering', true);
  }
}

export class EndlessBodyError extends RequestError {
  constructor(isTransient: boolean) {
    super('it does not end, and is not marked as a live stream', isTransient);
  }
}

/** How long a body without a `Content-Length` may go on before it is taken to be endless. */
export interface UnknownLengthLimit {
  readonly ms: number;
  readonly bytes: number;
  /** Exceeding the limit is a permanent failure, rather than one worth another try. */
  readonly isFinal: boolean;
}

export interface RequestOptions extends Partial<HttpRequest> {
  readonly client: HttpClient;
  readonly clock: Clock;
  readonly signal: AbortSignal;
  /** How long to wait for the response's headers. */
  readonly timeoutMs?: number | undefined;
  readonly unknownLengthLimit?: UnknownLengthLimit | undefined;
  readonly bitsPerSecond?: number | undefined;
  /** Told how much of the file has come, where its length is known. */
  readonly onProgress?: ((fraction: number) => void) | undefined;
  /** Sees every answer of the server, good or bad. */
  readonly onHeaders?: ((headers: Headers) => void) | undefined;
}

export type Body = ReadableStream<Uint8Array<ArrayBuffer>>;

export interface HttpReply {
  /** After redirects. */
  readonly url: string;
  /** A success, or 304. */
  readonly status: number;
  readonly headers: Headers;
  readonly body: Body;
}

/**
 * Fetches a URL, bypassing the HTTP cache, and hands a successful reply to `consume`. Whatever goes wrong on the network,
 * before or during the body, is a `RequestError`.
 */
export async function request<T>(
  url: string,
  options: RequestOptions,
  consume: (reply: HttpReply) => Promise<T>,
): Promise<T> {
  const { client, clock, signal, timeoutMs = STALL_MS } = options;
  // `AbortSignal.any` would leak a little for each request, on a signal that may live for a year.
  const exchange = new AbortController();
  const abort = () => exchange.abort();
  let failure: RequestError | undefined;

  async function fromNetwork<R>(step: Promise<R>, reason: string, withinMs: number): Promise<R> {
    const cancelTimeout = clock.after(withinMs, abort);
    try {
      return await step;
    } catch {
      failure = exchange.signal.aborted ? new RequestTimeoutError() : new RequestError(reason, true);
      throw failure;
    } finally {
      cancelTimeout();
    }
  }

  signal.throwIfAborted();
  signal.addEventListener('abort', abort);
  try {
    const { method = 'GET', isRevalidation = false, conditions, fromByte } = options;
    const pending = client.fetch(url, { method, isRevalidation, conditions, fromByte, signal: exchange.signal });
    const response = await fromNetwork(pending, unreachableReason(client.isCrossOrigin(url)), timeoutMs);
    const { status, headers } = response;
    const relayError = relayErrorOf(response);
    if (relayError) throw new RequestError(relayError, true);
    options.onHeaders?.(headers);
    if (!response.ok && !(status === 304 && isRevalidation)) {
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
    // `consume` may wrap a network failure in an error of its own, such as a `StorageError`. The cause is wanted.
    throw failure ?? error;
  } finally {
    signal.removeEventListener('abort', abort);
    abort();
  }
}

/** Returns a function to call for each chunk. It reports progress, limits the bandwidth and detects an endless body. */
function meterOf({ status, headers }: Response, options: RequestOptions) {
  const { clock, fromByte = 0, onProgress, unknownLengthLimit, bitsPerSecond } = options;
  const lengthBytes = Number(headers.get('Content-Length'));
  const skippedBytes = status === 206 ? fromByte : 0;
  const startedMs = clock.monotonicMs();
  let receivedBytes = 0;
  let pausedMs = 0;

  return async (moreBytes: number, signal: AbortSignal): Promise<RequestError | undefined> => {
    receivedBytes += moreBytes;
    const elapsedMs = clock.monotonicMs() - startedMs;
    if (lengthBytes > 0) {
      onProgress?.(Math.min(1, (skippedBytes + receivedBytes) / (skippedBytes + lengthBytes)));
    } else if (
      unknownLengthLimit &&
      (receivedBytes > unknownLengthLimit.bytes || elapsedMs - pausedMs > unknownLengthLimit.ms)
    ) {
      return new EndlessBodyError(!unknownLengthLimit.isFinal);
    }
    const aheadMs = bitsPerSecond ? (receivedBytes * 8000) / bitsPerSecond - elapsedMs : 0;
    if (aheadMs > 0) {
      pausedMs += aheadMs;
      await sleep(clock, aheadMs, signal);
    }
    return undefined;
  };
}

/** A page is not told why a fetch failed, so name what may be the cause. */
function unreachableReason(isCrossOrigin: boolean): string {
  const cause = 'the server cannot be reached or redirects without end';
  return isCrossOrigin ? `${cause}, or does not allow this page (CORS)` : cause;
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
