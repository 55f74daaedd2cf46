import { parseCrop, turnedSize } from '../scene/screen.ts';
import type { Rotation, Size } from '../scene/types.ts';
import type { Layout, TopLayout } from '../smil/document.ts';
import { unknownWindowMessage, windowNamed } from '../smil/layout.ts';
import { CliError } from './errors.ts';
import { DEFAULT_SCREEN } from './options.ts';

/** The flags that say what a screen shows of a layout, and how. Each matches the page's setting of the same name. */
export interface ViewOptions {
  readonly window?: string | undefined;
  readonly rotate?: Rotation | undefined;
  readonly scale?: 'meet' | 'fill' | undefined;
  readonly crop?: string | undefined;
  readonly renderer?: string | undefined;
}

/** The window that `--window` names. Throws if the playlist has no such window. */
export function chosenWindow(layout: Layout, { window }: ViewOptions): TopLayout {
  const objection = unknownWindowMessage(layout, window);
  if (objection) throw new CliError(`${objection}.`, 2);
  return (window && windowNamed(layout, window)) || layout;
}

/** The screen that has one pixel for each of the layout's that it shows. */
export function matchingScreen({ widthPx, heightPx }: TopLayout, { rotate = 0, crop = '' }: ViewOptions): Size {
  const upright = turnedSize(DEFAULT_SCREEN, rotate);
  const whole = { width: widthPx ?? upright.width, height: heightPx ?? upright.height };
  // A layout without a size takes the screen's, so a smaller screen would shrink what is cropped.
  return turnedSize((widthPx && heightPx && parseCrop(crop)) || whole, rotate);
}
