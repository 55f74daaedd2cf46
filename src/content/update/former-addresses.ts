// Finds out which file of an earlier playlist a new address probably stands for.

import { withoutSignature } from '../../smil/signatures.ts';

/**
 * From each new address to one that is no longer named: the same but for its signature, or else with the same file
 * name. Where several qualify, they are paired in order.
 */
export function formerAddressesOf(urls: readonly string[], earlierUrls: Iterable<string>): Map<string, string> {
  const dropped = new Set(earlierUrls);
  const added = urls.filter((url) => !dropped.delete(url));
  const pairs = new Map<string, string>();
  for (const traitOf of [withoutSignature, fileNameOf]) {
    const candidates = new Map<string, string[]>();
    for (const url of dropped) candidates.set(traitOf(url), [...(candidates.get(traitOf(url)) ?? []), url]);
    for (const url of added) {
      const former = pairs.has(url) ? undefined : candidates.get(traitOf(url))?.shift();
      if (former !== undefined && dropped.delete(former)) pairs.set(url, former);
    }
  }
  return pairs;
}

export function fileNameOf(url: string): string {
  const [path = ''] = url.split('?', 1);
  return url.startsWith('http') ? path.slice(path.lastIndexOf('/') + 1) : url;
}
