// What kind of medium an element plays, from its tag, its file's bytes, its `type` and its file's name.

import { MEDIA_KINDS } from '../shared/media-kinds.ts';
import { type Attributes, keywords } from './attributes.ts';
import type { Media, MediaKind, Source } from './document.ts';
import type { XmlElement } from './xml/tree.ts';

/** What is known from a file's bytes. Undefined for a file that has not been read. */
export type FactsOf = (
  url: string,
) => { readonly mimeType?: string | undefined; readonly isAnimated?: boolean | undefined } | undefined;

export type MediaClassification = Pick<
  Media,
  'kind' | 'isGuess' | 'isWidget' | 'isStream' | 'mediaRepeat' | 'isContinuous'
>;

/** In the Document, a widget is a `page` that `isWidget`. */
type KindOrWidget = MediaKind | 'widget';

const KINDS = Object.keys(MEDIA_KINDS) as KindOrWidget[];
const KIND_BY_TAG = new Map(KINDS.map((kind) => [MEDIA_KINDS[kind].tag, kind]));
/** The kinds that a file's bytes identify beyond doubt. */
const DECODED_KINDS: ReadonlySet<KindOrWidget> = new Set(['image', 'video', 'audio']);
const BLANK_SCREEN = /^adapi:blankScreen$/i;
const HLS = /mpegurl|^[^?]*\.m3u8(\?|$)/i;
const MEDIA_REPEAT = keywords('preserve', 'strip');

/** What no browser plays: the protocols, types and names of RealPlayer, Flash and Windows Media. */
const OBSOLETE_ADDRESS = /^(rtsp|rtmp|mms|pnm):|\.(rm|ra|ram|rp|rt|swf|flv|wm[av]|asf)$/i;
const OBSOLETE_TYPE = /[-.](rn|pn)-real|shockwave|x-flv|x-ms-(wm|asf)/i;

/** False if its markup alone shows that Placard cannot play it. */
export function mayBePlayable({ name, attributes }: XmlElement): boolean {
  const [src = '', type = ''] = [attributes.get('src'), attributes.get('type')];
  return name !== 'smilText' && !OBSOLETE_ADDRESS.test(nameOf(src.trim())) && !OBSOLETE_TYPE.test(type);
}

export function classifyMedia(
  attributes: Attributes,
  source: Source | undefined,
  params: ReadonlyMap<string, string>,
  factsOf: FactsOf | undefined,
): MediaClassification {
  const url = source?.url ?? '';
  const type = attributes.text('type');
  const facts = factsOf?.(url);
  // To signageOS, even isStream="false" means a stream.
  const isMarkedStream = attributes.element.attributes.has('isStream') || params.get('stream') === 'true';

  const tag = attributes.element.name;
  const byTag = kindByTag(tag, type, url, facts?.mimeType);
  const stated = byTag ? { kind: byTag, isGuess: false } : guessKind(tag, type, url, isMarkedStream);
  const found = stated.isGuess ? correctedByBytes(stated.kind, facts?.mimeType) : stated.kind;
  const kind = found === 'widget' ? 'page' : found;

  const { loadedAs, isContinuous } = MEDIA_KINDS[kind];
  const mediaRepeat = attributes.read('mediaRepeat', MEDIA_REPEAT) ?? 'preserve';
  return {
    kind,
    isGuess: stated.isGuess,
    isWidget: found === 'widget',
    isStream:
      loadedAs === 'decoder' &&
      (isMarkedStream || HLS.test(type ?? '') || HLS.test(url)) &&
      /^(https?|file):/.test(url),
    mediaRepeat,
    isContinuous: isContinuous ?? playsOnce({ kind, mediaRepeat }, facts),
  };
}

/** Whether its file's bytes have shown it to be of another kind than it was read as. */
export function isMisclassified(media: Media, factsOf: FactsOf): boolean {
  const isImg = media.tag === 'img';
  if (!media.source || (!media.isGuess && !isImg && media.mediaRepeat === 'preserve')) return false;
  const facts = factsOf(media.source.url);
  const kind = media.isWidget ? 'widget' : media.kind;
  if (media.isGuess && correctedByBytes(kind, facts?.mimeType) !== kind) return true;
  if (isImg && (decodedKindBy(facts?.mimeType) ?? kind) !== kind) return true;
  return !media.isContinuous && playsOnce(media, facts);
}

/** Without its own repeats, an animated image has a length, and SMIL's repeats apply to that. */
function playsOnce({ kind, mediaRepeat }: Pick<Media, 'kind' | 'mediaRepeat'>, facts: ReturnType<FactsOf>): boolean {
  return kind === 'image' && mediaRepeat === 'strip' && facts?.isAnimated === true;
}

/** Undefined where the tag leaves the kind open. */
function kindByTag(tag: string, type: string | undefined, url: string, mimeType?: string): KindOrWidget | undefined {
  // SMIL says that a tag's name does not decide the type, and a video that is taken for a picture would get no time.
  if (tag === 'img') return decodedKindBy(mimeType) ?? decodedKindBy(type) ?? decodedKindBy(nameOf(url)) ?? 'image';
  // Older players were given nested playlists as videos.
  if (tag === 'video' && MEDIA_KINDS.playlist.hint?.test(type ?? nameOf(url))) return undefined;
  return KIND_BY_TAG.get(tag);
}

function guessKind(
  tag: string,
  type: string | undefined,
  url: string,
  isStream: boolean,
): { kind: KindOrWidget; isGuess: boolean } {
  if (BLANK_SCREEN.test(url)) return { kind: 'blank', isGuess: false };
  const [typed, named] = [kindByHint(type), kindByHint(nameOf(url))];
  const kind = typed ?? named ?? (isStream ? 'video' : 'page');
  if (tag === 'textstream' && kind !== 'text') return { kind: 'textstream', isGuess: false };
  // Any file may be meant to be shown as text or as a page, so there the bytes do not overrule the author.
  const isMeant = typed ? !DECODED_KINDS.has(typed) && tag !== 'textstream' : tag === 'text' && named === 'text';
  return { kind, isGuess: !isMeant };
}

function correctedByBytes(guessed: KindOrWidget, mimeType: string | undefined): KindOrWidget {
  const found = kindByHint(mimeType) ?? guessed;
  // Plain text in place of a picture is a server's error message.
  return found === 'text' && guessed !== 'page' ? guessed : found;
}

/** `hint` is a media type or a file's name. */
function kindByHint(hint: string | undefined): KindOrWidget | undefined {
  return hint ? KINDS.find((kind) => MEDIA_KINDS[kind].hint?.test(hint)) : undefined;
}

function decodedKindBy(hint: string | undefined): KindOrWidget | undefined {
  const kind = kindByHint(hint);
  return kind && DECODED_KINDS.has(kind) ? kind : undefined;
}

/** A `data:` URL has a type in place of a name. */
function nameOf(url: string): string {
  if (!url.startsWith('data:')) return url.includes('?') ? url.slice(0, url.indexOf('?')) : url;
  return url
    .slice(5)
    .replace(/^(?=[,;])/, 'text/plain')
    .replace(/,.*/s, '');
}
