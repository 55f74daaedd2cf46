// A web server behind a fake `fetch`. It uses no socket, so nothing in it takes real time.

import { createHash } from 'node:crypto';

/**
 * A test may change `files` as it goes. A file is its content, or a function from a `Request` to a `Response`. `log`
 * has each request, with its time and the status of its answer.
 */
export function fakeServer(origin, files, clock) {
  const server = {
    url: `${origin}/`,
    files,
    log: [],
    isDown: false,
    refuses: (_url) => false,
    requestsFor: (name) => server.log.filter((entry) => entry.name === name),
    /** The requests for a file that were not answered with 304. */
    downloadsOf: (name) => server.requestsFor(name).filter(({ status }) => status !== 304),

    async fetch(url, { signal, method, headers, body }) {
      signal.throwIfAborted();
      const request = new Request(url, { method, headers, body });
      const { search: query } = new URL(url);
      const entry = {
        name: url.slice(server.url.length).split('?')[0],
        query,
        headers: request.headers,
        atMs: clock.monotonicMs(),
      };
      server.log.push(entry);
      if (server.isDown) throw new TypeError('Failed to fetch');

      const file = server.refuses(new URL(url)) ? answering(403) : (files[entry.name] ?? answering(404));
      const aborted = new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
      const response = await Promise.race([(typeof file === 'function' ? file : served(file))(request), aborted]);
      entry.status = response.status;
      return new Response(response.body?.pipeThrough(new TransformStream(), { signal }), response);
    },
  };
  return server;
}

export const answering = (status) => () => new Response(null, { status });

export const silent = () => new Promise(() => {});

/** Answers `HEAD` and `If-None-Match`. The body breaks off after `cutAfter` bytes, or stalls after `stallAfter`. */
export function served(content, { etags = true, cutAfter, stallAfter } = {}) {
  const bytes = Buffer.from(content);
  const etag = `"${createHash('sha1').update(bytes).digest('hex')}"`;
  const headers = { 'Content-Length': bytes.length, ...(etags && { ETag: etag }) };
  return (request) => {
    if (request.headers.get('If-None-Match') === etag) return new Response(null, { status: 304, headers });
    const body = new ReadableStream({
      start: (stream) => stream.enqueue(new Uint8Array(bytes.subarray(0, cutAfter ?? stallAfter))),
      pull(stream) {
        if (cutAfter !== undefined) stream.error(new TypeError('network error'));
        else if (stallAfter === undefined) stream.close();
      },
    });
    return new Response(request.method === 'HEAD' ? null : body, { headers });
  };
}

/** A file that the server does not send until `send` is called. */
export function delayed(content) {
  let send;
  const sent = new Promise((resolve) => {
    send = resolve;
  });
  return Object.assign((request) => sent.then(() => served(content)(request)), { send });
}
