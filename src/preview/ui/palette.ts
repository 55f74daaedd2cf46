/** OKLCH hues for lanes and dayparts. None is near the amber of the selection or the red of a gap. */
const HUES = [250, 180, 300, 145, 340, 215, 275, 110];

export function hueAt(index: number): number {
  return HUES[index % HUES.length] ?? 0;
}
