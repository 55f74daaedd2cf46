// The reader's entry point: from a playlist's bytes to a Document and its diagnostics.

import { checkTargets } from './animation-targets.ts';
import { Attributes, idOf } from './attributes.ts';
import { type BodyContext, baseUrlOf, readBody } from './body.ts';
import { conditionsOf } from './conditions.ts';
import { applyContentControl, type Environment } from './content-control.ts';
import { type Diagnostic, inSourceOrder, oncePerMessage, UnplayableError, type Warn, warning } from './diagnostics.ts';
import { chooseDialect } from './dialects/choose.ts';
import { rewriteSignage } from './dialects/signage.ts';
import { applyDefaultRepeatCount, respellSignageOs, rewriteSignageOs } from './dialects/signageos.ts';
import { timeUnseenStills } from './dialects/stills.ts';
import { hasSyncedRegion } from './dialects/sync.ts';
import { withoutLooseSubregions } from './dialects/w3c.ts';
import type { Dialect, Document, PlayedFolder, TimedElement } from './document.ts';
import type { FactsOf } from './kinds.ts';
import { indexRegions, readLayout, windowsOf } from './layout.ts';
import { resolveUrl } from './media.ts';
import { normalizeNames } from './normalize-names.ts';
import { readRefresh } from './refresh.ts';
import { applySchedules } from './schedule/apply.ts';
import { reportSchedulePitfalls } from './schedule/pitfalls.ts';
import { readDayStart } from './schedule/read.ts';
import type { Hint } from './spelling.ts';
import { findSubscriptions, readSubscriptions } from './subscriptions.ts';
import { enforceTimeRules } from './time-rules.ts';
import { readTransitions } from './transitions.ts';
import { hasFailover, readTriggers } from './triggers.ts';
import { reportUnusedMarkup, reportUnusedSettings } from './unused-markup.ts';
import { isSmilNamespace } from './vocabulary.ts';
import { decodeXml } from './xml/decode.ts';
import { parseXml, type XmlFile } from './xml/parse.ts';
import { allWithin, childNamed, type XmlElement } from './xml/tree.ts';

/** Hints are limited, since each compares a name with all the known names of its kind. */
const MAX_HINTS = 30;

export interface ReadOptions {
  /** The playlist's absolute address, against which its relative ones are resolved. */
  readonly url: string;
  /** Overrides the choice that the playlist's markup suggests. */
  readonly dialect?: Dialect | undefined;
  /** `any` keeps every branch of every `switch`: not for playing, but for finding all the files that it can need. */
  readonly environment?: Environment | 'any' | undefined;
  /** For a second reading, where `isMisread` says that the files are not what the first took them for. */
  readonly factsOf?: FactsOf | undefined;
}

export interface ReadResult {
  /** Undefined if the playlist cannot be played; one of the diagnostics is then an error. */
  readonly document: Document | undefined;
  /** In source order. */
  readonly diagnostics: Diagnostic[];
}

/** Reads a playlist. Asynchronous only because the libraries behind `expr` are loaded when a playlist needs them. */
export async function readPlaylist(bytes: Uint8Array, options: ReadOptions): Promise<ReadResult> {
  // Keyed, because a file that needs mending is parsed twice.
  const found = new Map<string, Diagnostic>();
  let hints = 0;
  function add(diagnostic: Diagnostic, hint?: Hint): void {
    const key = `${diagnostic.line}:${diagnostic.column}:${diagnostic.message}`;
    if (found.has(key)) return;
    found.set(key, hint && hints++ < MAX_HINTS ? { ...diagnostic, message: diagnostic.message + hint() } : diagnostic);
  }
  const warn: Warn = (code, message, location, hint) => add(warning(code, message, location), hint);

  let document: Document | undefined;
  try {
    document = await readDocument(asSmil(parseXml(decodeXml(bytes, warn), warn), warn), options, warn);
  } catch (error) {
    if (!(error instanceof UnplayableError)) throw error;
    add(error.diagnostic);
  }
  return { document, diagnostics: [...found.values()].sort(inSourceOrder) };
}

/** Makes sure that a file is SMIL. A `<body>` by itself can only be meant as a playlist. */
function asSmil(file: XmlFile, warn: Warn): XmlFile {
  const { root } = file;
  const location = file.source.locate(root.offset);
  if (!/^(smil|body)$/i.test(root.name)) {
    throw new UnplayableError('not-smil', `A playlist starts with <smil>, not <${root.name}>.`, location);
  }
  if (root.namespace !== '' && !isSmilNamespace(root.namespace)) {
    throw new UnplayableError('not-smil', `"${root.namespace ?? ''}" is not a SMIL namespace.`, location);
  }
  if (root.name.toLowerCase() === 'smil') return file;
  warn('mended-xml', 'The <body> was read as if a <smil> were around it.', location);
  return { ...file, root: { ...root, name: 'smil', attributes: new Map(), children: [root] } };
}

/** SMIL 1.0 needs neither a namespace nor a DOCTYPE. */
function isSmil1({ root, doctype = '', usesPlacardMarkup }: XmlFile): boolean {
  if (root.namespace) return /REC-smil$/i.test(root.namespace);
  return /SMIL\s?1/i.test(doctype) || !(/SMIL\s?[23]/i.test(doctype) || usesPlacardMarkup);
}

