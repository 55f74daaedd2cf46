import { withoutCredentials } from './credentials.ts';

/** From the most urgent to the least. A log keeps the entries of its own level and of those before it. */
export const LOG_LEVELS = ['error', 'warn', 'info', 'debug'] as const;

export type LogLevel = (typeof LOG_LEVELS)[number];

/** A method for each level. Give the error that caused an entry where it may be a bug, and its stack is kept. */
export type Log = Readonly<Record<LogLevel, (message: string, cause?: unknown) => void>>;

/**
 * A signed URL keeps its secret in its query, and a screen's address may have its key there or in its fragment.
 * Punctuation at the end belongs to the sentence around the URL.
 */
const SECRET_PARAMETER =
  /([?&#;](?:[\w-]*(?:key|token|secret|password|signature|credential|auth)[\w-]*|sig|pass|pin|policy)=)[^\s&#"']*[^\s&#"'.,:]/gi;

/** Makes a log that hands each entry to `write`, without passwords, keys or signatures. */
export function createLog(level: LogLevel, write: (level: LogLevel, text: string) => void): Log {
  const methodFor = (entryLevel: LogLevel) => (message: string, cause?: unknown) => {
    if (LOG_LEVELS.indexOf(entryLevel) > LOG_LEVELS.indexOf(level)) return;
    write(entryLevel, withoutSecrets(cause === undefined ? message : `${message}\n${stackOf(cause)}`));
  };
  return { error: methodFor('error'), warn: methodFor('warn'), info: methodFor('info'), debug: methodFor('debug') };
}

/** Marks a page's entries, so that `placard play --kiosk` can tell them from what web pages and widgets print. */
export const PAGE_LOG_PREFIX = 'Placard: ';

/** A log that writes to the browser's console. */
export function createPageLog(level: LogLevel): Log {
  return createLog(level, (entryLevel, text) => console[entryLevel](PAGE_LOG_PREFIX + text));
}

/** Takes passwords, keys and signatures out of every URL in a text. */
export function withoutSecrets(text: string): string {
  return withoutCredentials(text)
    .replace(SECRET_PARAMETER, '$1…')
    .replace(/([?&]url=)([^\s&]+)/g, (_, name: string, url: string) => name + withoutSecrets(percentDecoded(url)));
}

/** The relay's address holds another address, which may have secrets of its own. */
function percentDecoded(text: string): string {
  return text.replace(/%([2-7][\da-f])/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
}

function stackOf(cause: unknown): string {
  if (!(cause instanceof Error)) return String(cause);
  // Only Chromium and Node begin a stack with the error's own message.
  const stack = cause.stack?.includes(cause.message) ? cause.stack : `${cause}\n${cause.stack ?? ''}`;
  return cause.cause === undefined ? stack : `${stack}\nCaused by ${stackOf(cause.cause)}`;
}

/** Whether an error is of a kind that the language throws for a mistake in a program. Node's system errors have a code. */
export function isLikelyBug(error: unknown): boolean {
  return [TypeError, RangeError, ReferenceError].some((type) => error instanceof type && !('code' in error));
}
