// Decides which dialect a playlist is read in.

import { type Attributes, idOf, keywords } from '../attributes.ts';
import { DIALECTS, type Dialect, type DialectGuess } from '../document.ts';
import { isSmilNamespace } from '../vocabulary.ts';
import type { XmlFile } from '../xml/parse.ts';
import { allWithin, childNamed, type XmlElement } from '../xml/tree.ts';

/** The element whose end, by convention, ends a loading screen. */
export const LOADING_ID = '__prefetchEnd';

const SIGNAGEOS_TAG = /^(triggers|ticker|(EXPERIMENTAL_)?emitDynamic)$/;
const SIGNAGEOS_ATTRIBUTE = /^(peer|playMode|pop[A-Z]\w*|isStream|transitionName)$/;
const SIGNAGEOS_META_ATTRIBUTE =
  /^(log|contentRefresh|smilFileRefresh|onlySmilUpdate|timeOut|fallbackToPreviousPlaylist|updateMechanism|check(BeforePlay|AheadCount)|\w+OnHttpStatus)$/;
const SIGNAGEOS_EXPR = /(?<![\w-])(ics|(gm)?(time|date|weekday))\(\)|(^|\band|\bor)\s*\[/i;

export interface DialectChoice {
  readonly dialect: Dialect;
  readonly reason: string;
  readonly guess?: DialectGuess;
}

export function chooseDialect(
  { root, doctype, source, usesPlacardMarkup }: XmlFile,
  requested: Dialect | undefined,
  attributesOf: (element: XmlElement) => Attributes,
): DialectChoice {
  if (requested) return { dialect: requested, reason: 'it was asked for' };

  const meta = childNamed(root, 'head')?.children.find(
    ({ attributes }) => attributes.get('name') === 'placard:dialect',
  );
  const named = meta && attributesOf(meta).read('content', keywords(...DIALECTS));
  if (named) return { dialect: named, reason: 'its <meta name="placard:dialect"> says so' };
  if (isSmilNamespace(root.namespace)) return { dialect: 'w3c', reason: 'it has a SMIL namespace' };
  if (/^\s*smil\s+(PUBLIC|SYSTEM)/i.test(doctype ?? '')) return { dialect: 'w3c', reason: 'it has a SMIL DOCTYPE' };
  if (usesPlacardMarkup) return { dialect: 'signage', reason: "it uses Placard's markup" };

  const elements = allWithin(root);
  let isDefined: boolean | undefined;
  const definesLoadingId = () => {
    isDefined ??= elements.some((element) => idOf(element) === LOADING_ID);
    return isDefined;
  };
  for (const element of elements) {
    const sign = !element.isPlainMedium && signOfSignageOs(element, definesLoadingId);
    if (!sign) continue;
    const location = source.locate(element.offset);
    return { dialect: 'signageos', reason: `line ${location.line} has ${sign}`, guess: { sign, location } };
  }
  return { dialect: 'signage', reason: 'its <smil> has no namespace' };
}

function signOfSignageOs({ name: tag, attributes }: XmlElement, definesLoadingId: () => boolean): string | undefined {
  if (SIGNAGEOS_TAG.test(tag)) return `<${tag}>`;
  for (const name of attributes.keys()) {
    const value = attributes.get(name) ?? '';
    if (SIGNAGEOS_ATTRIBUTE.test(name) || (tag === 'meta' && SIGNAGEOS_META_ATTRIBUTE.test(name))) return `"${name}"`;
    if (name === 'expr' && SIGNAGEOS_EXPR.test(value)) return "an expr in signageOS's grammar";
    if (name !== 'begin' && name !== 'end') continue;
    if (/\+w\d[^;]*\/P1D\s*\)/.test(value)) return 'a weekday with a daily period';
    if (value.includes(`${LOADING_ID}.`) && !definesLoadingId()) return `an undefined ${LOADING_ID}`;
  }
  return undefined;
}
