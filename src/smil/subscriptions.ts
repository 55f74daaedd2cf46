// Reads the reports that a playlist's server asks for: IAdea's and garlic's subscriptions, and signageOS's endpoint.

import { type Attributes, keywords, numbers } from './attributes.ts';
import { INTERVAL } from './refresh.ts';
import { HOUR_MS, MINUTE_MS } from './values/clock.ts';
import { allWithin, type XmlElement } from './xml/tree.ts';

const TYPES = [
  'PlaylogCollection',
  'EventlogCollection',
  'SystemReport',
  'InventoryReport',
  'TaskExecutionReport',
  'TaskSchedule',
] as const;

/** Each subscription makes every screen send requests for ever, so their number is limited. */
const MAX_SUBSCRIPTIONS = 32;
const RETRY_MS = 10 * MINUTE_MS;
const DEFAULT_BATCH_SIZE = 100;

export interface Subscription {
  /** `ProofOfPlay` is signageOS's `<meta endpoint>`. */
  readonly type: (typeof TYPES)[number] | 'ProofOfPlay';
  /** Absolute. For the two collections it is the folder that their files go to, without a last slash. */
  readonly url: string;
  readonly method: 'GET' | 'PUT' | 'POST';
  readonly refreshMs: number;
  readonly retryMs: number;
  /** The most records in one request, if the playlist says. */
  readonly batchSize?: number | undefined;
}

/** A medium's `pop…` (proof of play) attributes, which signageOS's reports repeat. */
export interface Pop {
  readonly customId: string | undefined;
  readonly type: string | undefined;
  readonly fileName: string | undefined;
  readonly tags: readonly string[];
  readonly isBatched: boolean;
}

interface SubscriptionContext {
  attributesOf(element: XmlElement): Attributes;
  resolveUrl(reference: string): string | undefined;
}

/** Subscriptions are in a namespace of their own, so they must be found before foreign elements are dropped. */
export function findSubscriptions(root: XmlElement): XmlElement[] {
  const head = root.children.find(({ name }) => name.toLowerCase() === 'head');
  return allWithin(head).filter(({ name }) => name === 'subscription');
}

export function readSubscriptions(
  found: readonly XmlElement[],
  head: XmlElement | undefined,
  context: SubscriptionContext,
) {
  const metas = head?.children.filter(({ name }) => name === 'meta') ?? [];
  const subscriptions = [
    ...metas.flatMap((xml) => readEndpoint(context.attributesOf(xml), context) ?? []).slice(-1),
    ...found.flatMap((xml) => readSubscription(xml, context) ?? []),
  ];
  const distinct = new Map(subscriptions.map((each) => [`${each.type} ${each.url}`, each]));
  const [last] = found.slice(-1);
  if (last && distinct.size > MAX_SUBSCRIPTIONS) {
    context.attributesOf(last).warn('unsupported', `Only the first ${MAX_SUBSCRIPTIONS} subscriptions are served.`);
  }
  return [...distinct.values()].slice(0, MAX_SUBSCRIPTIONS);
}

const TYPE = keywords(...TYPES);
const METHOD = keywords('GET', 'PUT', 'POST');

function readSubscription(xml: XmlElement, context: SubscriptionContext): Subscription | undefined {
  // Its values are written as children, and read like attributes.
  const fields = context.attributesOf({
    ...xml,
    attributes: new Map(xml.children.map(({ name, text }) => [name, text])),
  });
  const type = fields.read('type', TYPE);
  const url = type && readAddress(fields, 'action', context);
  if (!url) return undefined;
  const refreshMs = fields.read('refreshInterval', INTERVAL) ?? HOUR_MS;
  return {
    type,
    url: type.endsWith('Collection') ? url.replace(/\/$/, '') : url,
    method: type === 'TaskSchedule' ? 'GET' : fields.read('method', METHOD) === 'POST' ? 'POST' : 'PUT',
    refreshMs,
    retryMs: fields.read('retryInterval', INTERVAL) ?? Math.min(refreshMs, RETRY_MS),
  };
}

const BATCH_SIZE = numbers('a whole number from 1 to 10000', (n) => Number.isInteger(n) && n >= 1 && n <= 10_000);

function readEndpoint(meta: Attributes, context: SubscriptionContext): Subscription | undefined {
  const url = readAddress(meta, 'endpoint', context);
  if (!url) {
    if (meta.text('log') === 'true' && !meta.text('endpoint')) {
      meta.warn('unsupported', 'Without an endpoint, reports are for the signageOS cloud, so none are sent.', 'log');
    }
    return undefined;
  }
  if (!/\bmanual\b/.test(meta.text('type') ?? '')) {
    const message = 'Nothing is sent to the endpoint: signageOS posts to it only with type="manual".';
    meta.warn('unsupported', message, 'endpoint');
    return undefined;
  }
  const batchSize = meta.read('reportFileLimit', BATCH_SIZE) ?? DEFAULT_BATCH_SIZE;
  return { type: 'ProofOfPlay', url, method: 'POST', refreshMs: RETRY_MS, retryMs: RETRY_MS, batchSize };
}

function readAddress(fields: Attributes, name: string, { resolveUrl }: SubscriptionContext): string | undefined {
  const written = fields.text(name);
  if (written === undefined) return undefined;
  const url = resolveUrl(written);
  // A relative address in a playlist on disk is allowed, since the playlist will be served over HTTP when it plays.
  if (url && (/^https?:/.test(url) || !URL.canParse(written))) return url;
  fields.warn('bad-url', `"${written}" is not an HTTP or HTTPS address, so nothing is sent there.`, name);
  return undefined;
}

const POP_ATTRIBUTES = new Set(['popName', 'popType', 'popCustomId', 'popFileName', 'popTags', 'reportMode']);
const REPORT_MODE = keywords('immediate', 'batch');

export function readPop(attributes: Attributes): Pop | undefined {
  if (!attributes.hasAny(POP_ATTRIBUTES)) return undefined;
  return {
    customId: attributes.text('popCustomId'),
    type: attributes.text('popType'),
    fileName: attributes.text('popFileName'),
    tags: (attributes.text('popTags') ?? '').split(',').flatMap((tag) => tag.trim() || []),
    isBatched: attributes.read('reportMode', REPORT_MODE) === 'batch',
  };
}
