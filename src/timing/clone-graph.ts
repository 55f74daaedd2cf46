/**
 * Copies a running time graph, so that the copy can run ahead.
 *
 * It relies on one convention of this folder: what changes lives in class instances, arrays, maps and sets, and holds
 * no closures; what is shared sits in or behind a plain object. `replaceShared` can put other objects in the place
 * of those.
 */
export function cloneGraph<T extends object>(root: T, replaceShared?: (shared: object) => object): T {
  const copies = new Map<object, object>();

  function copyOf<V>(value: V): V {
    if (typeof value !== 'object' || value === null) return value;
    const prototype = Object.getPrototypeOf(value);
    if (prototype === Object.prototype) return replaceShared ? (replaceShared(value) as V) : value;
    if (!copies.has(value)) {
      const isCollection = Array.isArray(value) || value instanceof Map || value instanceof Set;
      copies.set(value, isCollection ? new prototype.constructor() : Object.create(prototype));
    }
    return copies.get(value) as V;
  }

  const result = copyOf(root);
  // A map's iterator also visits what is added meanwhile, so no depth of links can overflow the stack.
  for (const [original, copy] of copies) {
    if (original instanceof Map && copy instanceof Map) {
      for (const [key, value] of original) copy.set(copyOf(key), copyOf(value));
    } else if (original instanceof Set && copy instanceof Set) {
      for (const value of original) copy.add(copyOf(value));
    } else {
      for (const [name, value] of Object.entries(original)) Reflect.set(copy, name, copyOf(value));
    }
  }
  return result;
}
