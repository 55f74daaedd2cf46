import type { Validators } from './release.ts';
import {
  type HttpReply,
  RequestError,
  type RequestOptions,
  RequestTimeoutError,
  request,
  STALL_MS,
} from './request.ts';
import { areSameWithoutQuery } from './route.ts';
import { areSameVersion, conditionsOf, contradict, identifyVersion, validatorsOf } from './validators.ts';

const CHECK_TIMEOUT_MS = 10_000;
/** A body this small is cheap enough to read whenever the server sends it, whatever its validators say. */
export const SMALL_BODY_BYTES = 256 * 1024;

/** One version of a file, as its server describes it. */
export interface RemoteVersion {
  readonly validators: Validators;
  /** After redirects. */
  readonly url: string;
}

type ReplyConsumer<T> = (reply: HttpReply) => Promise<T>;

/** A file on a server. It learns the cheapest way in which that server can be asked whether the file has changed. */
export class RemoteFile {
  readonly url: string;
  #refusesHead = false;
  /**
   * Set when the last conditional request was not to be trusted: the server ignored the condition, or only
   * `If-Modified-Since` was sent, which overlooks an older file put in a newer one's place.
   */
  #needsHeadNext = false;
  #hasTimedOut = false;

  constructor(url: string) {
    this.url = url;
  }

  /** Hands the reply to `consume`, unless the server still has the `known` version. Rejects with a `RequestError`. */
  fetchIfChanged<T>(
    known: RemoteVersion | undefined,
    options: RequestOptions,
    consume: ReplyConsumer<T>,
  ): Promise<T | undefined> {
    return this.#withCheckTimeout(options, (check) =>
      known ? this.#revalidate(known, check, consume) : request(this.url, options, consume),
    );
  }

  /** The version that `HEAD` gives. Undefined where the server does not answer `HEAD` as it does `GET`. */
  head(options: RequestOptions): Promise<RemoteVersion | undefined> {
    return this.#withCheckTimeout(options, (check) => this.#head(check));
  }

  /** A short timeout keeps a dead server from holding up other checks. After one, a slow server gets a longer one. */
  async #withCheckTimeout<T>(options: RequestOptions, work: (options: RequestOptions) => Promise<T>): Promise<T> {
    const timeoutMs = options.timeoutMs ?? (this.#hasTimedOut ? STALL_MS : CHECK_TIMEOUT_MS);
    this.#hasTimedOut = false;
    try {
      return await work({ ...options, timeoutMs });
    } catch (error) {
      this.#hasTimedOut = error instanceof RequestTimeoutError;
      throw error;
    }
  }

  async #revalidate<T>(known: RemoteVersion, options: RequestOptions, consume: ReplyConsumer<T>) {
    const { validators } = known;
    const isKnown = (current: RemoteVersion) =>
      areSameVersion(validators, current.validators) && areSameWithoutQuery(known.url, current.url);

    if (identifyVersion(validators) && (this.#needsHeadNext || !options.client.acceptsConditions(this.url))) {
      const current = await this.#head(options);
      this.#needsHeadNext = false;
      if (current) return isKnown(current) ? undefined : request(this.url, options, consume);
    }

    const conditional = { ...options, isRevalidation: true, conditions: conditionsOf(validators) };
    const outcome = await request(this.url, conditional, async (reply) => {
      const current = versionOf(reply);
      if (reply.status === 304) {
        this.#needsHeadNext = validators.etag === null;
        const isContradicted = contradict({ ...current.validators, contentLength: null }, validators);
        return isContradicted || !areSameWithoutQuery(known.url, current.url) ? 'doubtful' : 'same';
      }
      if (!isKnown(current)) return { value: await consume(reply) };
      // This server ignores conditions.
      this.#needsHeadNext = true;
      return Number(current.validators.contentLength) > SMALL_BODY_BYTES ? 'same' : { value: await consume(reply) };
    });
    if (outcome === 'doubtful') return request(this.url, options, consume);
    return outcome === 'same' ? undefined : outcome.value;
  }

  async #head(options: RequestOptions): Promise<RemoteVersion | undefined> {
    if (this.#refusesHead) return undefined;
    try {
      return await request(this.url, { ...options, method: 'HEAD' }, async (reply) => versionOf(reply));
    } catch (error) {
      if (!(error instanceof RequestError) || error instanceof RequestTimeoutError) throw error;
      this.#refusesHead = error.status === 405 || error.status === 501;
      // Across origins, a refusal that lacks CORS headers has no status.
      if (error.status !== undefined && error.isTransient && !this.#refusesHead) throw error;
      return undefined;
    }
  }
}

function versionOf({ headers, url }: HttpReply): RemoteVersion {
  return { validators: validatorsOf(headers), url };
}
