// How much a playlist may hold. All are far above real use.

export const MAX_PLAYLIST_BYTES = 64 * 1024 * 1024;
export const MAX_ELEMENTS = 500_000;
/** How deep elements, and entities, may nest. Low enough for every later stage to recurse safely. */
export const MAX_DEPTH = 256;
/** On one element. */
export const MAX_ATTRIBUTES = 1000;
/** Entity and character references: every `&` counts. */
export const MAX_REFERENCES = 2_000_000;
export const MAX_ENTITIES = 10_000;
/** How much text all entities may expand to. */
export const MAX_ENTITY_CHARACTERS = 16 * 1024 * 1024;

/** The end of each message about a limit, such as `more than the limit of 500,000 elements`. */
export function overLimit(limit: number, unit: string): string {
  return `more than the limit of ${String(limit).replace(/\B(?=(\d{3})+$)/g, ',')} ${unit}`;
}
