import { CookieJar, MemoryCookieStore } from 'tough-cookie';

/** A browser's limits for one site. Without them, a server that gives each cookie a new name would fill the memory. */
const MAX_COOKIES = 180;
const MAX_COOKIE_BYTES = 4096;

/** One screen's cookies, in memory. They are taken and sent by a browser's rules of domain, path, expiry and HTTPS. */
export class Cookies {
  readonly #store = new MemoryCookieStore();
  readonly #jar = new CookieJar(this.#store, { looseMode: true });

  /** The `Cookie` header of a request for this URL, if it has one. */
  async headersFor(url: string): Promise<{ cookie?: string }> {
    const cookie = await this.#jar.getCookieString(url);
    return cookie ? { cookie } : {};
  }

  /** Takes the `Set-Cookie` headers of an answer. One that a browser would refuse is left out. */
  async receive(url: string, setCookie: string | readonly string[] | undefined): Promise<void> {
    if (setCookie === undefined) return;
    for (const header of [setCookie].flat()) {
      if (header.length <= MAX_COOKIE_BYTES) await this.#jar.setCookie(header, url, { ignoreError: true });
    }
    // Those that were least recently set or sent go first.
    const all = (await this.#store.getAllCookies()).sort((a, b) => Number(a.lastAccessed) - Number(b.lastAccessed));
    for (const { domain, path, key } of all.slice(0, -MAX_COOKIES)) {
      await this.#store.removeCookie(domain ?? '', path ?? '', key);
    }
  }
}
