import type { Clock } from '../shared/clock.ts';
import { MediumError } from './errors.ts';

const DEADLINE_SECONDS = 3;

/** A font file that the browser has accepted. */
export interface Font {
  readonly face: FontFace;
  readonly blob: Blob;
}

let opened = 0;

/** Text that is drawn before its font is ready keeps the wrong shapes, so it waits: but not for long. */
export async function loadFont(blob: Blob, clock: Clock): Promise<Font> {
  // A name of its own, since another release may have another font at the same address.
  const face = new FontFace(`placard-${opened++}`, await blob.arrayBuffer());
  await new Promise((resolve, reject) => {
    const cancelTimeout = clock.after(DEADLINE_SECONDS * 1000, () => {
      reject(new MediumError('media/timed-out', `the font was not ready after ${DEADLINE_SECONDS} s`));
    });
    face
      .load()
      .then(resolve, () => reject(new MediumError('media/decode-failed', 'the font is damaged')))
      .finally(cancelTimeout);
  });
  return { face, blob };
}
