import { batch, computed, signal } from '@preact/signals';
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

type Orientation = 'portrait' | 'landscape';

/** The size, orientation and test values of the screen that the playlist is tried on. */
export class SimulatedScreen {
  /** A key of `SCREEN_SIZES`. Undefined for a screen that matches the layout. */
  readonly sizeName = signal<string | undefined>(undefined);
  /** Undefined while it follows from the size. */
  readonly orientation;
  /** The author's values for test attributes and `customTest`s. */
  readonly tests;
  /** Reads a playlist for this screen, given the values that a visitor has chosen. Renewed when the screen changes. */
  readonly readingFor;
  readonly #view: PreviewSettings['view'];

  constructor({ view, tests, dialect }: Pick<PreviewSettings, 'view' | 'tests' | 'dialect'>, language: string) {
    this.#view = view;
    this.orientation = signal<Orientation | undefined>((view.rotate ?? 0) % 180 === 0 ? undefined : 'portrait');
    this.tests = signal<Tests>(tests);
    this.readingFor = computed(() => {
      const { width, height } = this.#oriented(this.#chosenSize ?? FULL_HD);
      const screen = { screenWidth: width, screenHeight: height, languages: [language] };
      const authors = this.tests.value;
      return (choices: Tests): ReadingOptions => ({
        dialect,
        environment: environmentOf({ ...authors, ...choices }, screen).environment,
      });
    });
  }

  /** The screen's size in pixels, as its viewers see it. With `fillsScreen`, the layout takes its size from that. */
  frameFor(layout: Layout | undefined): Size & { fillsScreen: boolean } {
    const own = this.#sizeOf(layout);
    return { ...this.#oriented(this.#chosenSize ?? own ?? FULL_HD), fillsScreen: !own };
  }

  /** A quarter turn. Turning back returns to the automatic orientation. */
  rotate(layout: Layout | undefined): void {
    const next = orientationOf(this.frameFor(layout)) === 'portrait' ? 'landscape' : 'portrait';
    const automatic = orientationOf(this.#chosenSize ?? this.#sizeOf(layout) ?? FULL_HD);
    this.orientation.value = next === automatic ? undefined : next;
  }

  /** Gives up the chosen size and orientation. */
  matchLayout(): void {
    batch(() => {
      this.sizeName.value = undefined;
      this.orientation.value = undefined;
    });
  }

  get #chosenSize(): Size | undefined {
    return SCREEN_SIZES[this.sizeName.value ?? ''];
  }

  #sizeOf(layout: Layout | undefined): Size | undefined {
    const { window, crop } = this.#view;
    const { widthPx, heightPx } = (layout && window && windowNamed(layout, window)) || layout || {};
    return widthPx && heightPx ? (crop ?? { width: widthPx, height: heightPx }) : undefined;
  }

  #oriented({ width, height }: Size): Size {
    const wanted = this.orientation.value;
    return wanted && wanted !== orientationOf({ width, height }) ? { width: height, height: width } : { width, height };
  }
}

function orientationOf({ width, height }: Size): Orientation {
  return height > width ? 'portrait' : 'landscape';
}
