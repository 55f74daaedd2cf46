import type { Ask, HttpClient } from '../offline/client.ts';
import { relayErrorOf } from '../offline/route.ts';

/** A request on the playlist's behalf that is not for one of its files. */
export type ServerRequest = Pick<Ask, 'method' | 'body' | 'signal'>;

/** Rejects, with the reason as a clause, unless the server itself answers with a success. */
export async function sendServerRequest(client: HttpClient, url: string, errand: ServerRequest): Promise<Response> {
  const response = await client.fetch(url, { ...errand, isCheck: true }).catch(() => {
    if (errand.signal.aborted) throw new Error('the server does not answer');
    throw new Error(`the server cannot be reached${client.isForeign(url) ? ', or does not allow it by CORS' : ''}`);
  });
  if (response.ok) return response;
  response.body?.cancel().catch(() => undefined);
  const isRedirect = response.type === 'opaqueredirect';
  throw new Error(relayErrorOf(response) ?? `the server ${isRedirect ? 'redirects' : `answered ${response.status}`}`);
}
