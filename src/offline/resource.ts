import { isSamePlace, type Validators } from './release.ts';
import { type Reply, RequestError, type RequestOptions, request, STALL_MS, TimeoutError } from './request.ts';
import { areSameVersion, canTell, conditionsOf, contradict, NO_VALIDATORS, validatorsOf } from './validators.ts';

const CHECK_TIMEOUT_MS = 10_000;
/** A body this small is read whenever it comes, whatever its validators say. */
const SMALL_BYTES = 256 * 1024;
/** What it may cost, on average, to fetch one file again and again just to see whether it has changed. */
const WASTE_BYTES_PER_MS = 100;
const LONGEST_REST_MS = 86_400_000;

/** The version that is held already. */
export interface Known {
  readonly validators: Validators;
  /** After redirects. */
  readonly url: string;
}

/** One URL that is asked again and again, in the cheapest way that its server allows. */
export class Resource {
  readonly url: string;
  #refusesHead = false;
  /** Only `If-Modified-Since` vouched for the last check, and that overlooks an older file put in a newer one's place. */
  #isInDoubt = false;
  #hasTimedOut = false;
  #rest: { readonly validators: Validators; readonly untilMs: number } | undefined;

  constructor(url: string) {
    this.url = url;
  }

  /** Hands the reply to `consume`, unless the server has nothing new. Rejects with a `RequestError`. */
  async fetchIfChanged<T>(
    known: Known | undefined,
    options: RequestOptions,
    consume: (reply: Reply) => Promise<T>,
  ): Promise<T | undefined> {
    // A dead server should not hold up the next check for long, yet a slow one must get its chance.
    const timeoutMs = options.timeoutMs ?? (this.#hasTimedOut ? STALL_MS : CHECK_TIMEOUT_MS);
    this.#hasTimedOut = false;
    try {
      const check = { ...options, timeoutMs };
      if (await this.#staysAtRest(check)) return undefined;
      return await (known ? this.#revalidate(known, check, consume) : request(this.url, options, consume));
    } catch (error) {
      this.#hasTimedOut = error instanceof TimeoutError;
      throw error;
    }
  }

  /**
   * This many bytes were fetched for nothing. For a while in proportion, only `HEAD` is sent, and only a reply that
   * contradicts these validators is followed up.
   */
  rest(wastedBytes: number, validators: Validators): void {
    const untilMs = performance.now() + Math.min(wastedBytes / WASTE_BYTES_PER_MS, LONGEST_REST_MS);
    this.#rest = wastedBytes > SMALL_BYTES ? { validators, untilMs } : undefined;
  }

  /** The same for a body that was found unchanged, whose validators are evidently worth nothing. */
  restAfterComparing(sizeBytes: number, { contentLength }: Validators): void {
    this.rest(sizeBytes, { ...NO_VALIDATORS, contentLength });
  }

  wake(): void {
    this.#rest = undefined;
  }

  async #staysAtRest(options: RequestOptions): Promise<boolean> {
    const rest = this.#rest;
    if (rest && performance.now() < rest.untilMs) {
      const now = await this.#head(options);
      if (!now || !contradict(now.validators, rest.validators)) return true;
    }
    this.#rest = undefined;
    return false;
  }

  async #revalidate<T>(known: Known, options: RequestOptions, consume: (reply: Reply) => Promise<T>) {
    const { validators } = known;
    const isSame = (now: Known) => areSameVersion(validators, now.validators) && isSamePlace(known.url, now.url);

    if (canTell(validators) && (this.#isInDoubt || !options.client.takesConditions(this.url))) {
      const now = await this.#head(options);
      this.#isInDoubt = false;
      if (now && isSame(now)) return undefined;
      if (now) return request(this.url, options, consume);
    }

    const check = { ...options, isCheck: true, conditions: conditionsOf(validators) };
    const outcome = await request(this.url, check, async (reply) => {
      const now = { validators: validatorsOf(reply.headers), url: reply.url };
      if (reply.status === 304) {
        this.#isInDoubt = validators.etag === null;
        const isBelied = contradict({ ...now.validators, contentLength: null }, validators);
        return isBelied || !isSamePlace(known.url, now.url) ? 'in doubt' : 'same';
      }
      if (!isSame(now)) return { value: await consume(reply) };
      // This server ignores conditions.
      this.#isInDoubt = true;
      return Number(now.validators.contentLength) > SMALL_BYTES ? 'same' : { value: await consume(reply) };
    });
    if (outcome === 'in doubt') return request(this.url, options, consume);
    return outcome === 'same' ? undefined : outcome.value;
  }

  /** Undefined where the server does not answer `HEAD` as it does `GET`. */
  async #head(options: RequestOptions): Promise<Known | undefined> {
    if (this.#refusesHead) return undefined;
    try {
      return await request(this.url, { ...options, method: 'HEAD' }, async ({ headers, url }) => ({
        validators: validatorsOf(headers),
        url,
      }));
    } catch (error) {
      if (!(error instanceof RequestError) || error instanceof TimeoutError) throw error;
      this.#refusesHead = error.status === 405 || error.status === 501;
      // Across origins, a refusal that lacks CORS headers has no status.
      if (error.status !== undefined && error.isTransient && !this.#refusesHead) throw error;
      return undefined;
    }
  }
}
