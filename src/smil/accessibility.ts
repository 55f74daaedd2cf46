// A medium's accessibility attributes: its descriptions, and its place in the order of focus and of reading.

import type { Attributes } from './attributes.ts';
import type { Media } from './document.ts';
import { INDEX } from './links.ts';

export interface Description {
  readonly alt: string | undefined;
  readonly title: string | undefined;
  /** The address of a longer description, as written. */
  readonly longdesc: string | undefined;
  /** Its place in the order in which things are read aloud. */
  readonly readIndex: number | undefined;
}

export const ACCESS_ATTRIBUTES = new Set(['alt', 'title', 'longdesc', 'readIndex', 'tabindex']);

export function readAccess(attributes: Attributes): Pick<Media, 'description' | 'tabIndex'> {
  const description: Description = {
    alt: attributes.text('alt'),
    title: attributes.text('title'),
    longdesc: attributes.text('longdesc'),
    readIndex: attributes.read('readIndex', INDEX),
  };
  return {
    description: Object.values(description).some((value) => value !== undefined) ? description : undefined,
    tabIndex: attributes.read('tabindex', INDEX),
  };
}
