// Finds each element of a playlist again in its next version.

import { argumentsOf } from '../../shared/params.ts';
import { playAlike } from '../../smil/compare.ts';
import type { TimedElement } from '../../smil/document.ts';
import { withoutSignature } from '../../smil/signatures.ts';
import type { TimingContext } from '../graph.ts';
import type { Plan } from '../plan.ts';
import type { MediaFactsSource } from '../types.ts';

/** Gives equal keys to elements that should be paired, and undefined where it cannot tell. */
type KeyOf = (plan: Plan, index: number, siblings: readonly Plan[]) => string | undefined;

/** Pairs the elements of two versions of a document. Children are paired only within a container that can play on. */
export class Matching {
  private readonly older: TimingContext;
  private readonly newer: TimingContext;
  private readonly matches = new Map<Plan, Plan>();
  private readonly originals = new Map<Plan, Plan>();
  private readonly likeness = new Map<Plan, boolean>();

  constructor(older: TimingContext, newer: TimingContext) {
    this.older = older;
    this.newer = newer;
    this.likeness.set(older.plan.root, true);
    this.pair(older.plan.root, newer.plan.root);
    this.matchChildren(older.plan.root, newer.plan.root);
  }

  /** The new version of an old element, which may have been edited. */
  matchOf(old: Plan): Plan | undefined {
    return this.matches.get(old);
  }

  /** As `matchOf`, but only if its own attributes are unchanged, so that an interval of it can play on. */
  continuationOf(old: Plan): Plan | undefined {
    const match = this.matches.get(old);
    if (!match) return undefined;
    if (!this.likeness.has(old)) this.likeness.set(old, this.areAlike(old.element, match.element));
    return this.likeness.get(old) ? match : undefined;
  }

  /** Whether an element of the new version matches none of the old. */
  isAdded(plan: Plan): boolean {
    return !this.originals.has(plan);
  }

  /** The reverse of `continuationOf`: undefined for an element of the new version that has been added or edited. */
  originalOf(plan: Plan): Plan | undefined {
    const old = this.originals.get(plan);
    return old && this.continuationOf(old) && old;
  }

  /** Whether an old element, or anything inside it, has been edited. */
  hasChanged(old: Plan): boolean {
    const children = this.continuationOf(old)?.children;
    if (children?.length !== old.children.length) return true;
    return old.children.some((child, index) => this.matchOf(child) !== children[index] || this.hasChanged(child));
  }

  /** Where an old medium has gone, if it has been moved to another container or its own has been replaced. */
  movedTo(old: Plan): Plan | undefined {
    if (this.matches.has(old)) return undefined;
    const added = leavesOf(this.newer.plan.root).filter((plan) => this.isAdded(plan));
    const { id } = old.element;
    const name = nameOf(old);
    return added.find(({ element }) => id !== undefined && element.id === id) ?? added.find((p) => nameOf(p) === name);
  }

  private pair(old: Plan, match: Plan): void {
    this.matches.set(old, match);
    this.originals.set(match, old);
  }

  /** The surest signs come first. A `src` that is repeated is told apart by its position and its neighbours. */
  private matchChildren(old: Plan, match: Plan): void {
    const pairBy = (keyOf: KeyOf, newKeyOf = keyOf) => this.pairByKey(old.children, match.children, keyOf, newKeyOf);
    pairBy(({ element }) => element.id && `${element.type} ${element.id}`);
    this.pairEnds(old.children, match.children);
    pairBy(withNeighbours(-1, 1));
    pairBy(withNeighbours(-1));
    pairBy(withNeighbours(1));
    pairBy(nameOf);
    pairBy(byBytes(this.older.mediaFacts), byBytes(this.newer.mediaFacts));
    this.pairByContent(old.children, match.children);
    // In a `seq` the order says what follows a removed item. Elsewhere, what is left is known by when it begins.
    if (old.element.type !== 'seq' || old.children.length + match.children.length === 2) pairBy(byBegin);

    for (const child of old.children) {
      const next = child.children.length > 0 && this.continuationOf(child);
      if (next) this.matchChildren(child, next);
    }
  }

  private pairByKey(older: readonly Plan[], newer: readonly Plan[], keyOf: KeyOf, newKeyOf: KeyOf): void {
    const candidates = new Map<string | undefined, Plan[]>();
    newer.forEach((plan, index) => {
      const key = this.isAdded(plan) ? newKeyOf(plan, index, newer) : undefined;
      if (key !== undefined && !candidates.get(key)?.push(plan)) candidates.set(key, [plan]);
    });
    older.forEach((old, index) => {
      const match = this.matches.has(old) ? undefined : candidates.get(keyOf(old, index, older))?.shift();
      if (match) this.pair(old, match);
    });
  }

