// Emulates Web Storage and cookies, which a browser refuses to a frame with no origin, and which most widgets expect.

import type { Clock } from '../shared/clock.ts';
import { MAX_STORED_CHARACTERS } from './protocol.ts';

/** The content of a `Storage`, within its quota. */
export class StorageItems extends Map<string, string> {
  /**
   * A null value removes the item, and a null key removes all. Returns false, and changes nothing, if the quota would
   * be exceeded.
   */
  change(key: string | null, value: string | null): boolean {
    if (key === null) this.clear();
    else if (value === null) this.delete(key);
    else {
      let characters = key.length + value.length;
      for (const [name, text] of this) if (name !== key) characters += name.length + text.length;
      if (characters > MAX_STORED_CHARACTERS) return false;
      this.set(key, value);
    }
    return true;
  }
}

/** Makes an object that works like a `Storage`, including access to items as properties. */
export function storageOf(
  initial: Iterable<[string, string]>,
  onChange?: (key: string | null, value: string | null) => void,
): Storage {
  const items = new StorageItems(initial);
  function change(key: string | null, value: string | null): void {
    if (!items.change(key, value)) throw new DOMException('The storage is full.', 'QuotaExceededError');
    onChange?.(key, value);
  }
  const methods = {
    get length() {
      return items.size;
    },
    key: (index: number) => [...items.keys()][index] ?? null,
    getItem: (key: unknown) => items.get(String(key)) ?? null,
    setItem: (key: unknown, value: unknown) => change(String(key), String(value)),
    removeItem: (key: unknown) => change(String(key), null),
    clear: () => change(null, null),
  };

  return new Proxy(methods, {
    get: (_, name) => (name in methods ? Reflect.get(methods, name) : items.get(String(name))),
    has: (_, name) => name in methods || items.has(String(name)),
    set(_, name, value) {
      methods.setItem(name, value);
      return true;
    },
    deleteProperty(_, name) {
      methods.removeItem(name);
      return true;
    },
    ownKeys: () => [...items.keys()],
    getOwnPropertyDescriptor(_, name) {
      const value = items.get(String(name));
      return value === undefined ? undefined : { value, configurable: true, enumerable: true, writable: true };
    },
  });
}

/** An accessor for `document.cookie`. The cookies last for one showing, and are never sent. */
export function cookieJar(clock: Clock): PropertyDescriptor {
  const cookies = new Map<string, string>();
  return {
    get: () => [...cookies.values()].join('; '),
    set(text: string) {
      const pair = String(text).replace(/;.*/s, '').trim();
      const name = pair.replace(/=.*/s, '');
      const expires = Date.parse(/;\s*expires=([^;]*)/i.exec(text)?.[1] ?? '');
      if (expires <= clock.epochMs() || /;\s*max-age=(-|0)/i.test(text)) cookies.delete(name);
      else cookies.set(name, pair);
    },
  };
}
