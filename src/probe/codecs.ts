// Finds the codecs of a video or sound that browsers cannot be relied on to decode.

import { BlobSource, Input, type InputTrack, Logging, LogLevel } from 'mediabunny';
import { FORMATS, holdsTheora } from './container.ts';

export interface DoubtfulCodec {
  readonly track: 'video' | 'audio';
  readonly name: string;
  /** Some browsers decode it, on some machines. */
  readonly hasPartialSupport: boolean;
}

const SUPPORTED = /^(avc|vp8|vp9|av1|aac|mp3|opus|vorbis|flac|ulaw|alaw|pcm-.*)$/;
const PARTLY_SUPPORTED = /^(hevc|e?ac3)$/;
/** Names for people, by mediabunny's name for the codec or else by the container's. */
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

// mediabunny would warn of the same codecs on the console, without naming the file.
Logging.level = LogLevel.Errors;

/** To be called only for a file that `probe` has found to be a video or a sound. */
export async function doubtfulCodecsOf(blob: Blob): Promise<DoubtfulCodec[]> {
  if (await holdsTheora(blob)) return [{ track: 'video', name: 'Theora', hasPartialSupport: false }];
  const input = new Input({ source: new BlobSource(blob), formats: FORMATS });
  try {
    const [video, audio] = [await input.getPrimaryVideoTrack(), await input.getPrimaryAudioTrack()];
    return [...(await checkTrack('video', video)), ...(await checkTrack('audio', audio))];
  } finally {
    input.dispose();
  }
}

async function checkTrack(track: DoubtfulCodec['track'], found: InputTrack | null): Promise<DoubtfulCodec[]> {
  if (!found) return [];
  const codec = (await found.getCodec()) ?? String(await found.getInternalCodecId());
  return SUPPORTED.test(codec)
    ? []
    : [{ track, name: NAMES.get(codec) ?? codec, hasPartialSupport: PARTLY_SUPPORTED.test(codec) }];
}
