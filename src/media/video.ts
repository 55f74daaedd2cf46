import { decodeError } from './errors.ts';
import { type FileLoadContext, type Medium, urlOf } from './medium.ts';
import { startMsOf } from './start-time.ts';
import { createVideoElement, nextEvent, playbackOf } from './video-element.ts';

/** Loads a stored video. Resolves once the frame at the cue's time can be drawn. */
export async function loadVideo(load: FileLoadContext): Promise<Medium> {
  const { facts, released } = load;
  const element = createVideoElement(load);
  element.src = urlOf(load);
  await nextEvent(element, 'loadeddata', released);
  if (element.videoWidth === 0)
    throw decodeError('this browser lacks its video codec. Convert it to H.264 in MP4, or VP9 in WebM');

  // A file recorded from a stream does not state its length.
  const durationMs = facts.durationMs ?? element.duration * 1000;
  const track = { durationMs, startMs: await startMsOf(element, load), hasSound: facts.hasSound === true };
  return {
    surface: { source: element, isOpaque: !facts.transparent, released },
    playback: await playbackOf(element, track, load),
  };
}
