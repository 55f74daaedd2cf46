// What the player and a widget's frame say to each other. The rest of this room runs inside that frame.

/** Where a widget's own files seem to be. No request can leave for this scheme. */
export const ROOT = 'widget://package/';

/** As much as browsers give an origin. */
export const MAX_STORED_CHARACTERS = 5_000_000;

/** The player's answer to a frame that has sent it a port. */
export interface StartMessage {
  /** The source of `runtime.ts`. */
  readonly runtime: string;
  readonly archive: Blob;
  readonly params: ReadonlyMap<string, string>;
  /** Its `localStorage`. */
  readonly stored: ReadonlyMap<string, string>;
}

/** What the frame then says through that port. A widget can forge any of it. */
export type WidgetMessage =
  | { readonly type: 'ready' | 'input' }
  | { readonly type: 'failed'; readonly reason: string; readonly isTooLarge: boolean }
  | { readonly type: 'trigger'; readonly data: string }
  /** A null value removes the item, and a null key removes all. */
  | { readonly type: 'store'; readonly key: string | null; readonly value: string | null };

export const HANDSHAKE = 'placard:widget';

/** Asks for the order, and runs it. It has no question mark, hash or ampersand, which widgets look for in their URL. */
const STUB = `<script>{
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = ({ data }) => {
    try { Function('port', 'order', data.runtime)(port1, data); }
    catch (error) { port1.postMessage({ type: 'failed', reason: error.message }); }
  };
  parent.postMessage('${HANDSHAKE}', '*', [port2]);
}</script>`;
/** With nothing that would end a string or a script in which it is put. */
const PREFIX = `data:text/html,${`${STUB}<!--/`.replace(/\s+/g, ' ').replace(/[ '<>]/g, percentEncoded)}`;

/**
 * The address of the frame that shows one of a widget's pages, or its start file for an empty path. A `data:` URL needs
 * no server and, unlike `srcdoc` or a `blob:` URL, can have the query that widgets read their arguments from.
 */
export function frameUrlOf({ pathname, search, hash }: Pick<URL, 'pathname' | 'search' | 'hash'>): string {
  return `${PREFIX}${pathname.replace(/^\//, '')}${search}${hash}`;
}

/** The path that `frameUrlOf` was given, without its first slash. */
export function pathIn({ href }: Pick<URL, 'href'>): string {
  return href.slice(PREFIX.length).replace(/[?#].*/s, '');
}

function percentEncoded(character: string): string {
  return `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
}

/** garlic-player keeps these for itself. */
const PLAYER_PARAMS = ['cacheControl', 'filename', 'logContentId'];

/** The `param`s that are meant for the widget. */
export function argumentsOf(params: ReadonlyMap<string, string>): Map<string, string> {
  return new Map([...params].filter(([name]) => name !== '' && !PLAYER_PARAMS.includes(name)));
}

/** signageOS passes on the query of `src`, and garlic-player makes one of the `param`s. A `param` outranks `src`. */
export function queryOf(url: string, params: ReadonlyMap<string, string>): string {
  const written = url.startsWith('data:') ? [] : new URL(url).search.slice(1).split('&');
  const kept = written.filter((pair) => [...new URLSearchParams(pair).keys()].some((name) => !params.has(name)));
  const added = [...params].map((pair) => pair.map(encodeURIComponent).join('='));
  const query = [...kept, ...added].join('&');
  return query && `?${query}`;
}
