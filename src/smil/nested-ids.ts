// Keeps the ids of nested playlists apart. An id stays as written unless another playlist has it already.

import type { Document, TimedElement, TimeValue } from './document.ts';
import { rewrite, walk } from './elements.ts';

export class IdRegistry {
  readonly #taken: Set<string>;
  #serial = 1;

  constructor(document: Document) {
    this.#taken = idsOf(document);
  }

  /** Returns an unused id. It has a space, so no playlist can have written it. */
  newId(stem: string): string {
    let id: string;
    do id = `${stem} (${++this.#serial})`;
    while (this.#taken.has(id));
    this.#taken.add(id);
    return id;
  }

  /** Registers a document's ids, and returns it with those that were taken renamed. */
  register(document: Document): Document {
    const ids = idsOf(document);
    const clashes = [...ids].filter((id) => this.#taken.has(id));
    for (const id of ids) this.#taken.add(id);
    const names = new Map(clashes.map((id) => [id, this.newId(id)]));
    const rename = (id: string) => names.get(id) ?? id;
    return names.size > 0 ? { ...document, body: rewrite(document.body, (each) => renamed(each, rename)) } : document;
  }
}

function idsOf({ body }: Document): Set<string> {
  const ids = new Set<string>();
  walk(body, ({ id }) => id !== undefined && ids.add(id));
  return ids;
}

function renamed(element: TimedElement, rename: (id: string) => string): TimedElement {
  function renameIn(value: TimeValue): TimeValue {
    if (value.type === 'syncbase') return { ...value, id: rename(value.id) };
    return value.type === 'event' && typeof value.base === 'object' && 'id' in value.base
      ? { ...value, base: { id: rename(value.base.id) } }
      : value;
  }
  const { begin, end, endsync } = element.timing;
  const timing = {
    ...element.timing,
    begin: begin.map(renameIn),
    end: end.map(renameIn),
    endsync: typeof endsync === 'object' ? { id: rename(endsync.id) } : endsync,
  };
  const { link } = element;
  const destination = link?.destination;
  const own = {
    ...element,
    id: element.id && rename(element.id),
    timing,
    link:
      link && destination?.type === 'element'
        ? { ...link, destination: { ...destination, id: rename(destination.id) } }
        : link,
  };
  if (own.type !== 'effect') return own;

  const retargeted = <T extends { readonly targetId: string | undefined }>(animation: T): T => ({
    ...animation,
    targetId: animation.targetId && rename(animation.targetId),
  });
  const { animation, filter } = own;
  return {
    ...own,
    animation: animation && retargeted(animation),
    filter: filter && { ...filter, progress: retargeted(filter.progress) },
  };
}
