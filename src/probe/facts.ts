import type { FileKind } from '../shared/media-kinds.ts';

/** What a file's bytes say about it. */
export interface FileFacts {
  readonly kind: FileKind;
  readonly mimeType?: string;
  /** As displayed: after EXIF orientation, a track's rotation and its pixel aspect ratio. */
  readonly width?: number;
  readonly height?: number;
  readonly durationMs?: number;
  /** Whether it is an image with several frames. Its `durationMs` is then the length of one play. */
  readonly isAnimated?: boolean;
  /** Whether a video has a sound track. */
  readonly hasSound?: boolean;
  /** Whether a video may have an alpha channel. */
  readonly transparent?: boolean;
  /** Where each cue of a chapter file begins, by its identifier and by its text. */
  readonly markersMs?: Record<string, number>;
}
