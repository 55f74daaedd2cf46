// What kind of medium an element plays: by its tag, else by its file's bytes, its `type` and last of all its name.

import { MEDIA_KINDS } from '../shared/media-kinds.ts';
import { type Attributes, keywords } from './attributes.ts';
import type { Media, MediaKind, Source } from './document.ts';
import type { XmlElement } from './xml/tree.ts';

/** What a file's bytes have said. Undefined for one that has not been read. */
export type FactsOf = (
  url: string,
) => { readonly mimeType?: string | undefined; readonly isAnimated?: boolean | undefined } | undefined;

export type Nature = Pick<Media, 'kind' | 'isGuess' | 'isWidget' | 'isStream' | 'mediaRepeat' | 'isContinuous'>;

/** A widget is a `page` in the Document. */
type Sort = MediaKind | 'widget';

const SORTS = Object.keys(MEDIA_KINDS) as Sort[];
const KIND_BY_TAG = new Map(SORTS.map((kind) => [MEDIA_KINDS[kind].tag, kind]));
const PLAYED: ReadonlySet<Sort> = new Set(['image', 'video', 'audio']);
const BLANK_SCREEN = /^adapi:blankScreen$/i;
const HLS = /mpegurl|^[^?]*\.m3u8(\?|$)/i;
const MEDIA_REPEAT = keywords('preserve', 'strip');

/** What no browser plays: the protocols, types and names of RealPlayer, Flash and Windows Media. */
const BYGONE = /^(rtsp|rtmp|mms|pnm):|\.(rm|ra|ram|rp|rt|swf|flv|wm[av]|asf)$/i;
const BYGONE_TYPE = /[-.](rn|pn)-real|shockwave|x-flv|x-ms-(wm|asf)/i;

/** Whether Placard could play it, for all that its markup says. */
export function mayBePlayable({ name, attributes }: XmlElement): boolean {
  const [src = '', type = ''] = [attributes.get('src'), attributes.get('type')];
  return name !== 'smilText' && !BYGONE.test(nameOf(src.trim())) && !BYGONE_TYPE.test(type);
}

export function natureOf(
  attributes: Attributes,
  source: Source | undefined,
  params: ReadonlyMap<string, string>,
  factsOf: FactsOf | undefined,
): Nature {
  const url = source?.url ?? '';
  const type = attributes.text('type');
  const facts = factsOf?.(url);
  // To signageOS, even isStream="false" means a stream.
  const isMarked = attributes.element.attributes.has('isStream') || params.get('stream') === 'true';

  const tag = attributes.element.name;
  // Players of old were handed their playlists as videos.
  const byTag =
    tag === 'video' && MEDIA_KINDS.playlist.hint?.test(type ?? nameOf(url)) ? undefined : KIND_BY_TAG.get(tag);
  const { kind: stated, isGuess } = byTag ? { kind: byTag, isGuess: false } : guess(tag, type, url, isMarked);
  const sort = isGuess ? corrected(stated, facts?.mimeType) : stated;
  const kind = sort === 'widget' ? 'page' : sort;

  const { loadedAs, isContinuous } = MEDIA_KINDS[kind];
  const mediaRepeat = attributes.read('mediaRepeat', MEDIA_REPEAT) ?? 'preserve';
  return {
    kind,
    isGuess,
    isWidget: sort === 'widget',
    isStream:
      loadedAs === 'decoder' && (isMarked || HLS.test(type ?? '') || HLS.test(url)) && /^(https?|file):/.test(url),
    mediaRepeat,
    isContinuous: isContinuous ?? playsOnce({ kind, mediaRepeat }, facts),
  };
}

/** Whether its file has turned out to be something else than it was read as. */
export function isMistaken(media: Media, factsOf: FactsOf): boolean {
  if (!media.source || (!media.isGuess && media.mediaRepeat === 'preserve')) return false;
  const facts = factsOf(media.source.url);
  const sort = media.isWidget ? 'widget' : media.kind;
  if (media.isGuess && corrected(sort, facts?.mimeType) !== sort) return true;
  return !media.isContinuous && playsOnce(media, facts);
}

/** Without its own repeats, an animated image has a length, and SMIL's repeats apply to that. */
function playsOnce({ kind, mediaRepeat }: Pick<Media, 'kind' | 'mediaRepeat'>, facts: ReturnType<FactsOf>): boolean {
  return kind === 'image' && mediaRepeat === 'strip' && facts?.isAnimated === true;
}

function guess(
  tag: string,
  type: string | undefined,
  url: string,
  isStream: boolean,
): { kind: Sort; isGuess: boolean } {
  if (BLANK_SCREEN.test(url)) return { kind: 'blank', isGuess: false };
  const [typed, named] = [kindByHint(type), kindByHint(nameOf(url))];
  const kind = typed ?? named ?? (isStream ? 'video' : 'page');
  if (tag === 'textstream' && kind !== 'text') return { kind: 'textstream', isGuess: false };
  // Any file may be meant to be shown as text or as a page, so there the author's word stands.
  const isMeant = typed ? !PLAYED.has(typed) && tag !== 'textstream' : tag === 'text' && named === 'text';
  return { kind, isGuess: !isMeant };
}

function corrected(guessed: Sort, mimeType: string | undefined): Sort {
  const found = kindByHint(mimeType) ?? guessed;
  // Words in the place of a picture are a server's excuse.
  return found === 'text' && guessed !== 'page' ? guessed : found;
}

function kindByHint(hint: string | undefined): Sort | undefined {
  return hint ? SORTS.find((kind) => MEDIA_KINDS[kind].hint?.test(hint)) : undefined;
}

/** A `data:` URL has a type in place of a name. */
function nameOf(url: string): string {
  if (!url.startsWith('data:')) return url.replace(/\?.*/, '');
  return url
    .slice(5)
    .replace(/^(?=[,;])/, 'text/plain')
    .replace(/,.*/s, '');
}
