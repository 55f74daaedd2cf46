// Parses the rotation and crop settings of a screen.

import type { Rect, Rotation, Size } from './types.ts';

export const ROTATIONS: readonly Rotation[] = [0, 90, 180, 270];

export const CROP_FORM = 'x,y,width,height in the pixels of the layout, such as 1920,0,1920,1080';

export function parseRotation(written: string | number): Rotation | undefined {
  return ROTATIONS.find((rotation) => String(rotation) === String(written).trim());
}

export function parseCrop(text: string): Rect | undefined {
  const numbers = text.split(',').map((part) => (/^\s*-?\d+(\.\d+)?\s*$/.test(part) ? Number(part) : Number.NaN));
  const [x = 0, y = 0, width = 0, height = 0] = numbers;
  const isValid = numbers.length === 4 && numbers.every(Number.isFinite) && width >= 1 && height >= 1;
  return isValid ? { x, y, width, height } : undefined;
}

export function turnedSize({ width, height }: Size, rotation: Rotation): Size {
  return rotation % 180 === 0 ? { width, height } : { width: height, height: width };
}
