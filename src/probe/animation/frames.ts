/** An animated image, taken apart. Each frame is a frame that is painted over what the frames before it left. */
export interface AnimatedImage {
  readonly width: number;
  readonly height: number;
  /** How often it plays by itself, which may be `Infinity`. */
  readonly plays: number;
  readonly frames: readonly AnimationFrame[];
}

export interface AnimationFrame {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  readonly durationMs: number;
  /** What was there before shows through it. Otherwise it replaces that, with its transparency. */
  readonly blends: boolean;
  /** What becomes of its area afterwards. */
  readonly disposal: 'keep' | 'clear' | 'restore';
  /** The pieces of a still image, in the same format, that holds just this frame. */
  still(): Bytes[];
}

export type Bytes = Uint8Array<ArrayBuffer>;

/** Old files say "no delay" and mean what the browsers of their day did, so browsers still do it. */
export function frameDurationMs(statedMs: number): number {
  return statedMs <= 10 ? 100 : statedMs;
}

export function viewOf({ buffer, byteOffset, byteLength }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, byteLength);
}

export function asciiAt(bytes: Uint8Array, at: number, length: number): string {
  return String.fromCharCode(...bytes.subarray(at, at + length));
}

export function asciiBytes(text: string): Bytes {
  return new TextEncoder().encode(text);
}
