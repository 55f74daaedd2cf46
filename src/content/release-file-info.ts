import { isStored, type Release } from '../offline/release.ts';
import { withoutCredentials } from '../shared/credentials.ts';
import type { Document } from '../smil/document.ts';
import { walk } from '../smil/elements.ts';
import type { Pop } from '../smil/subscriptions.ts';

/** One file of a release, as reports describe it. */
export interface ReleaseFileInfo {
  readonly url: string;
  /** The address as written, if the main playlist plays the file. */
  readonly src: string | undefined;
  /** Its signageOS proof-of-play attributes. */
  readonly pop: Pop | undefined;
  /** Undefined for a file that could not be downloaded. */
  readonly stored: StoredFileInfo | undefined;
}

interface StoredFileInfo {
  /** Changes with its content. */
  readonly version: string;
  readonly sizeBytes: number;
  readonly mimeType: string | undefined;
  /** The server's `Last-Modified` header. */
  readonly lastModified: string | null;
}

/** Lists a release's media files. Leaves out the playlist, and what is never stored, such as web pages. */
export function describeFiles({ files }: Release, document: Document | undefined): ReleaseFileInfo[] {
  const uses = new Map<string, Pick<ReleaseFileInfo, 'src' | 'pop'>>();
  if (document) {
    walk(document.body, (element) => {
      if (element.type !== 'media' || !element.source || uses.get(element.source.url)?.pop) return;
      uses.set(element.source.url, { src: withoutCredentials(element.source.src), pop: element.pop });
    });
  }
  return Object.entries(files).flatMap(([url, file]) => {
    if (url.startsWith('data:') || (!isStored(file) && file.failure === 'unneeded')) return [];
    const { src, pop } = uses.get(url) ?? {};
    const stored = isStored(file)
      ? {
          version: file.key,
          sizeBytes: file.sizeBytes,
          mimeType: file.facts.mimeType,
          lastModified: file.validators.lastModified,
        }
      : undefined;
    return { url: withoutCredentials(url), src, pop, stored };
  });
}
