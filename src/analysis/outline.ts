// Lists a playlist's elements as the author wrote them, including those that do not play on this screen.

import type { Document, TimedElement } from '../smil/document.ts';
import { isContainer, isImplied } from '../smil/elements.ts';

export interface OutlineEntry {
  readonly element: TimedElement;
  readonly depth: number;
  /** Identifies the element across edits elsewhere in the file. */
  readonly key: string;
  /** What has dropped it from the document: a `switch` or a test attribute, or a `seq` that cannot wait for it. */
  readonly leftOutBy: 'test' | 'seq' | undefined;
}

export class PlaylistOutline {
  /** In source order. What a dialect adds or copies is not among them. */
  readonly entries: readonly OutlineEntry[];
  private readonly byOrder: ReadonlyMap<number, OutlineEntry>;
  private readonly byKey: ReadonlyMap<string, OutlineEntry>;

  /** `withEveryBranch` is the same playlist, read with every branch of each `switch` kept. */
  constructor(document: Document, withEveryBranch?: Document) {
    const found = new Map<number, Omit<OutlineEntry, 'key'>>();
    const visit = (element: TimedElement, depth: number, leftOutBy?: OutlineEntry['leftOutBy']): void => {
      const isWritten = !isImplied(element);
      if (isWritten && !found.has(element.order)) found.set(element.order, { element, depth, leftOutBy });
      for (const child of element.children) visit(child, depth + Number(isWritten), leftOutBy);
      // The skipped elements of a nested playlist still have its orders and lines, which mean nothing here.
      if (!isContainer(element) || !Number.isInteger(element.order)) return;
      for (const child of element.skipped ?? []) visit(child, depth + Number(isWritten), leftOutBy ?? 'seq');
    };
    visit(document.body, 0);
    if (withEveryBranch) visit(withEveryBranch.body, 0, 'test');

    const counts = new Map<string, number>();
    this.entries = [...found.values()]
      .sort((a, b) => a.element.order - b.element.order)
      .map((entry) => {
        const { element } = entry;
        const name = element.id ?? `${element.tag} ${'source' in element ? element.source?.src : ''}`;
        counts.set(name, (counts.get(name) ?? 0) + 1);
        return { ...entry, key: `${counts.get(name)} ${name}` };
      });
    this.byOrder = new Map(this.entries.map((entry) => [entry.element.order, entry]));
    this.byKey = new Map(this.entries.map((entry) => [entry.key, entry]));
  }

  withOrder(order: number): OutlineEntry | undefined {
    return this.byOrder.get(order);
  }

  withKey(key: string): OutlineEntry | undefined {
    return this.byKey.get(key);
  }

  /** The first entry that starts on a line, or else the last that starts before it. */
  atLine(line: number): OutlineEntry | undefined {
    const lineOf = ({ element }: OutlineEntry) => element.location.line;
    return (
      this.entries.find((entry) => lineOf(entry) === line) ?? this.entries.findLast((entry) => lineOf(entry) < line)
    );
  }
}
