import { type Diagnostic, inSourceOrder } from '../diagnostics.ts';
import { isSmilNamespace } from '../vocabulary.ts';
import type { XmlFile } from '../xml/parse.ts';
import type { XmlElement } from '../xml/tree.ts';
import { ELEMENTS, type ElementRule } from './elements.ts';
import { GRAMMARS } from './values.ts';

const PROFILE = 'the SMIL 2.1 Language Profile';
/** The profile takes in the versions before it, and a document without a namespace is SMIL 1.0. */
const NAMESPACE = /^$|^http:\/\/www\.w3\.org\/(TR\/REC-smil|2001\/SMIL20\/\w*|2005\/SMIL21\/\w*)$/;

/** Lists where a file, as it is written, departs from the SMIL 2.1 profile. Other namespaces are not checked. */
export function validateProfile({ root, source }: XmlFile): Diagnostic[] {
  const found: Diagnostic[] = [];
  const ids = new Map<string, XmlElement>();

  function report(message: string, element: XmlElement, attribute?: string): void {
    const location = attribute ? source.locateAttribute(element, attribute) : source.locate(element.offset);
    found.push({ severity: 'error', code: 'not-in-profile', message, ...location });
  }

  function checkAttributes(element: XmlElement, rule: ElementRule): void {
    for (const [name, value] of element.attributes) {
      if (name.includes(':')) continue;
      const grammar = rule.values?.[name] ?? GRAMMARS.get(name);
      if (!rule.attributes.has(name))
        report(`<${element.name}> has no attribute "${name}" in ${PROFILE}.`, element, name);
      else if (grammar && !grammar.test(value.trim())) {
        report(`${name}="${value}" is not allowed in ${PROFILE}: expected ${grammar.expected}.`, element, name);
      }
    }
    const id = element.attributes.get('id')?.trim();
    const first = id === undefined ? undefined : ids.get(id);
    if (first) report(`The id "${id}" is already used on line ${source.locate(first.offset).line}.`, element);
    else if (id !== undefined) ids.set(id, element);
  }

  /** `host` is the element itself, or for a `switch` its parent. */
  function check(element: XmlElement, rule: ElementRule, host: XmlElement): void {
    checkAttributes(element, rule);
    if (element.text.trim()) report(`<${element.name}> cannot hold text.`, element);

    const names: string[] = [];
    for (const child of element.children) {
      if (child.namespace !== root.namespace && !isSmilNamespace(child.namespace)) continue;
      const own = ELEMENTS.get(child.name);
      const badParent = [element, host].find(({ name }) => !ELEMENTS.get(name)?.children.has(child.name));
      if (!own) report(`<${child.name}> is not an element of ${PROFILE}.`, child);
      else if (badParent)
        report(`<${child.name}> cannot stand inside <${badParent.name}>${allowedParentsHint(child.name)}.`, child);
      else if (child.name !== 'meta') names.push(`${child.name} `);
      if (own) check(child, own, child.name === 'switch' ? host : child);
    }
    if (rule.order && !rule.order.pattern.test(names.join('')))
      report(`<${element.name}> must hold ${rule.order.rule}.`, element);
  }

  const rule = root.name === 'smil' ? ELEMENTS.get('smil') : undefined;
  if (!NAMESPACE.test(root.namespace ?? ''))
    report(`"${root.namespace}" is not a namespace of SMIL 2.1 or earlier.`, root);
  if (rule) check(root, rule, root);
  else report(`A document of ${PROFILE} starts with <smil>.`, root);
  return found.sort(inSourceOrder);
}

/** Names the parents that an element may have, if there are at most three. */
function allowedParentsHint(name: string): string {
  const parents = [...ELEMENTS].filter(([parent, { children }]) => parent !== 'switch' && children.has(name));
  return parents.length > 0 && parents.length <= 3
    ? `, only in ${parents.map(([parent]) => `<${parent}>`).join(' or ')}`
    : '';
}
