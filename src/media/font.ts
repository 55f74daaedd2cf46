import type { Clock } from '../shared/clock.ts';
import { MediumError } from './errors.ts';

const TIMEOUT_SECONDS = 3;

/** A font file that the browser has accepted. */
export interface Font {
  readonly face: FontFace;
  readonly blob: Blob;
}

let loadedCount = 0;

/** Text that is drawn before its font is ready keeps the fallback font, so loading waits, for a few seconds at most. */
export async function loadFont(blob: Blob, clock: Clock): Promise<Font> {
  // Each font gets a unique family name, since another release may have a different font at the same address.
  const face = new FontFace(`placard-${loadedCount++}`, await blob.arrayBuffer());
  await new Promise((resolve, reject) => {
    const cancelTimeout = clock.after(TIMEOUT_SECONDS * 1000, () => {
      reject(new MediumError('media/timed-out', `the font was not ready after ${TIMEOUT_SECONDS} s`));
    });
    face
      .load()
      .then(resolve, () => reject(new MediumError('media/decode-failed', 'the font file is damaged. Replace it')))
      .finally(cancelTimeout);
  });
  return { face, blob };
}
