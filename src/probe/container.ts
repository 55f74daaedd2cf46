// Reads the size, length and tracks of video and sound files.

import { ADTS, BlobSource, FLAC, Input, MATROSKA, MP3, MP4, OGG, QTFF, WAVE, WEBM } from 'mediabunny';
import { isCutOff } from './corruption.ts';
import type { FileFacts } from './facts.ts';

/** The containers that browsers play from a file. */
export const FORMATS = [MP4, QTFF, WEBM, MATROSKA, WAVE, OGG, FLAC, MP3, ADTS];
/** A sound's stated length may be rough. One that has less than this fraction of it is cut off. */
const MIN_LENGTH_FRACTION = 0.9;

/** Returns undefined for anything but a complete video or sound. */
export async function probeContainer(blob: Blob): Promise<FileFacts | undefined> {
  if (await isCutOff(blob)) return undefined;
  const input = new Input({ source: new BlobSource(blob), formats: FORMATS });
  try {
    const video = await input.getPrimaryVideoTrack();
    const hasSound = (await input.getPrimaryAudioTrack()) !== null;
    if (!video && !hasSound) return undefined;

    const format = await input.getFormat();
    const { mimeType } = format;
    // What comes before 0 only primes the decoder, and is not played.
    const startSeconds = Math.max(0, await input.getFirstTimestamp());
    const durationMs = Math.round(((await input.computeDuration()) - startSeconds) * 1000);
    const time = { durationMs, ...(startSeconds > 0 && { startsLate: true }) };
    if (!(durationMs > 0)) return undefined;
    const statedSeconds = format === MP3 || format === FLAC ? await input.getDurationFromMetadata() : null;
    if (durationMs < (statedSeconds ?? 0) * 1000 * MIN_LENGTH_FRACTION) return undefined;
    // mediabunny ignores Theora tracks. Taken for a sound, such a video would play with no picture and no fault.
    if (await holdsTheora(blob)) {
      return { kind: 'video', mimeType: 'video/ogg', ...time, hasSound };
    }
    if (!video) return { kind: 'audio', mimeType: mimeType.replace(/^\w+/, 'audio'), ...time };

    const [width, height] = await Promise.all([video.getDisplayWidth(), video.getDisplayHeight()]);
    return {
      kind: 'video',
      mimeType,
      width,
      height,
      ...time,
      hasSound,
      transparent: await video.canBeTransparent(),
    };
  } catch {
    // mediabunny throws for any file that it cannot read.
    return undefined;
  } finally {
    input.dispose();
  }
}

export async function holdsTheora(blob: Blob): Promise<boolean> {
  return /^OggS.*theora/s.test(await blob.slice(0, 1024).text());
}

/** Describes a video for `MediaCapabilities.decodingInfo`. Returns undefined for anything but a video. */
export async function videoConfigurationOf(blob: Blob) {
  const input = new Input({ source: new BlobSource(blob), formats: FORMATS });
  try {
    const video = await input.getPrimaryVideoTrack();
    const codec = await video?.getCodecParameterString();
    if (!video || !codec) return undefined;
    const { averageBitrate, averagePacketRate } = await video.computePacketStats(60);
    return {
      contentType: `video/${/^(vp8|vp09)/.test(codec) ? 'webm' : 'mp4'}; codecs="${codec}"`,
      width: await video.getCodedWidth(),
      height: await video.getCodedHeight(),
      bitrate: averageBitrate,
      framerate: averagePacketRate,
    };
  } finally {
    input.dispose();
  }
}
