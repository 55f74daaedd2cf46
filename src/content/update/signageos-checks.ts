// The extra requests that a signageOS playlist can ask for: an update check and a play check for each file.

import { RequestError, type RequestOptions, request } from '../../offline/request.ts';
import { identifyVersion, validatorsOf } from '../../offline/validators.ts';
import type { NeededFile } from './needed-files.ts';

interface UpdateCheckResult {
  /** Why the file is to be skipped for now. */
  readonly withheld?: string | undefined;
  /** Identifies the server's version, in place of the file's own validators. */
  readonly mark?: string | undefined;
  /** The file is to be fetched, whatever its version. */
  readonly isForced?: boolean;
}

/** Sends nothing unless the playlist asks for this check. Rejects with a `RequestError` if it gets no usable answer. */
export async function runUpdateCheck(
  { use, caching, refresh }: NeededFile,
  options: RequestOptions,
): Promise<UpdateCheckResult> {
  const { checkUrl } = caching;
  const { skipStatuses, updateStatuses, goesByLocation } = refresh;
  if (!checkUrl && !goesByLocation && skipStatuses.length + updateStatuses.length === 0) return {};

  const { status, mark } = await request(checkUrl ?? use.source.url, { ...options, method: 'HEAD' }, async (reply) => {
    const validators = validatorsOf(reply.headers);
    const location = (reply.headers.get('Location') ?? reply.url).split('?', 1)[0];
    const isMarked = checkUrl && identifyVersion(validators);
    return {
      status: reply.status,
      mark: goesByLocation ? location : isMarked ? JSON.stringify(validators) : undefined,
    };
  }).catch((error) => {
    if (!(error instanceof RequestError) || error.isTransient || error.status === undefined) throw error;
    return { status: error.status, mark: undefined };
  });

  if (skipStatuses.includes(status))
    return { withheld: `the server answered ${status}, which skipContentOnHttpStatus lists` };
  return { mark, isForced: updateStatuses.includes(status) };
}

/** Why a file's `playCheckUrl` forbids playing it, if it does. */
export async function runPlayCheck(
  { caching, refresh }: NeededFile,
  options: RequestOptions,
): Promise<string | undefined> {
  const { playCheckUrl, needsPlayCheck } = caching;
  const { skipPlaybackStatuses } = refresh;
  if (!playCheckUrl || skipPlaybackStatuses.length === 0) return undefined;
  const status = await request(playCheckUrl, options, async (reply) => reply.status).catch((error) => {
    if (!(error instanceof RequestError)) throw error;
    return error.isTransient ? undefined : error.status;
  });
  if (status === undefined)
    return needsPlayCheck ? 'its playCheckUrl gave no usable answer, and playCheckSkipOnError is set' : undefined;
  return skipPlaybackStatuses.includes(status)
    ? `its playCheckUrl answered ${status}, which skipPlaybackOnHttpStatus lists`
    : undefined;
}
