import { idOf } from './attributes.ts';
import type { XmlElement } from './xml/tree.ts';

/**
 * Finds what stands for an element that the timeline will not have. So a link to a page in another language leads to
 * the same page in this one, and a visitor's touches still mean the same after the language has changed.
 */
export class Counterparts {
  readonly #byName = new Map<string | number, number>();

  /** For a parent of which only some children are kept. */
  pairUp({ name, children }: XmlElement, kept: readonly XmlElement[], isTest: (attribute: string) => boolean): void {
    const isKept = new Set(kept);
    if (name === 'switch') {
      for (const child of children) if (kept[0] && !isKept.has(child)) this.#pair(child, kept[0], true);
      return;
    }
    // Neighbours that differ by a test are alternatives too, though SMIL lets no id pass between them.
    const signOf = (child: XmlElement) => `${child.name} ${[...child.attributes.keys()].filter(isTest).sort()}`;
    const latest = new Map<string, XmlElement>();
    for (const child of kept.toReversed()) latest.set(signOf(child), child);
    for (const child of children) {
      const twin = latest.get(signOf(child));
      if (isKept.has(child)) latest.set(signOf(child), child);
      else if (twin) this.#pair(child, twin, false);
    }
  }

  /** An `a`, a `switch` or a `priorityClass` has no timing of its own, and stands for the first thing inside it. */
  lookThrough(element: XmlElement): void {
    const { name, children } = element;
    if (name !== 'a' && name !== 'switch' && name !== 'priorityClass') return;
    if (children[0]) this.#add(element, children[0], true);
  }

  /** By id and by offset, to the offset of an element that is kept. */
  aliases(): Map<string | number, number> {
    const follow = (offset: number): number => {
      const next = this.#byName.get(offset);
      return next === undefined ? offset : follow(next);
    };
    return new Map(Array.from(this.#byName, ([name, offset]) => [name, follow(offset)]));
  }

  /** Child by child for as long as the two trees are alike; beyond that, by the closest parent. */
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
