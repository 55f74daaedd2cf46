// The files that a playlist names.

import { type SourceKind, traitsOf } from '../shared/media-kinds.ts';
import type { SourceLocation } from './diagnostics.ts';
import { LOADING_ID } from './dialects/choose.ts';
import type { ClipTime, Document, Layout, Source, TimedElement } from './document.ts';
import { referencedId, walk } from './elements.ts';
import { type FactsOf, isMisclassified } from './kinds.ts';
import { backgroundImagesOf } from './layout.ts';

export interface SourceUse {
  readonly source: Source;
  /** Of the first element that uses it in this way. */
  readonly location: SourceLocation;
  /** `prefetch` only where nothing else names the file. */
  readonly kind: SourceKind;
  /** Its kind was guessed from its name or type. What was taken for a `page` may turn out to be a file. */
  readonly isGuess: boolean;
}

/** One entry for each distinct URL. */
export function sourcesOf(document: Document): SourceUse[] {
  return sourcesWithin(document.body, document.layout);
}

/** Whether a release holds a file for such a use. A web page and a stream are live, and a blank has only a name. */
export function isFile(use: Pick<SourceUse, 'kind'>): boolean {
  return traitsOf(use).origin === 'file';
}

/** Whether the playlist must be read again with these facts, since a file is not of the kind that it was taken for. */
export function isMisread({ body }: Document, factsOf: FactsOf): boolean {
  let found = false;
  walk(body, (element) => {
    found ||= element.type === 'media' && isMisclassified(element, factsOf);
  });
  return found;
}

/** The media that a playlist shows until its downloads finish; empty if it has no loading screen. */
export function loadingScreenOf(document: Document): Source[] {
  const uses: SourceUse[] = [];
  walk(document.body, (element) => {
    const endsWithLoading = element.timing.end.some(
      (value) => value.type === 'stored' || referencedId(value) === LOADING_ID,
    );
    if (endsWithLoading) uses.push(...sourcesWithin(element));
  });
  return uses.filter(({ kind }) => kind !== 'prefetch').map(({ source }) => source);
}

function sourcesWithin(root: TimedElement, layout?: Layout): SourceUse[] {
  const uses = new Map<string, SourceUse>();
  const addBackgrounds = (of: Layout) => {
    for (const image of backgroundImagesOf(of)) uses.set(image.source.url, { ...image, kind: 'image', isGuess: false });
  };
  if (layout) addBackgrounds(layout);
  walk(root, (element) => {
    const add = (source: Source | undefined, kind: SourceUse['kind'], isGuess = false) => {
      const known = source && uses.get(source.url);
      if (source && (!known || (known.kind === 'prefetch' && kind !== 'prefetch'))) {
        uses.set(source.url, { source, location: element.location, kind, isGuess });
      }
    };
    if (element.link?.destination.type === 'playlist') add(element.link.destination.source, 'playlist');
    if (element.type === 'prefetch') add(element.source, 'prefetch');
    if (element.type === 'media') {
      add(element.source, element.isStream ? 'stream' : element.isWidget ? 'widget' : element.kind, element.isGuess);
      add((element.textStyle ?? element.ticker)?.fontStyle.font, 'font');
      add(element.markers, 'markers');
      if (element.layout) addBackgrounds(element.layout);
    }
  });
  return [...uses.values()];
}

export interface MarkerUse {
  readonly name: string;
  readonly chapters: Source;
  readonly location: SourceLocation;
}

/** Every marker that a clip or a time names, with the chapter file that should hold it. */
export function markerUsesOf(document: Document): MarkerUse[] {
  const chaptersById = new Map<string | undefined, Source>();
  walk(document.body, (element) => {
    if (element.type === 'media' && element.markers) chaptersById.set(element.id, element.markers);
  });

  const uses: MarkerUse[] = [];
  if (chaptersById.size === 0) return uses;
  walk(document.body, (element) => {
    const add = (time: ClipTime | string | undefined, chapters: Source | undefined) => {
      if (chapters && typeof time === 'object' && 'marker' in time) {
        uses.push({ name: time.marker, chapters, location: element.location });
      }
    };
    if (element.type === 'media') for (const clip of [element.clipBegin, element.clipEnd]) add(clip, element.markers);
    for (const value of [...element.timing.begin, ...element.timing.end]) {
      if (value.type === 'syncbase') add(value.edge, chaptersById.get(value.id));
    }
  });
  return uses;
}
