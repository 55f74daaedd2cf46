// Helpers for patching the browser's APIs inside a widget's frame.

/** Passes the arguments of a method or a constructor through `change`. */
export function patchCall(owner: object, name: string, change: (args: unknown[], self: unknown) => unknown[]): void {
  const original = Reflect.get(owner, name);
  if (typeof original !== 'function') return;
  const patched = new Proxy(original, {
    apply: (target, self, args) => Reflect.apply(target, self, change(args, self)),
    construct: (target, args, newTarget) => Reflect.construct(target, change(args, undefined), newTarget),
  });
  Reflect.set(owner, name, patched);
}

/** For `patchCall`: changes one argument, if it is a text or a URL. */
export function textAt(index: number, change: (text: string) => string): (args: unknown[]) => unknown[] {
  return (args) =>
    args.map((arg, at) =>
      at === index && (typeof arg === 'string' || arg instanceof URL) ? change(String(arg)) : arg,
    );
}

/** Overrides a property of the window or the document, even a read-only one. */
export function replace(owner: object, name: string, value: unknown): void {
  Object.defineProperty(owner, name, { value, configurable: true, enumerable: true, writable: true });
}
