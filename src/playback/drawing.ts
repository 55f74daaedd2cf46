import type { Compositor } from '../render/compositor.ts';
import { withoutCredentials } from '../shared/credentials.ts';
import type { Presentation } from './presentation.ts';

/** Figures on how smoothly the player is drawing. */
export interface Drawing {
  /** The time between frames in the last ten seconds of movement: the median, and the 95th percentile. */
  readonly frameTimes: { readonly medianMs: number; readonly slowMs: number } | null;
  /** How videos reach the screen, wherever both ways give the same picture. */
  readonly videoPath: 'textures' | 'planes';
  /** The videos that are on the screen. */
  readonly videos: readonly {
    readonly src: string | null;
    /** Whether the browser says that it decodes such a file in hardware. Null for a stream. */
    readonly isInHardware: boolean | null;
    readonly frames: number;
    readonly droppedFrames: number;
  }[];
}

/** @internal Otherwise the compositor's types would be shipped with the package's. */
export async function drawingOf(compositor: Compositor, presentation: Presentation | undefined): Promise<Drawing> {
  const videos = [...(presentation?.lastFrame?.frame.surfaces ?? [])].flatMap(([{ item, cue }, surface]) => {
    if (!presentation || !cue.url || !(surface?.source instanceof HTMLVideoElement)) return [];
    const { totalVideoFrames: frames, droppedVideoFrames: droppedFrames } = surface.source.getVideoPlaybackQuality();
    const answer = presentation.files.open(cue.url).then(isDecodedInHardware);
    const src = item?.src ? withoutCredentials(item.src) : null;
    return answer.catch(() => null).then((isInHardware) => ({ src, isInHardware, frames, droppedFrames }));
  });
  return {
    frameTimes: compositor.frameStats.frameTimes,
    videoPath: compositor.areVideosPlanes ? 'planes' : 'textures',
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
