// The messages between the player and a widget's frame, and that frame's address. The rest of widget/ runs inside the
// frame.

/** The address at which a widget's files appear to be. No request with this scheme can reach the network. */
export const ROOT = 'widget://package/';

/** The quota of a widget's `localStorage`, which is what browsers give an origin. */
export const MAX_STORED_CHARACTERS = 5_000_000;

/** The player's answer to the handshake, sent through the port that came with it. */
export interface StartMessage {
  /** The source of `runtime.ts`. */
  readonly runtime: string;
  readonly archive: Blob;
  readonly params: ReadonlyMap<string, string>;
  /** The content of the widget's `localStorage`. */
  readonly stored: ReadonlyMap<string, string>;
}

/** What the frame then sends through that port. A widget can forge any of these. */
export type WidgetMessage =
  | { readonly type: 'ready' | 'input' }
  | { readonly type: 'failed'; readonly reason: string; readonly isTooLarge: boolean }
  | { readonly type: 'trigger'; readonly data: string }
  /** A null value removes the item, and a null key removes all. */
  | { readonly type: 'store'; readonly key: string | null; readonly value: string | null };

export const HANDSHAKE = 'placard:widget';

/**
 * The frame's first script, which sends the handshake and runs the runtime that it gets back. It must contain no
 * question mark, hash or ampersand, because widgets look for those in their URL.
 */
const BOOTSTRAP = `<script>{
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = ({ data }) => {
    try { Function('port', 'startMessage', data.runtime)(port1, data); }
    catch (error) { port1.postMessage({ type: 'failed', reason: error.message }); }
  };
  parent.postMessage('${HANDSHAKE}', '*', [port2]);
}</script>`;
/** It is encoded so that it can be put inside a string or a script element. */
const PREFIX = `data:text/html,${`${BOOTSTRAP}<!--/`.replace(/\s+/g, ' ').replace(/[ '<>]/g, percentEncoded)}`;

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

/**
 * The widget's query string. signageOS passes on the query of `src`, and garlic-player builds one from the `param`s.
 * This merges both, and a `param` wins.
 */
export function queryOf(url: string, params: ReadonlyMap<string, string>): string {
  const written = url.startsWith('data:') ? [] : new URL(url).search.slice(1).split('&');
  const kept = written.filter((pair) => [...new URLSearchParams(pair).keys()].some((name) => !params.has(name)));
  const added = [...params].map((pair) => pair.map(encodeURIComponent).join('='));
  const query = [...kept, ...added].join('&');
  return query && `?${query}`;
}