async function readDocument(file: XmlFile, options: ReadOptions, warn: Warn): Promise<Document> {
  const { root, source } = file;
  const attributesOf = (element: XmlElement) => new Attributes(element, source, warn);
  const subscribed = findSubscriptions(root);
  const warnOnce = oncePerMessage(warn);
  normalizeNames(file, warnOnce);

  const { dialect, reason, guess } = chooseDialect(file, options.dialect, attributesOf);
  reportUnusedMarkup(file, dialect, warnOnce);
  const conditions = options.environment === 'any' ? conditionsOf(root) : undefined;
  const { absentIds, ...choices } = applyContentControl(root, options.environment ?? {}, attributesOf);
  applyDefaultRepeatCount(root);
  const isSynced = hasSyncedRegion(root);
  if (dialect === 'signageos') respellSignageOs(root, isSynced);

  const head = childNamed(root, 'head');
  const bodyXml = childNamed(root, 'body') ?? { ...root, name: 'body', attributes: new Map(), children: [] };
  const metaNamed = (name: string) =>
    head?.children.find((xml) => xml.name === 'meta' && xml.attributes.get('name') === name);
  const meta = (name: string) => metaNamed(name)?.attributes.get('content');
  const dayStart = metaNamed('placard:dayStart');
  // SMIL 1.0 has a meta where later versions have xml:base.
  const baseUrl = baseUrlOf(attributesOf(root), resolveUrl(meta('base') ?? '', options.url) ?? options.url);
  const headContext = { attributesOf, resolveUrl: (reference: string) => resolveUrl(reference, baseUrl) };
  const layout = readLayout(head, { ...headContext, hasEveryBranch: options.environment === 'any' });
  const subscriptions = readSubscriptions(subscribed, head, headContext);
  const state = childNamed(childNamed(head, 'state'), 'data');
  const stateValues = new Map(state?.children.map(({ name, text }) => [name, text.trim()]));
  const context: BodyContext = {
    attributesOf,
    url: options.url,
    isSmil1: dialect !== 'signageos' && isSmil1(file),
    regions: indexRegions(layout),
    regPoints: layout.regPoints,
    transitions: readTransitions(head, attributesOf),
    paramGroups: new Map(head?.children.filter(({ name }) => name === 'paramGroup').map((xml) => [idOf(xml), xml])),
    stateValues,
    factsOf: options.factsOf,
    caching: new Map(),
    readExpression: () => undefined,
    tracePath: () => [],
  };
  const elements = allWithin(bodyXml).filter(({ isPlainMedium }) => !isPlainMedium);
  if (elements.some(({ attributes }) => attributes.has('path'))) {
    context.tracePath = (await import('./values/path.ts')).tracePath;
  }
  const withExpr = elements.filter(({ attributes }) => attributes.has('expr'));
  if (withExpr.length > 0) {
    const { expressionReader } = await import('./expr/expression.ts');
    context.readExpression = await expressionReader(withExpr, { dialect, state, stateValues });
  }

  let body = readBody(bodyXml, baseUrl, context);
  reportUnusedSettings(body, warnOnce);
  reportSchedulePitfalls(body, dialect, warn);
  const triggers = readTriggers(dialect === 'signageos' ? head : undefined, attributesOf);
  if (dialect === 'signageos') body = rewriteSignageOs(body, triggers, isSynced);
  if (dialect === 'w3c') body = withoutLooseSubregions(body, warn);
  else body = rewriteSignage(body, dialect === 'signage' ? layout.regions : [], warn);
  if (file.usesPlacardMarkup) body = applySchedules(body);
  if (dialect !== 'w3c') body = timeUnseenStills(body);
  const windowIds = windowsOf(layout).map(({ id }) => id);
  body = enforceTimeRules(body, { aliases: choices.aliases, absentIds, windowIds }, warn);

  checkTargets(body, layout, absentIds, warn);

  if (!hasMedia(body)) warn('nothing-to-play', 'The playlist has no media to play.', body.location);
  const dayStartMs = readDayStart(dayStart && attributesOf(dayStart));
  if (dayStart && dayStartMs === undefined && isSynced) {
    const message =
      'Screens with sync="true" still start afresh at 04:00 to find their place, unless they have an anchor.';
    attributesOf(dayStart).warn('ignored-attribute', message, 'content');
  }
  const refresh = readRefresh(head, attributesOf, context.caching);
  const group = { isSynced, hasFailover: hasFailover(triggers) };
  return {
    ...choices,
    ...group,
    conditions,
    dialect,
    dialectReason: reason,
    dialectGuess: guess,
    dayStartMs,
    folder: playedFolderOf(head),
    title: meta('title'),
    refresh,
    subscriptions,
    layout,
    body,
  };
}

function hasMedia({ type, children }: TimedElement): boolean {
  return type === 'media' || children.some(hasMedia);
}

function playedFolderOf(head: XmlElement | undefined): PlayedFolder | undefined {
  const contentsOf = (name: string) =>
    (head?.children ?? [])
      .filter(({ attributes }) => attributes.get('name') === name)
      .flatMap(({ attributes }) => attributes.get('content') ?? []);
  const [name] = contentsOf('placard:folder');
  return name === undefined ? undefined : { name, leftOut: contentsOf('placard:leftOut') };
}
