import { onRelease } from './medium.ts';

/**
 * Returns a function that pans an element's sound, from -1 on the left to 1 on the right. An element that is never
 * panned does not go through Web Audio.
 */
export function pannerOf(element: HTMLMediaElement, released: AbortSignal): (pan: number) => void {
  let context: AudioContext | undefined;
  let panner: StereoPannerNode | undefined;

  return (pan) => {
    if (!context && pan !== 0) {
      // Each element has its own context, since an open context keeps every element that it was ever given.
      const created = new AudioContext({ latencyHint: 'playback' });
      onRelease(released, () => void created.close().catch(() => {}));
      context = created;
      panner = new StereoPannerNode(created);
      panner.connect(created.destination);
      // Connecting to a context that the browser has blocked would stall the element too.
      const connect = () =>
        panner && created.state === 'running' && created.createMediaElementSource(element).connect(panner);
      if (!connect()) created.addEventListener('statechange', connect, { once: true, signal: released });
    }
    if (panner) panner.pan.value = pan;
  };
}