  /** Pairs what the two lists have in common at their starts and at their ends. */
  private pairEnds(older: readonly Plan[], newer: readonly Plan[]): void {
    for (const [first, step] of [
      [0, 1],
      [-1, -1],
    ] as const) {
      for (let index: number = first; ; index += step) {
        const [old, match] = [older.at(index), newer.at(index)];
        if (!old || !match || nameOf(old) !== nameOf(match)) break;
        if (!this.matches.has(old) && this.isAdded(match)) this.pair(old, match);
      }
    }
  }

  /** Pairs containers by the media that they share. A file that several siblings play says nothing about any. */
  private pairByContent(older: readonly Plan[], newer: readonly Plan[]): void {
    const containers = older.filter((old) => old.children.length > 0 && !this.matches.has(old));
    if (containers.length === 0) return;
    const [oldOwners, newOwners] = [soleOwnersOf(older), soleOwnersOf(newer)];
    for (const old of containers) {
      const votes = new Map<Plan, number>();
      for (const name of leavesOf(old).map(nameOf)) {
        const owner = oldOwners.get(name) && newOwners.get(name);
        if (owner?.children.length && this.isAdded(owner)) votes.set(owner, (votes.get(owner) ?? 0) + 1);
      }
      const [best] = [...votes].sort(([, a], [, b]) => b - a);
      if (best) this.pair(old, best[0]);
    }
  }

  private areAlike(old: TimedElement, match: TimedElement): boolean {
    const [url, newUrl] = [urlOf(old), urlOf(match)];
    const version = url && this.older.mediaFacts.versionOf?.(url);
    const isSameFile =
      withoutSignature(url ?? '') === withoutSignature(newUrl ?? '') ||
      (version !== undefined && version === this.newer.mediaFacts.versionOf?.(newUrl));
    return isSameFile && playAlike(essentialsOf(old), essentialsOf(match));
  }
}

/** Leaves out what can change under an interval that is playing. */
function essentialsOf(element: TimedElement): object {
  const timing = { ...element.timing, weight: 1 };
  const naming = { id: null, source: null, priorityClass: null };
  const looks = { regions: null, layout: null, transIn: null, transOut: null };
  const content = { children: element.children.length > 0, picking: null, skipped: null };
  // Some servers give an item a new id for its reports in each answer.
  const labels = { description: null, pop: null, params: 'params' in element && argumentsOf(element.params) };
  return { ...element, timing, ...naming, ...looks, ...content, ...labels };
}

function urlOf(element: TimedElement): string | undefined {
  return 'source' in element ? element.source?.url : undefined;
}

const names = new WeakMap<Plan, string>();

/** Says what an element plays, and where. */
function nameOf(plan: Plan): string {
  const { element, children } = plan;
  let name = names.get(plan);
  if (name === undefined) {
    const where = element.type === 'media' ? [element.region, element.color] : children.map(nameOf);
    name = `${element.tag} ${withoutSignature(urlOf(element) ?? '')} ${where.map(textOf).join()};`;
    names.set(plan, name);
  }
  return name;
}

function textOf(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}

function withNeighbours(...offsets: number[]): KeyOf {
  return (_, index, siblings) =>
    [0, ...offsets]
      .map((offset) => siblings[index + offset])
      .map((plan) => plan && nameOf(plan))
      .join();
}

function byBytes(mediaFacts: MediaFactsSource): KeyOf {
  return ({ element }) => mediaFacts.versionOf?.(urlOf(element));
}

function byBegin({ element }: Plan): string {
  return JSON.stringify([element.type, element.type === 'media' && element.region, element.timing.begin]);
}

/** For each name of a medium, the sibling that holds it, or undefined if several do. */
function soleOwnersOf(siblings: readonly Plan[]): Map<string, Plan | undefined> {
  const owners = new Map<string, Plan | undefined>();
  for (const sibling of siblings) {
    for (const name of new Set(leavesOf(sibling).map(nameOf))) owners.set(name, owners.has(name) ? undefined : sibling);
  }
  return owners;
}

/** An element's media, and whatever else in it has no children. */
function leavesOf(plan: Plan): Plan[] {
  const inside = plan.children.flatMap(leavesOf);
  return plan.element.type === 'media' || inside.length === 0 ? [plan, ...inside] : inside;
}
