import type { HttpClient, HttpRequest } from '../offline/http-client.ts';
import { relayErrorOf } from '../offline/route.ts';

/** An HTTP request to the playlist's server other than a download, such as a report upload. */
export type ServerRequest = Pick<HttpRequest, 'method' | 'body' | 'signal'>;

/** Rejects unless the server itself answers with a success. The error's message is a clause that gives the cause. */
export async function sendServerRequest(client: HttpClient, url: string, request: ServerRequest): Promise<Response> {
  const response = await client.fetch(url, { ...request, isRevalidation: true }).catch(() => {
    if (request.signal.aborted) throw new Error('the server does not answer');
    throw new Error(`the server cannot be reached${client.isCrossOrigin(url) ? ', or does not allow it by CORS' : ''}`);
  });
  if (response.ok) return response;
  response.body?.cancel().catch(() => undefined);
  const isRedirect = response.type === 'opaqueredirect';
  throw new Error(relayErrorOf(response) ?? `the server ${isRedirect ? 'redirects' : `answered ${response.status}`}`);
}
