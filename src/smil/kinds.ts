// What kind of medium an element plays: by its tag, else by its file's bytes, its `type` and last of all its name.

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

const KIND_BY_TAG = new Map<string, MediaKind>([
  ['img', 'image'],
  ['video', 'video'],
  ['audio', 'audio'],
  ['brush', 'brush'],
  ['ticker', 'ticker'],
  ['smilText', 'text'],
]);

const PLAYLIST = /^application\/smil|\.smil?$/i;

/** For the tags that leave it open. Each pattern takes a media type or a file's name. */
const KIND_BY_HINT: readonly [RegExp, Sort][] = [
  [/^image\b|\.(a?png|jpe?g|gif|webp|avif|bmp|svg)$/i, 'image'],
  [/^video\b|^application\/[\w.-]*mpegurl|\.(mp4|m4v|webm|mov|mkv|ogv|mpe?g|avi|m3u8)$/i, 'video'],
  [/^audio\b|\.(mp3|m4a|aac|wav|ogg|oga|opus|flac|aiff?|au)$/i, 'audio'],
  [PLAYLIST, 'playlist'],
  [/^text\/(vtt|srt)|^application\/x-subrip|\.(vtt|srt)$/i, 'textstream'],
  [/^text\/plain|\.txt$/i, 'text'],
  [/^text\/html/i, 'page'],
  [/^application\/(widget|(x-)?zip)|\.(wgt|zip|ipk|apk)$/i, 'widget'],
];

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
  const byTag = tag === 'video' && PLAYLIST.test(type ?? nameOf(url)) ? undefined : KIND_BY_TAG.get(tag);
  const { kind: stated, isGuess } = byTag ? { kind: byTag, isGuess: false } : guess(tag, type, url, isMarked);
  const sort = isGuess ? corrected(stated, facts?.mimeType) : stated;
  const kind = sort === 'widget' ? 'page' : sort;

  const isPlayed = kind === 'video' || kind === 'audio';
  const mediaRepeat = attributes.read('mediaRepeat', MEDIA_REPEAT) ?? 'preserve';
  return {
    kind,
    isGuess,
    isWidget: sort === 'widget',
    isStream: isPlayed && (isMarked || HLS.test(type ?? '') || HLS.test(url)) && /^(https?|file):/.test(url),
    mediaRepeat,
    isContinuous: isPlayed || kind === 'textstream' || kind === 'playlist' || playsOnce({ kind, mediaRepeat }, facts),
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
  return hint ? KIND_BY_HINT.find(([pattern]) => pattern.test(hint))?.[1] : undefined;
}

/** A `data:` URL has a type in place of a name. */
function nameOf(url: string): string {
  if (!url.startsWith('data:')) return url.replace(/\?.*/, '');
  return url
    .slice(5)
    .replace(/^(?=[,;])/, 'text/plain')
    .replace(/,.*/s, '');
}
