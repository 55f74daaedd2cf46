// Answers a widget's `fetch`, `XMLHttpRequest` and `import()` from its own files.

import type { WidgetFiles } from './files.ts';
import { patchCall, replace, textAt } from './patch.ts';
import { absoluteOf, SCRIPT_HELPER } from './rewrite.ts';

/** Returns a function that waits for the requests under way, since the widget's first picture may depend on them. */
export function answerRequests(files: WidgetFiles): () => Promise<void> {
  const pending = new Set<Promise<unknown>>();
  function tracked<T>(work: Promise<T>): Promise<T> {
    const settled: Promise<unknown> = Promise.allSettled([work]).then(() => pending.delete(settled));
    pending.add(settled);
    return work.then((result) => result);
  }

  const fetchOutside = fetch.bind(window);
  window.fetch = async (input, init) => {
    const reference = input instanceof Request ? input.url : String(input);
    if (!files.isInside(reference)) return fetchOutside(input instanceof Request ? input : files.link(reference), init);
    const blob = files.blobOf(reference);
    if (!blob) return new Response(null, { status: 404, statusText: 'Not Found' });
    const headers = { 'Content-Type': blob.type, 'Content-Length': String(blob.size) };
    return new Response(await tracked(blob.arrayBuffer()), { headers, statusText: 'OK' });
  };

  patchCall(XMLHttpRequest.prototype, 'open', ([method, url, ...rest], self) => {
    const blob = files.blobOf(String(url));
    if (!blob) return [method, files.link(String(url)), ...rest];
    const blobUrl = URL.createObjectURL(blob);
    const request = self as XMLHttpRequest;
    const ended = new Promise((resolve) => request.addEventListener('loadend', resolve, { once: true }));
    void tracked(ended).then(() => URL.revokeObjectURL(blobUrl));
    return ['GET', blobUrl, ...rest];
  });
  patchCall(window, 'Worker', textAt(0, files.link));

  // This is built from text so that no bundler treats it as an import to resolve.
  const load = Function('url', 'return import(url)');
  replace(window, SCRIPT_HELPER, (url: string) => ({
    meta: { url, resolve: (specifier: string) => absoluteOf(specifier, url) },
    load: (specifier: unknown) => tracked(load(absoluteOf(String(specifier), url))),
  }));

  return async () => {
    while (pending.size > 0) await Promise.all(pending);
  };
}
