import { ADTS, BlobSource, FLAC, Input, MATROSKA, MP3, MP4, OGG, QTFF, WAVE, WEBM } from 'mediabunny';
import { isCutOff } from './corruption.ts';
import type { FileFacts } from './facts.ts';

/** The containers that browsers play from a file. */
export const FORMATS = [MP4, QTFF, WEBM, MATROSKA, WAVE, OGG, FLAC, MP3, ADTS];
/** The length that a sound states may be rough. One that has much less is cut off. */
const LEAST_SHARE = 0.9;

/** Undefined for anything but a whole video or sound. */
export async function probeContainer(blob: Blob): Promise<FileFacts | undefined> {
  if (await isCutOff(blob)) return undefined;
  const input = new Input({ source: new BlobSource(blob), formats: FORMATS });
  try {
    const video = await input.getPrimaryVideoTrack();
    const hasSound = (await input.getPrimaryAudioTrack()) !== null;
    if (!video && !hasSound) return undefined;

    const format = await input.getFormat();
    const { mimeType } = format;
    const durationMs = Math.round((await input.computeDuration()) * 1000);
    if (!(durationMs > 0)) return undefined;
    const statedSeconds = format === MP3 || format === FLAC ? await input.getDurationFromMetadata() : null;
    if (durationMs < (statedSeconds ?? 0) * 1000 * LEAST_SHARE) return undefined;
    // The reader passes over Theora, and its sound would then play with no picture and no fault.
    if (await holdsTheora(blob)) {
      return { kind: 'video', mimeType: 'video/ogg', durationMs, hasSound };
    }
    if (!video) return { kind: 'audio', mimeType: mimeType.replace(/^\w+/, 'audio'), durationMs };

    const [width, height] = await Promise.all([video.getDisplayWidth(), video.getDisplayHeight()]);
    return {
      kind: 'video',
      mimeType,
      width,
      height,
      durationMs,
      hasSound,
      transparent: await video.canBeTransparent(),
    };
  } catch {
    return undefined;
  } finally {
    input.dispose();
  }
}

export async function holdsTheora(blob: Blob): Promise<boolean> {
  return /^OggS.*theora/s.test(await blob.slice(0, 1024).text());
}

/** As `MediaCapabilities` wants to be asked about it. Undefined for anything but a video. */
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
