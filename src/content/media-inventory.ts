// What a document needs of its files, and whether a given file meets that need.

import type { FileFacts } from '../probe/probe.ts';
import type { Fault } from '../shared/faults.ts';
import { MEDIA_KINDS, traitsOf } from '../shared/media-kinds.ts';
import type { Document, Media, PlayedFolder, Source, TimedElement } from '../smil/document.ts';
import { hasEndlessPass, isContinuous, walk } from '../smil/elements.ts';
import type { SourceUse } from '../smil/sources.ts';

/** A browser decodes a whole image, at four bytes a pixel, before it scales it down: this is half a gigabyte. */
const MAX_IMAGE_MEGAPIXELS = 128;
/** A folder may hold a thousand photos from a phone, whose faults would crowd out all others. */
const MAX_LEFT_OUT_NAMED = 10;

export interface MediaInventory {
  readonly document: Document;
  /** It has something to show without any file, such as a brush. */
  readonly needsNoFile: boolean;
  /** The files, streams and pages that would be seen or heard if they loaded. */
  readonly playableUrls: ReadonlySet<string>;
  /** The web pages and streams that never end. If they were skipped, they would never be tried again. */
  readonly neverSkipped: ReadonlySet<Source>;
  /** The sources of the elements whose duration is known without their file. Each element has its own `Source`. */
  readonly selfTimed: ReadonlySet<Source>;
  /** The document's own faults, which do not depend on its files. */
  readonly faults: readonly Fault[];
}

export function inventoryOf(document: Document): MediaInventory {
  const { body, folder } = document;
  const media: Media[] = [];
  const endless = new Set<Media>();
  walk(body, (element, parent) => {
    if (element.type !== 'media') return;
    media.push(element);
    if (isEndlessPage(element) || isIrreplaceableStream(element, parent)) endless.add(element);
  });

  const needsNoFile = media.some((element) => traitsOf(element).origin === 'markup');
  const faults = media.filter((element) => element.unsupported).map(unsupportedFault);
  if (!needsNoFile && faults.length === 0 && !media.some(({ source }) => source)) {
    faults.push(
      folder
        ? { code: 'playlist/empty', message: `The folder ${folder.name} has no pictures or videos`, src: folder.name }
        : { code: 'playlist/empty', message: 'The playlist names nothing to play', ...body.location },
    );
  }
  if (folder) faults.push(...leftOutFaults(folder));
  const sourcesWhere = (test: (element: Media) => boolean) => media.filter(test).flatMap(({ source }) => source ?? []);
  return {
    document,
    needsNoFile,
    playableUrls: new Set(
      sourcesWhere(({ unsupported, kind }) => !unsupported && kind !== 'playlist').map(({ url }) => url),
    ),
    neverSkipped: new Set(sourcesWhere((element) => endless.has(element))),
    selfTimed: new Set(sourcesWhere(isSelfTimed)),
    faults,
  };
}

function isEndlessPage(element: Media): boolean {
  return element.kind === 'page' && !element.isWidget && isIndefinite(element);
}

/** True of an endless stream, and of one in a `par` where nothing else would take its place. */
function isIrreplaceableStream(element: Media, parent: TimedElement | undefined): boolean {
  if (!element.isStream || isIndefinite(element)) return element.isStream;
  if (parent?.type !== 'par') return false;
  return hasEndlessPass(parent) || (parent.children.length > 1 && isSelfTimed(element));
}

export function isIndefinite({ timing: { dur, repeatCount, repeatDurMs } }: TimedElement): boolean {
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

function leftOutFaults({ name, leftOut }: PlayedFolder): Fault[] {
  const code = 'media/unsupported';
  const faults = leftOut.slice(0, MAX_LEFT_OUT_NAMED).map((src): Fault => {
    return { code, message: `${src} is left out: browsers cannot show it. Save it as JPEG, PNG or MP4`, src };
  });
  const total = `In all, ${leftOut.length} files of the folder ${name} are left out, since browsers cannot show them`;
  return leftOut.length > faults.length ? [...faults, { code, message: total, src: name }] : faults;
}

/** Why an undamaged file does not suit this use, or undefined if it does. */
export function whyUnsuitable(
  { kind, mimeType, width = 0, height = 0 }: FileFacts,
  use: SourceUse['kind'],
): Pick<Fault, 'code' | 'message'> | undefined {
  if (use === 'text') return undefined;
  const { kinds, otherwise } = MEDIA_KINDS[use].expects ?? {};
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
