// Compares two readings of a playlist by what they play, rather than by how they were written.

import { isSameFile } from './signatures.ts';

/** From each address of the older reading that has changed, to the address in its place in the newer. */
export type AddressChanges = ReadonlyMap<string, string>;

/** These follow from where something stands in the file, or describe the playlist and are never shown. */
const UNPLAYED_FIELDS = new Set([
  'location',
  'order',
  'selection',
  'aliases',
  'title',
  'dialectReason',
  'dialectGuess',
]);
const ADDRESS_FIELDS = new Set(['url', 'checkUrl', 'playCheckUrl']);
/** The id that the reader gives to the first child of an `a` has that child's place in the file in it. */
const GENERATED_ID = /^link \d+$/;

/** Whether two documents, or two parts of documents, are the same but for signatures and their place in the file. */
export function playAlike<T extends object>(older: T, newer: T): boolean {
  const changes = addressChangesBetween(older, newer);
  return changes !== undefined && areOnlySignatures(changes);
}

export function areOnlySignatures(changes: AddressChanges): boolean {
  return [...changes].every(([older, newer]) => isSameFile(older, newer));
}

/** Undefined if the two differ in more than addresses, or if addresses have only changed places. */
export function addressChangesBetween<T extends object>(older: T, newer: T): AddressChanges | undefined {
  const comparison = new Comparison();
  if (!comparison.areEqual(older, newer)) return undefined;
  const { addresses } = comparison;
  const changes = [...addresses].filter(([was, is]) => was !== is);
  return changes.some(([, is]) => addresses.has(is)) ? undefined : new Map(changes);
}

class Comparison {
  /** Every address of the older side, with the one in its place. */
  readonly addresses = new Map<string, string>();
  /** Regions and transitions are shared by many elements, and are compared once. */
  readonly #compared = new Map<object, object>();

  areEqual(a: unknown, b: unknown): boolean {
    if (Object.is(a, b)) return true;
    // An expression's functions follow from its `source`.
    if (typeof a === 'function') return typeof b === 'function';
    if (typeof a === 'string') return typeof b === 'string' && GENERATED_ID.test(a) && GENERATED_ID.test(b);
    if (!(a instanceof Object && b instanceof Object)) return false;
    if (this.#compared.get(a) === b) return true;
    this.#compared.set(a, b);
    return isIterable(a) && isIterable(b) ? this.#haveEqualItems([...a], [...b]) : this.#haveEqualFields(a, b);
  }

  #haveEqualItems(a: readonly unknown[], b: readonly unknown[]): boolean {
    return a.length === b.length && a.every((item, index) => this.areEqual(item, b[index]));
  }

  #haveEqualFields(a: object, b: object): boolean {
    return Object.keys({ ...a, ...b }).every((name) =>
      this.#isEqualField(name, Reflect.get(a, name), Reflect.get(b, name)),
    );
  }

  #isEqualField(name: string, a: unknown, b: unknown): boolean {
    // `Picking.order` and `Description.title` share their names with unplayed fields.
    if (UNPLAYED_FIELDS.has(name) && !(name === 'order' && typeof a === 'string')) return true;
    if (name === 'description') return JSON.stringify(a) === JSON.stringify(b);
    if (name === 'files' && a instanceof Map && b instanceof Map) return this.areEqual(byUrl(a), byUrl(b));
    if (typeof a !== 'string' || typeof b !== 'string') return this.areEqual(a, b);
    // The `url` beside it has all the rest of a `src`.
    if (name === 'src') return fragmentOf(a) === fragmentOf(b);
    return ADDRESS_FIELDS.has(name) ? this.#pair(a, b) : this.areEqual(a, b);
  }

  /** False if the address has become two different ones. */
  #pair(older: string, newer: string): boolean {
    const known = this.addresses.get(older) ?? newer;
    this.addresses.set(older, newer);
    return known === newer;
  }
}

function isIterable(value: object): value is Iterable<unknown> {
  return Symbol.iterator in value;
}

function byUrl(files: ReadonlyMap<string, unknown>): object[] {
  return [...files].map(([url, caching]) => ({ url, caching }));
}

function fragmentOf(src: string): string {
  return src.replace(/^[^#]*/, '');
}
