// The questions that signageOS playlists ask about a file, beside whether the file itself has changed.

import type { Caching } from '../smil/caching.ts';
import type { Refresh } from '../smil/refresh.ts';
import { RequestError, type RequestOptions, request } from './request.ts';
import { canTell, validatorsOf } from './validators.ts';

export interface Verdict {
  /** Why it is to be skipped for now. */
  readonly withheld?: string | undefined;
  /** Names its version on the server, in place of its own validators. */
  readonly mark?: string | undefined;
  /** It is to be fetched, whatever its version. */
  readonly isForced?: boolean;
}

/** Sends nothing for a playlist that asks none of them. Rejects with a `RequestError` if the version cannot be learnt. */
export async function askAbout(
  url: string,
  { checkUrl }: Caching,
  { skipStatuses, updateStatuses, goesByLocation }: Refresh,
  options: RequestOptions,
): Promise<Verdict> {
  if (!checkUrl && !goesByLocation && skipStatuses.length + updateStatuses.length === 0) return {};

  const { status, mark } = await request(checkUrl ?? url, { ...options, method: 'HEAD' }, async (reply) => {
    const validators = validatorsOf(reply.headers);
    const location = (reply.headers.get('Location') ?? reply.url).split('?', 1)[0];
    const isMarked = checkUrl && canTell(validators);
    return {
      status: reply.status,
      mark: goesByLocation ? location : isMarked ? JSON.stringify(validators) : undefined,
    };
  }).catch((error) => {
    if (!(error instanceof RequestError) || error.isTransient || error.status === undefined) throw error;
    return { status: error.status, mark: undefined };
  });

  if (skipStatuses.includes(status)) return { withheld: `its check was answered with ${status}` };
  return { mark, isForced: updateStatuses.includes(status) };
}

/** Why a file's `playCheckUrl` forbids it, if it does. */
export async function askLeaveToPlay(
  { playCheckUrl, needsPlayCheck }: Caching,
  { skipPlaybackStatuses }: Refresh,
  options: RequestOptions,
): Promise<string | undefined> {
  if (!playCheckUrl || skipPlaybackStatuses.length === 0) return undefined;
  const status = await request(playCheckUrl, options, async (reply) => reply.status).catch((error) => {
    if (!(error instanceof RequestError)) throw error;
    return error.isTransient ? undefined : error.status;
  });
  if (status === undefined) return needsPlayCheck ? 'its play check failed' : undefined;
  return skipPlaybackStatuses.includes(status) ? `its play check was answered with ${status}` : undefined;
}
