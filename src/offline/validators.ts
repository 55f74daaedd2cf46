// HTTP validators: the headers by which one version of a file is told from another.

import type { Validators } from './release.ts';

export const NO_VALIDATORS: Validators = { etag: null, lastModified: null, contentLength: null };

export function validatorsOf(headers: Headers): Validators {
  return {
    etag: headers.get('ETag'),
    lastModified: headers.get('Last-Modified'),
    contentLength: headers.get('Content-Length'),
  };
}

/** Whether they identify a version, which a length alone does not. */
export function identifyVersion({ etag, lastModified }: Validators): boolean {
  return etag !== null || lastModified !== null;
}

/** Whether they differ in something that both state. */
export function contradict(a: Validators, b: Validators): boolean {
  const differ = (x: string | null, y: string | null) => x !== null && y !== null && x !== y;
  return (
    differ(withoutWeakPrefix(a.etag), withoutWeakPrefix(b.etag)) ||
    differ(a.lastModified, b.lastModified) ||
    differ(a.contentLength, b.contentLength)
  );
}

export function areSameVersion(a: Validators, b: Validators): boolean {
  const shareOne = (a.etag !== null && b.etag !== null) || (a.lastModified !== null && b.lastModified !== null);
  return shareOne && !contradict(a, b);
}

/** The headers that ask for a body only if it differs from this version. */
export function conditionsOf({ etag, lastModified }: Validators): Record<string, string> | undefined {
  if (etag !== null) return { 'If-None-Match': etag };
  return lastModified === null ? undefined : { 'If-Modified-Since': lastModified };
}

/** A server weakens an ETag when it compresses the reply. */
function withoutWeakPrefix(etag: string | null): string | null {
  return etag?.replace(/^W\//, '') ?? null;
}
