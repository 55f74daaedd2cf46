// What a video or a sound is encoded in, where browsers cannot be relied on to decode that.

import { BlobSource, Input, type InputTrack, Logging, LogLevel } from 'mediabunny';
import { FORMATS, holdsTheora } from './container.ts';

export interface DoubtfulCodec {
  readonly track: 'video' | 'audio';
  readonly name: string;
  /** Some browsers decode it, on some machines. */
  readonly hasPartialSupport: boolean;
}

const PLAYED = /^(avc|vp8|vp9|av1|aac|mp3|opus|vorbis|flac|ulaw|alaw|pcm-.*)$/;
const PATCHY = /^(hevc|e?ac3)$/;
/** By the reader's name for it, or else by the container's. */
const NAMES = new Map(
  Object.entries({
    hevc: 'HEVC (H.265)',
    prores: 'ProRes',
    mp4v: 'MPEG-4 Part 2',
    'V_MPEG4/ISO/ASP': 'MPEG-4 Part 2',
    jpeg: 'Motion JPEG',
    ac3: 'Dolby AC-3',
    eac3: 'Dolby E-AC-3',
    dts: 'DTS',
    alac: 'Apple Lossless',
  }),
);

// It would say the same on the console, without the file's name.
Logging.level = LogLevel.Errors;

/** For a file that `probe` has found to be a video or a sound. */
export async function doubtfulCodecsOf(blob: Blob): Promise<DoubtfulCodec[]> {
  if (await holdsTheora(blob)) return [{ track: 'video', name: 'Theora', hasPartialSupport: false }];
  const input = new Input({ source: new BlobSource(blob), formats: FORMATS });
  try {
    const [video, audio] = [await input.getPrimaryVideoTrack(), await input.getPrimaryAudioTrack()];
    return [...(await doubtAbout('video', video)), ...(await doubtAbout('audio', audio))];
  } finally {
    input.dispose();
  }
}

async function doubtAbout(track: DoubtfulCodec['track'], found: InputTrack | null): Promise<DoubtfulCodec[]> {
  if (!found) return [];
  const codec = (await found.getCodec()) ?? String(await found.getInternalCodecId());
  return PLAYED.test(codec) ? [] : [{ track, name: NAMES.get(codec) ?? codec, hasPartialSupport: PATCHY.test(codec) }];
}
