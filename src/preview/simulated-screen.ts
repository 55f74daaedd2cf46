import { computed, signal } from '@preact/signals';
import type { ReadingOptions } from '../content/release-playlists.ts';
import type { Size } from '../scene/types.ts';
import type { Tests } from '../settings/value-types.ts';
import type { Layout } from '../smil/document.ts';
import { environmentOf } from '../smil/environment.ts';
import { windowNamed } from '../smil/layout.ts';
import type { PreviewSettings } from './settings.ts';

const FULL_HD: Size = { width: 1920, height: 1080 };

export const SCREEN_SIZES: Readonly<Record<string, Size>> = {
  HD: { width: 1280, height: 720 },
  'Full HD': FULL_HD,
  '4K': { width: 3840, height: 2160 },
  '16:10': { width: 1280, height: 800 },
  '4:3': { width: 1024, height: 768 },
  Ultrawide: { width: 2560, height: 1080 },
  Bar: { width: 1920, height: 540 },
};

/** The screen that the playlist is tried on. */
export class SimulatedScreen {
  /** Undefined for one that matches the layout. */
  readonly size = signal<Size | undefined>(undefined);
  /** Undefined until it is turned. */
  readonly isUpright;
  readonly tests;
  readonly reading;
  readonly #view: PreviewSettings['view'];

  constructor({ view, tests, dialect }: PreviewSettings) {
    this.#view = view;
    this.isUpright = signal((view.rotate ?? 0) % 180 === 0 ? undefined : (true as boolean | undefined));
    this.tests = signal<Tests>(tests);
    this.reading = computed((): ReadingOptions => {
      const { width, height } = this.#oriented(this.size.value ?? FULL_HD);
      const screen = { screenWidth: width, screenHeight: height, languages: [navigator.language] };
      return { dialect, environment: environmentOf(this.tests.value, screen).environment };
    });
  }

  /** In its own pixels, as its viewers see it. `isElastic` says that the layout takes its size from that. */
  frameFor(layout: Layout | undefined): Size & { fillsScreen: boolean } {
    const { window, crop } = this.#view;
    const { widthPx, heightPx } = (layout && window && windowNamed(layout, window)) || layout || {};
    const own = widthPx && heightPx ? (crop ?? { width: widthPx, height: heightPx }) : undefined;
    return { ...this.#oriented(this.size.value ?? own ?? FULL_HD), fillsScreen: !own };
  }

  #oriented({ width, height }: Size): Size {
    const turns = (this.isUpright.value ?? height > width) !== height > width;
    return turns ? { width: height, height: width } : { width, height };
  }
}
