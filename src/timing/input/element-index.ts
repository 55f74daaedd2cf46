import type { Document, TimedElement } from '../../smil/document.ts';
import { isImplied } from '../../smil/elements.ts';
import type { Plan } from '../plan.ts';
import type { ElementName } from '../types.ts';

/** Finds the elements that inputs and links name. */
export class ElementIndex {
  private readonly all: readonly Plan[];
  private readonly byId: ReadonlyMap<string, Plan>;
  private readonly aliases: Document['aliases'];
  private byOrder: Map<number, Plan[]> | undefined;

  constructor(all: readonly Plan[], byId: ReadonlyMap<string, Plan>, aliases: Document['aliases']) {
    this.all = all;
    this.byId = byId;
    this.aliases = aliases;
  }

  /** There is more than one result where a dialect has copied the element. */
  find(name: ElementName): readonly Plan[] {
    const named = typeof name === 'string' ? this.byId.get(name) : undefined;
    if (named && isImplied(named.element)) return [named];
    const order = named?.element.order ?? this.aliases.get(name) ?? name;
    return typeof order === 'number' ? this.withOrder(order) : [];
  }

  planOf(element: TimedElement): Plan | undefined {
    return this.withOrder(element.order).find((plan) => plan.element === element);
  }

  /** The index is made when it is first needed: most screens never get an input. */
  private withOrder(order: number): readonly Plan[] {
    if (!this.byOrder) {
      this.byOrder = new Map();
      for (const plan of this.all) {
        const { element } = plan;
        if (!isImplied(element)) this.byOrder.set(element.order, [...(this.byOrder.get(element.order) ?? []), plan]);
      }
    }
    return this.byOrder.get(order) ?? [];
  }
}
