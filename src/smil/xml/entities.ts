import { MAX_DEPTH, MAX_ENTITIES, overLimit } from '../limits.ts';

const BUILT_IN = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }));
const DECLARATION = /<!--[\s\S]*?(?:-->|$)|<!ENTITY\s+([\w.-]+)\s+(?:"([^"]*)"|'([^']*)'|SYSTEM|PUBLIC)/g;
const REFERENCE = /&(?:#(\d+)|#x([\da-f]+)|([\w.-]+));/gi;
const EXTERNAL = Symbol('external');
const LAST_CODE_POINT = 0x10ffff;

/** An entity that makes Placard refuse the playlist: external, recursive, or one too many. */
export class EntityError extends Error {}

/** The entities that a DOCTYPE declares as text. One that holds markup counts as undeclared. */
export class Entities {
  readonly #declared = new Map<string, string | typeof EXTERNAL>();
  readonly #lengths = new Map<string, number>();
  readonly #values = new Map<string, string>();

  constructor(doctype = '') {
    let count = 0;
    for (const [, name, double, single] of doctype.matchAll(DECLARATION)) {
      if (name === undefined || BUILT_IN.has(name)) continue;
      if (++count > MAX_ENTITIES) throw new EntityError(`The DOCTYPE declares ${overLimit(MAX_ENTITIES, 'entities')}.`);
      const value = double ?? single;
      // XML lets the first declaration stand.
      if (!this.#declared.has(name) && !value?.includes('<')) this.#declared.set(name, value ?? EXTERNAL);
    }
  }

  get names(): string[] {
    return [...this.#declared.keys()];
  }

  has(name: string): boolean {
    return BUILT_IN.has(name) || this.#declared.has(name);
  }

  /** How many characters the declared entities in a text would expand to, at most. Nothing is expanded to find out. */
  lengthIn(text: string, depth = 0): number {
    if (this.#declared.size === 0) return 0;
    let length = 0;
    for (const [, , , name = ''] of text.matchAll(REFERENCE)) length += this.#lengthOf(name, depth);
    return length;
  }

  /** Call it only for an entity that `lengthIn` has measured, since it has no limits of its own. */
  expand(name: string): string {
    const value =
      this.#values.get(name) ??
      String(this.#declared.get(name)).replace(REFERENCE, (whole, decimal?: string, hex?: string, inner?: string) => {
        if (inner) return BUILT_IN.get(inner) ?? (this.#declared.has(inner) ? this.expand(inner) : whole);
        const codePoint = Number(decimal ?? `0x${hex}`);
        return codePoint > 0 && codePoint <= LAST_CODE_POINT ? String.fromCodePoint(codePoint) : whole;
      });
    this.#values.set(name, value);
    return value;
  }

  #lengthOf(name: string, depth: number): number {
    const value = this.#declared.get(name);
    if (value === undefined) return 0;
    if (value === EXTERNAL) throw new EntityError(`&${name}; is an external entity, and those are refused.`);
    if (depth >= MAX_DEPTH) {
      throw new EntityError(`&${name}; refers to itself, or is nested ${overLimit(MAX_DEPTH, 'entities')} deep.`);
    }
    const length = this.#lengths.get(name) ?? value.length + this.lengthIn(value, depth + 1);
    this.#lengths.set(name, length);
    return length;
  }
}
