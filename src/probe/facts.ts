import type { FileKind } from '../shared/media-kinds.ts';

/** What a file's bytes say about it. */
export interface FileFacts {
  readonly kind: FileKind;
  readonly mimeType?: string;
  /** As displayed: after an image's orientation, or a track's rotation and pixel aspect ratio. */
  readonly width?: number;
  readonly height?: number;
  readonly durationMs?: number;
  /** The timestamps of a video or sound begin after 0. `durationMs` counts from the first. */
  readonly startsLate?: boolean;
  /** Whether it is an image with several frames. Its `durationMs` is then the length of one play. */
  readonly isAnimated?: boolean;
  /** Whether a video has a sound track. */
  readonly hasSound?: boolean;
  /** Whether a video may have an alpha channel. */
  readonly transparent?: boolean;
  /** Where each cue of a chapter file begins, by its identifier and by its text. */
  readonly markersMs?: Record<string, number>;
}
