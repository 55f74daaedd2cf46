import type { Compositor } from '../render/compositor.ts';
import { withoutCredentials } from '../shared/credentials.ts';
import type { Presentation } from './presentation.ts';

/** How well the picture keeps up. */
export interface Drawing {
  /** From one frame to the next in the last ten seconds of movement: the median, and the 95th percentile. */
  readonly frameTimes: { readonly medianMs: number; readonly slowMs: number } | null;
  /** How videos reach the screen, wherever both ways give the same picture. */
  readonly videoPath: 'textures' | 'planes';
  /** Those on the screen. */
  readonly videos: readonly {
    readonly src: string | null;
    /** The browser's word on whether it decodes such a file in hardware. Null for a stream. */
    readonly isInHardware: boolean | null;
    readonly frames: number;
    readonly droppedFrames: number;
  }[];
}

/** @internal It would bring the whole stage into the package's types. */
export async function drawingOf(stage: Compositor, presentation: Presentation | undefined): Promise<Drawing> {
  const videos = [...(presentation?.shown?.frame.surfaces ?? [])].flatMap(([{ item, cue }, surface]) => {
    if (!presentation || !cue.url || !(surface?.source instanceof HTMLVideoElement)) return [];
    const { totalVideoFrames: frames, droppedVideoFrames: droppedFrames } = surface.source.getVideoPlaybackQuality();
    const verdict = presentation.library.open(cue.url).then(isDecodedInHardware);
    const src = item?.src ? withoutCredentials(item.src) : null;
    return verdict.catch(() => null).then((isInHardware) => ({ src, isInHardware, frames, droppedFrames }));
  });
  return {
    frameTimes: stage.frameStats.frameTimes,
    videoPath: stage.areVideosPlanes ? 'planes' : 'textures',
    videos: await Promise.all(videos),
  };
}

async function isDecodedInHardware(blob: Blob): Promise<boolean | null> {
  const { videoConfigurationOf } = await import('../probe/container.ts');
  const video = await videoConfigurationOf(blob);
  if (!video) return null;
  // Browsers call any small video efficient, so this asks about the codec at a size that only hardware would be.
  const sized = { ...video, width: Math.max(video.width, 1280), height: Math.max(video.height, 720) };
  return (await navigator.mediaCapabilities.decodingInfo({ type: 'file', video: sized })).powerEfficient;
}
