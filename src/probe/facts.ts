import type { FileKind } from '../shared/media-kinds.ts';

/** What a file's bytes say about it. */
export interface FileFacts {
  readonly kind: FileKind;
  readonly mimeType?: string;
  /** As displayed: after EXIF orientation, a track's rotation and its pixel aspect ratio. */
  readonly width?: number;
  readonly height?: number;
  readonly durationMs?: number;
  /** An image with several frames. Its `durationMs` is one play of them. */
  readonly isAnimated?: boolean;
  /** Of a video. */
  readonly hasSound?: boolean;
  /** A video that may have an alpha channel. */
  readonly transparent?: boolean;
  /** Where each cue of a chapter file begins, by its identifier and by its text. */
  readonly markersMs?: Record<string, number>;
}
