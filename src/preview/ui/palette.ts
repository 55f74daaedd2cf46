/** None is near the amber of the selection or the red of a gap. */
const HUES = [212, 168, 262, 120, 312, 190, 236, 84];

export function hueAt(index: number): number {
  return HUES[index % HUES.length] ?? 0;
}
