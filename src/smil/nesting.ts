// A playlist that is played as a media item is inserted into the one `Document`, so that timing, input and loading
// ahead need know nothing of it.

import { type Diagnostic, warning } from './diagnostics.ts';
import type { ClipTime, Container, Document, Expression, Layout, Media, Region, TimedElement } from './document.ts';
import { impliedSeq, rewrite, walk, withTiming } from './elements.ts';
import { IdRegistry } from './nested-ids.ts';
import type { ReadResult } from './read.ts';

const MAX_DEPTH = 8;
/** A few small playlists that each name the next many times would otherwise fill any memory. */
const MAX_NESTED_ELEMENTS = 100_000;

/** The `expr` given to an item whose playlist cannot be played, so that the item is skipped. */
export const SKIPPED: Expression = {
  source: 'false()',
  holds: () => false,
  lastsForMs: () => Infinity,
  weeklyForMs: () => Infinity,
};

/** Reads a playlist afresh at each call. Undefined if the file is not available, which the caller must report. */
export type PlaylistReader = (url: string) => Promise<ReadResult | undefined>;

export interface Nesting {
  readonly document: Document;
  /** About the nested playlists that are skipped, located in the outermost one. */
  readonly diagnostics: readonly (Diagnostic & { readonly src: string })[];
}

/** `url` is the document's own address. */
export async function nestPlaylists(document: Document, url: string, read: PlaylistReader): Promise<Nesting> {
  const diagnostics: Nesting['diagnostics'][number][] = [];
  let elementsLeft = MAX_NESTED_ELEMENTS;

  async function nest(outer: Document, within: readonly string[], outermost?: Media): Promise<Document> {
    const hosts = elementsOf(outer).filter(isHost);
    if (hosts.length === 0) return outer;

    const ids = new IdRegistry(outer);
    const embedders = new Map<unknown, (host: Media) => Media>();
    let { selection } = outer;
    const aliases = new Map(outer.aliases);
    for (const host of hosts) {
      const inner = await open(host, within, outermost ?? host);
      const own = inner && ids.register(inner);
      if (own) {
        selection += `(${own.selection})`;
        const moved = orderWithin(host, own);
        for (const [name, order] of own.aliases) if (typeof name === 'number') aliases.set(moved(name), moved(order));
      }
      embedders.set(host.source, (found) => (own ? embed(found, own, ids.newId('body')) : { ...found, expr: SKIPPED }));
    }
    const body = rewrite(outer.body, (each) => (isHost(each) && embedders.get(each.source)?.(each)) || each);
    return { ...outer, body, selection, aliases };
  }

  async function open({ source }: Media, within: readonly string[], outermost: Media): Promise<Document | undefined> {
    if (!source) return undefined;
    const skip = (cause: string) => {
      const message = `"${source.src}" is skipped: ${cause}`;
      diagnostics.push({ ...warning('unreadable-media', message, outermost.location), src: source.src });
      return undefined;
    };
    if (within.includes(source.url)) return skip('it would play within itself.');
    if (within.length > MAX_DEPTH) return skip(`playlists are nested at most ${MAX_DEPTH} deep.`);
    if (elementsLeft <= 0) return skip(`nested playlists hold at most ${MAX_NESTED_ELEMENTS} elements in all.`);

    const result = await read(source.url);
    const error = result?.diagnostics.find(({ severity }) => severity === 'error');
    if (error) return skip(`on its line ${error.line}: ${error.message}`);
    if (!result?.document) return undefined;
    elementsLeft -= elementsOf(result.document).length;
    return nest(result.document, [...within, source.url], outermost);
  }

  const nested = await nest(document, [url]);
  return { document: nested === document ? document : { ...nested, hosts: hostsOf(nested) }, diagnostics };
}

function isHost(element: TimedElement): element is Media {
  return element.type === 'media' && element.kind === 'playlist';
}

function elementsOf({ body }: Document): TimedElement[] {
  const elements: TimedElement[] = [];
  walk(body, (element) => elements.push(element));
  return elements;
}

/** Makes a playlist's body the last child of its host, which then lasts as long as the playlist or its clip. */
function embed(host: Media, inner: Document, id: string): Media {
  const whole: Region = { ...WHOLE_LAYOUT };
  const layout: Layout = { ...inner.layout, regions: [whole, ...inner.layout.regions] };
  const orderOf = orderWithin(host, inner);

  const body = rewrite(inner.body, (element) => {
    const moved = { ...element, location: host.location, order: orderOf(element.order) };
    return moved.type === 'media' && moved.regions.length === 0 ? { ...moved, regions: [whole] } : moved;
  });
  const { dur, endsync } = host.timing;
  return withTiming(
    { ...host, layout, isContinuous: false, children: [...host.children, clipped({ ...impliedSeq(body), id }, host)] },
    { dur: dur === 'media' ? undefined : dur, endsync: endsync === 'media' ? { id } : endsync },
  );
}

/** Maps each `order` of a nested playlist to a fraction between that of its host and that of the next element. */
function orderWithin(host: Media, inner: Document): (order: number) => number {
  // A power of two, so that an order is exact, and the same whichever branches a `switch` has chosen.
  const orders = [...elementsOf(inner).map(({ order }) => order), ...inner.aliases.keys()];
  const last = orders.reduce<number>((highest, order) => Math.max(highest, Number(order) || 0), 0);
  const span = 2 ** Math.ceil(Math.log2(last + 2));
  return (order) => host.order + (order + 1) / span;
}

const WHOLE_LAYOUT: Region = {
  id: undefined,
  regionName: undefined,
  placement: {},
  showBackground: 'always',
  soundLevel: 1,
  regions: [],
};

function clipped(body: Container, { clipBegin, clipEnd }: Media): Container {
  const msOf = (time: ClipTime | undefined) => (time && 'ms' in time ? time.ms : undefined);
  const [beginMs, endMs] = [msOf(clipBegin) ?? 0, msOf(clipEnd) ?? Infinity];
  // An interval that is over before its host begins would never come, and the host would wait for it for ever.
  if (endMs <= beginMs) return withTiming(body, { dur: 0 });
  return withTiming(body, {
    begin: [{ type: 'offset', offsetMs: 0 - beginMs }],
    max: endMs,
    fill: 'freeze',
  });
}

function hostsOf(document: Document): Map<Region, Media> {
  const hosts = new Map<Region, Media>();
  for (const host of elementsOf(document).filter(isHost)) {
    const add = (region: Region) => {
      hosts.set(region, host);
      region.regions.forEach(add);
    };
    host.layout?.regions.forEach(add);
  }
  return hosts;
}
