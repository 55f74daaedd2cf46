import { onRelease } from './medium.ts';

/**
 * Returns what moves an element's sound between the speakers, from -1 on the left to 1 on the right. An element that
 * is always in the middle never goes through Web Audio.
 */
export function pannerOf(element: HTMLMediaElement, released: AbortSignal): (pan: number) => void {
  let context: AudioContext | undefined;
  let panner: StereoPannerNode | undefined;

  return (pan) => {
    if (!context && pan !== 0) {
      // One each: a context that is open keeps every element that it was ever given.
      const own = new AudioContext({ latencyHint: 'playback' });
      onRelease(released, () => void own.close().catch(() => {}));
      context = own;
      panner = new StereoPannerNode(own);
      panner.connect(own.destination);
      // A context that may not run would stop the element with it.
      const join = () => panner && own.state === 'running' && own.createMediaElementSource(element).connect(panner);
      if (!join()) own.addEventListener('statechange', join, { once: true, signal: released });
    }
    if (panner) panner.pan.value = pan;
  };
}
