import { type DiagnosticCode, UnplayableError } from '../diagnostics.ts';
import {
  MAX_ATTRIBUTES,
  MAX_DEPTH,
  MAX_ELEMENTS,
  MAX_ENTITY_CHARACTERS,
  MAX_REFERENCES,
  overLimit,
} from '../limits.ts';
import { Entities, EntityError } from './entities.ts';
import { tokensOf, VALUE_OR_COMMENT } from './tokens.ts';
import type { SourceText } from './tree.ts';

/** The shortest that an attribute can be: ` a=""`. */
const ATTRIBUTE_LENGTH = 5;

/**
 * Refuses a text that is past a limit, before any of it is built: a tree that stopped at the limit would already
 * fill a small heap. Returns the entities that it declares, which are then safe to expand.
 */
export function enforceXmlLimits(xml: string, source: SourceText): Entities {
  let entities = new Entities();
  let [elements, depth, references, expanded] = [0, 0, 0, 0];

  for (const { type, text, offset } of tokensOf(xml)) {
    if (type === 'other' || type === 'instruction') continue;
    const refuse = (code: DiagnosticCode, message: string) => {
      throw new UnplayableError(code, message, source.locate(offset));
    };

    if (type === 'end-tag') depth--;
    if (type === 'start-tag') {
      if (++elements > MAX_ELEMENTS) refuse('too-large', `The playlist has ${overLimit(MAX_ELEMENTS, 'elements')}.`);
      if (depth >= MAX_DEPTH)
        refuse('too-deep', `Elements are nested more than ${MAX_DEPTH} deep, which is the limit.`);
      if (hasTooManyAttributes(text)) refuse('too-large', `An element has ${overLimit(MAX_ATTRIBUTES, 'attributes')}.`);
      if (!text.endsWith('/>')) depth++;
    }

    for (let at = text.indexOf('&'); at >= 0; at = text.indexOf('&', at + 1)) references++;
    if (references > MAX_REFERENCES) {
      refuse('too-large', `The playlist has ${overLimit(MAX_REFERENCES, 'references such as &amp;')}.`);
    }

    try {
      if (type !== 'doctype') expanded += entities.lengthIn(text);
      else if (elements === 0) entities = new Entities(text);
    } catch (error) {
      if (!(error instanceof EntityError)) throw error;
      refuse('bad-xml', error.message);
    }
    if (expanded > MAX_ENTITY_CHARACTERS) {
      refuse('bad-xml', `Entities expand to ${overLimit(MAX_ENTITY_CHARACTERS, 'characters')}.`);
    }
  }
  return entities;
}

function hasTooManyAttributes(tag: string): boolean {
  if (tag.length < MAX_ATTRIBUTES * ATTRIBUTE_LENGTH) return false;
  let count = 0;
  for (const _ of tag.matchAll(VALUE_OR_COMMENT)) if (++count > MAX_ATTRIBUTES) return true;
  return false;
}
