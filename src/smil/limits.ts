// How much a playlist may hold. All are far above real use.

export const MAX_PLAYLIST_BYTES = 64 * 1024 * 1024;
export const MAX_ELEMENTS = 500_000;
/** Of elements, and of entities. Low enough for every later stage to recurse safely. */
export const MAX_DEPTH = 256;
/** Of one element. */
export const MAX_ATTRIBUTES = 1000;
/** Every `&` counts. */
export const MAX_REFERENCES = 2_000_000;
export const MAX_ENTITIES = 10_000;
/** Over the whole file. */
export const MAX_ENTITY_CHARACTERS = 16 * 1024 * 1024;

/** How every refusal ends. */
export function overLimit(limit: number, unit: string): string {
  return `more than the limit of ${String(limit).replace(/\B(?=(\d{3})+$)/g, ',')} ${unit}`;
}
