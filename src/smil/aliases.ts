import { idOf } from './attributes.ts';
import type { XmlElement } from './xml/tree.ts';

/**
 * Maps each element that will not be in the timeline to the one that replaces it. A link to a page in another language
 * thus leads to the same page in this one, and a visitor's touches still apply after the language has changed.
 */
export class ElementAliases {
  readonly #byName = new Map<string | number, number>();

  /** Maps the children of a parent that were left out to their alternatives among those that are `kept`. */
  addAlternatives(
    { name, children }: XmlElement,
    kept: readonly XmlElement[],
    isTest: (attribute: string) => boolean,
  ): void {
    const isKept = new Set(kept);
    if (name === 'switch') {
      for (const child of children) if (kept[0] && !isKept.has(child)) this.#pair(child, kept[0], true);
      return;
    }
    // Siblings with the same tag and the same kinds of test are alternatives too. Only a `switch` passes on ids.
    const signatureOf = (child: XmlElement) => `${child.name} ${[...child.attributes.keys()].filter(isTest).sort()}`;
    const latest = new Map<string, XmlElement>();
    for (const child of kept.toReversed()) latest.set(signatureOf(child), child);
    for (const child of children) {
      const twin = latest.get(signatureOf(child));
      if (isKept.has(child)) latest.set(signatureOf(child), child);
      else if (twin) this.#pair(child, twin, false);
    }
  }

  /** An `a`, a `switch` or a `priorityClass` has no timing of its own, and stands for the first thing inside it. */
  addWrapper(element: XmlElement): void {
    const { name, children } = element;
    if (name !== 'a' && name !== 'switch' && name !== 'priorityClass') return;
    if (children[0]) this.#add(element, children[0], true);
  }

  /** From the id or the offset of each such element to the offset of one that is kept. */
  resolved(): Map<string | number, number> {
    const follow = (offset: number): number => {
      const next = this.#byName.get(offset);
      return next === undefined ? offset : follow(next);
    };
    return new Map(Array.from(this.#byName, ([name, offset]) => [name, follow(offset)]));
  }

  /** Pairs two subtrees child by child while their tags match. Beyond that, all maps to the closest paired parent. */
  #pair(absent: XmlElement, present: XmlElement, passesIds: boolean, isAlike = true): void {
    this.#add(absent, present, passesIds);
    absent.children.forEach((child, index) => {
      const twin = isAlike && present.children[index]?.name === child.name ? present.children[index] : undefined;
      this.#pair(child, twin ?? present, passesIds, twin !== undefined);
    });
  }

  #add(element: XmlElement, { offset }: XmlElement, passesId: boolean): void {
    const id = idOf(element);
    this.#byName.set(element.offset, offset);
    if (id !== undefined && passesId) this.#byName.set(id, offset);
  }
}
