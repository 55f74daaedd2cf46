// What a playlist asks of its files, and whether a file can give it.

import type { FileFacts } from '../probe/probe.ts';
import type { Fault } from '../shared/faults.ts';
import { MEDIA_KINDS, traitsOf } from '../shared/media-kinds.ts';
import type { Document, Media, Source, TimedElement } from '../smil/document.ts';
import { hasEndlessPass, isContinuous, walk } from '../smil/elements.ts';
import type { SourceUse } from '../smil/sources.ts';

/** A browser decodes a whole image, at four bytes a pixel, before it scales it down: this is half a gigabyte. */
const MAX_IMAGE_MEGAPIXELS = 128;

export interface Inventory {
  readonly document: Document;
  /** Something in it is seen without any file. */
  readonly isSelfSufficient: boolean;
  /** Of what can be seen or heard, if it loads. */
  readonly playableUrls: ReadonlySet<string>;
  /** Of the web pages and streams that never end, and so would never be tried again if they were skipped. */
  readonly standingPages: ReadonlySet<Source>;
  /** Of the elements whose time is known without their file. One URL has a `Source` for each element. */
  readonly selfTimed: ReadonlySet<Source>;
  /** Those that hold whatever the files turn out to be. */
  readonly faults: readonly Fault[];
}

export function inventoryOf(document: Document): Inventory {
  const { body } = document;
  const media: Media[] = [];
  const standing = new Set<Media>();
  walk(body, (element, parent) => {
    if (element.type !== 'media') return;
    media.push(element);
    if (isStandingPage(element) || isStandingStream(element, parent)) standing.add(element);
  });

  const isSelfSufficient = media.some((element) => traitsOf(element).origin === 'markup');
  const faults = media.filter((element) => element.unsupported).map(unsupportedFault);
  if (!isSelfSufficient && faults.length === 0 && !media.some(({ source }) => source)) {
    faults.push({ code: 'playlist/empty', message: 'The playlist names nothing to play', ...body.location });
  }
  const sourcesWhere = (test: (element: Media) => boolean) => media.filter(test).flatMap(({ source }) => source ?? []);
  return {
    document,
    isSelfSufficient,
    playableUrls: new Set(
      sourcesWhere(({ unsupported, kind }) => !unsupported && kind !== 'playlist').map(({ url }) => url),
    ),
    standingPages: new Set(sourcesWhere((element) => standing.has(element))),
    selfTimed: new Set(sourcesWhere(isSelfTimed)),
    faults,
  };
}

function isStandingPage(element: Media): boolean {
  return element.kind === 'page' && !element.isWidget && isIndefinite(element);
}

/** Beside others in a `par`, nothing would take its place either. */
function isStandingStream(element: Media, parent: TimedElement | undefined): boolean {
  if (!element.isStream || isIndefinite(element)) return element.isStream;
  if (parent?.type !== 'par') return false;
  return hasEndlessPass(parent) || (parent.children.length > 1 && isSelfTimed(element));
}

function isIndefinite({ timing: { dur, repeatCount, repeatDurMs } }: Media): boolean {
  return dur === Infinity || (repeatDurMs ?? repeatCount) === Infinity;
}

function isSelfTimed(element: Media): boolean {
  const {
    timing: { dur, end },
    clipEnd,
  } = element;
  return (
    !isContinuous(element) ||
    typeof dur === 'number' ||
    end.some(({ type }) => type === 'offset') ||
    (clipEnd !== undefined && 'ms' in clipEnd)
  );
}

function unsupportedFault({ tag, unsupported, source, location }: Media): Fault {
  const src = source?.src ?? tag;
  const message = `${src} is left blank: this player does not draw ${unsupported}`;
  return { code: 'media/unsupported', message, src, ...location };
}

/** Why a whole and healthy file cannot serve this use, if it cannot. */
export function objectionTo(
  { kind, mimeType, width = 0, height = 0 }: FileFacts,
  use: SourceUse['kind'] | undefined,
): Pick<Fault, 'code' | 'message'> | undefined {
  if (use === 'text') return undefined;
  const { kinds, otherwise } = (use && MEDIA_KINDS[use].expects) ?? {};
  if (otherwise && !kinds?.includes(kind)) return { code: 'media/decode-failed', message: otherwise };
  if (use === 'image' && kind === 'audio')
    return { code: 'media/decode-failed', message: 'it is a sound, not an image' };
  if (use === 'audio' && kind === 'image')
    return { code: 'media/decode-failed', message: 'it is an image, not a sound' };
  if (kind === 'image' && mimeType !== 'image/svg+xml' && width * height > MAX_IMAGE_MEGAPIXELS * 1e6) {
    return { code: 'media/too-large', message: `${width}×${height} is more than ${MAX_IMAGE_MEGAPIXELS} megapixels` };
  }
  return undefined;
}
