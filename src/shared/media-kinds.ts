// The one table of the kinds of media: how each is recognised, timed, stored, loaded and drawn.

/** What a media element plays. A `blank` blacks out the screen, and a `playlist` is another SMIL document. */
export type MediaKind =
  'image' | 'video' | 'audio' | 'brush' | 'text' | 'textstream' | 'page' | 'ticker' | 'blank' | 'playlist';

/**
 * What a playlist uses an address for. A `widget` is a page in a zip, a `stream` is live video or sound, and `markers`
 * is a file of chapters. A `prefetch` is only stored.
 */
export type SourceKind = MediaKind | 'widget' | 'stream' | 'font' | 'markers' | 'prefetch';

/** What a file turns out to be by its bytes. `chapters` is any WebVTT or SRT, and a `stream` is an HLS manifest. */
export type FileKind = 'image' | 'video' | 'audio' | 'stream' | 'chapters' | 'font' | 'archive' | 'unknown';

export interface KindTraits {
  /** The element that is always of this kind. */
  readonly tag?: string;
  /** Matches the media types and file names that suggest this kind, for an element such as `ref`. */
  readonly hint?: RegExp;
  /** Whether it has a length of its own, which SMIL calls continuous. */
  readonly isContinuous?: true;
  /** A `file` is downloaded and stored, what is `live` needs its server while it plays, and `markup` needs nothing. */
  readonly origin: 'file' | 'live' | 'markup';
  /** What its file must be, and what to say of one that is not. Without this, any bytes will do. */
  readonly expects?: { readonly kinds: readonly FileKind[]; readonly otherwise?: string };
  /** A `still` is drawn once and ahead of time, a `decoder` plays, and a `page` runs in a frame. Absent: nothing loads. */
  readonly loadedAs?: 'still' | 'decoder' | 'captions' | 'page';
  /** Whether it takes a place in a region. */
  readonly isVisual?: true;
  /** Whether it is plain text, to be set in the element's font. */
  readonly isText?: true;
  /** Whether it is logged as a play. */
  readonly isReported?: true;
}

/** The file's bytes choose the loader among these, whatever its element calls it. */
const PLAYABLE = { kinds: ['image', 'video', 'audio', 'stream', 'archive'] } as const;
const CUES = { kinds: ['chapters'], otherwise: 'it is neither WebVTT nor SRT' } as const;
const SHOWN = { isVisual: true, isReported: true } as const;

/** Where two hints match, the earlier kind wins. */
export const MEDIA_KINDS: Readonly<Record<SourceKind, KindTraits>> = {
  image: {
    ...SHOWN,
    tag: 'img',
    hint: /^image\b|\.(a?png|jpe?g|gif|webp|avif|bmp|svg)$/i,
    origin: 'file',
    expects: PLAYABLE,
    loadedAs: 'still',
  },
  video: {
    ...SHOWN,
    tag: 'video',
    hint: /^video\b|^application\/[\w.-]*mpegurl|\.(mp4|m4v|webm|mov|mkv|ogv|mpe?g|avi|m3u8)$/i,
    isContinuous: true,
    origin: 'file',
    expects: PLAYABLE,
    loadedAs: 'decoder',
  },
  audio: {
    tag: 'audio',
    hint: /^audio\b|\.(mp3|m4a|aac|wav|ogg|oga|opus|flac|aiff?|au)$/i,
    isContinuous: true,
    origin: 'file',
    expects: PLAYABLE,
    loadedAs: 'decoder',
    isReported: true,
  },
  playlist: { hint: /^application\/smil|\.smil?$/i, isContinuous: true, origin: 'file', isVisual: true },
  textstream: {
    ...SHOWN,
    hint: /^text\/(vtt|srt)|^application\/x-subrip|\.(vtt|srt)$/i,
    isContinuous: true,
    origin: 'file',
    expects: CUES,
    loadedAs: 'captions',
    isText: true,
  },
  text: { ...SHOWN, tag: 'smilText', hint: /^text\/plain|\.txt$/i, origin: 'file', loadedAs: 'still', isText: true },
  page: { ...SHOWN, hint: /^text\/html/i, origin: 'live', loadedAs: 'page' },
  widget: {
    ...SHOWN,
    hint: /^application\/(widget|(x-)?zip)|\.(wgt|zip|ipk|apk)$/i,
    origin: 'file',
    expects: { kinds: ['archive'], otherwise: 'it is not a whole zip archive' },
    loadedAs: 'page',
  },
  stream: { ...SHOWN, isContinuous: true, origin: 'live', loadedAs: 'decoder' },
  brush: { ...SHOWN, tag: 'brush', origin: 'markup' },
  ticker: { ...SHOWN, tag: 'ticker', origin: 'markup', loadedAs: 'still' },
  blank: { origin: 'markup', isVisual: true },
  font: { origin: 'file', expects: { kinds: ['font'], otherwise: 'it is not a font in a known format' } },
  markers: { origin: 'file', expects: CUES },
  prefetch: { origin: 'file' },
};

/** The table's entry for an element, a cue, or a playlist's use of an address. */
export function traitsOf({ kind }: { readonly kind: SourceKind }): KindTraits {
  return MEDIA_KINDS[kind];
}
