// A link whose `target` names a region plays its destination there. The
// destination becomes a media element beside the body, and the link a notification that begins it.

import type { Attributes } from './attributes.ts';
import type { Container, Media, PriorityClass, TimedElement } from './document.ts';
import { impliedSeq, withTiming } from './elements.ts';
import type { Link } from './links.ts';
import type { XmlElement } from './xml/tree.ts';

const REPLACEABLE: PriorityClass = {
  rank: 0,
  peers: 'stop',
  higher: 'pause',
  lower: 'defer',
  pauseDisplay: 'show',
  persists: false,
};

export class LinkTargets {
  readonly #regions: ReadonlyMap<string, unknown>;
  readonly #readMedium: (xml: XmlElement) => TimedElement;
  /** By the event that begins each. */
  readonly #media = new Map<string, { medium: Media; pausesBody: boolean }>();

  constructor(regions: ReadonlyMap<string, unknown>, readMedium: (xml: XmlElement) => TimedElement) {
    this.#regions = regions;
    this.#readMedium = readMedium;
  }

  /** Rewrites a link that targets a region. A link to a web page is left to the player, which knows what is allowed. */
  resolve(link: Link | undefined, { element }: Attributes): Link | undefined {
    if (link?.target === undefined || !this.#regions.has(link.target)) return link;
    const { destination, target, sourcePlaystate, destinationLevel } = link;
    if (destination.type !== 'playlist' && destination.type !== 'address') return link;

    const { src, url } =
      destination.type === 'playlist' ? destination.source : { src: destination.url, ...destination };
    const attributes = new Map(Object.entries({ src: url, region: target }));
    if (destination.type === 'playlist') attributes.set('type', 'application/smil+xml');
    // `order` comes from the offset in the file, and no real element can start one character after another.
    const medium = this.#readMedium({ ...element, name: 'ref', attributes, children: [], offset: element.offset + 1 });
    if (medium.type !== 'media' || medium.kind === 'page' || !medium.source) return link;

    const event = `notify(${url} in ${target}, ${sourcePlaystate})`;
    const begun = withTiming(medium, { begin: [{ type: 'event', event, base: 'screen', offsetMs: 0 }] });
    const source = { ...medium.source, src };
    if (!this.#media.has(event)) {
      this.#media.set(event, {
        medium: { ...begun, source, soundLevel: destinationLevel, priorityClass: REPLACEABLE },
        pausesBody: sourcePlaystate !== 'play',
      });
    }
    return { ...link, destination: { type: 'notification', event } };
  }

  /** Adds the destinations to the body. Each region shows one destination at a time, and none outlasts the body. */
  besideBody(body: Container): Container {
    if (this.#media.size === 0) return body;
    const around = (type: Container['type'], children: readonly TimedElement[]) => ({
      ...impliedSeq(body),
      type,
      children,
    });
    const all = [...this.#media.values()];
    const pausing = all.filter(({ pausesBody }) => pausesBody).map(({ medium }) => medium);
    const others = all.filter(({ pausesBody }) => !pausesBody).map(({ medium }) => medium);

    const paused: Container = { ...body, priorityClass: { ...REPLACEABLE, rank: 1 } };
    const source = pausing.length > 0 ? around('excl', [paused, ...pausing]) : body;
    const regions = [...new Set(others.map(({ region }) => region))].map((name) => {
      const media = others.filter(({ region }) => region === name);
      return withTiming({ ...around('excl', media), order: media[0]?.order ?? body.order }, { dur: Infinity });
    });
    return withTiming(around('par', [source, ...regions]), { endsync: 'first' });
  }
}
