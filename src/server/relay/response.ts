/** What the relay answers the page with. */
export interface RelayedResponse {
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

/** The page reads the reason from the header, and so tells the relay's own failure from the remote server's answer. */
export function failure(status: number, reason: string): RelayedResponse {
  const headers = { 'Content-Type': 'text/plain; charset=utf-8', 'X-Placard-Error': encodeURIComponent(reason) };
  return { status, headers, body: [Buffer.from(reason)] };
}
