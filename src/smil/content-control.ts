// Test attributes and `switch`, applied to the XML tree so that no later step meets what was left out.

import { ElementAliases } from './aliases.ts';
import { type Attributes, BOOLEAN, idOf, keywords } from './attributes.ts';
import { type Environment, isPortrait, SYSTEM_TESTS } from './environment.ts';
import { mayBePlayable } from './kinds.ts';
import { WINDOW_ATTRIBUTES } from './schedule/read.ts';
import { isKnownTag, supportsNamespace } from './vocabulary.ts';
import { allWithin, childNamed, type XmlElement } from './xml/tree.ts';

export type { Environment } from './environment.ts';

export interface CustomTest {
  readonly id: string;
  readonly uid: string | undefined;
  readonly title: string | undefined;
  /** Whether the author wants it offered to the public. The operator's settings apply either way. */
  readonly override: 'visible' | 'hidden';
  readonly state: boolean;
}

/** What the test attributes and `switch` elements chose in one reading of a playlist. */
export interface ContentSelection {
  /** The same for two readings of one playlist if, and only if, they left out the same elements. */
  readonly selection: string;
  /** Without any test attribute, every environment gives the same reading. */
  readonly hasTests: boolean;
  readonly customTests: readonly CustomTest[];
  /** Maps the id or `order` of an element that is not in the timeline to the `order` of the one that replaces it. */
  readonly aliases: ReadonlyMap<string | number, number>;
  /** The ids of all that was left out. */
  readonly absentIds: ReadonlySet<string>;
}

/** `systemScreenSize` gives only a least size, which a large screen meets whichever way it hangs. */
const PORTRAIT_UID = 'placard:portrait';

const OVERRIDE = keywords('visible', 'hidden');
const TEST_NAMES = new Set([...SYSTEM_TESTS.keys(), 'systemRequired', 'customTest']);

export function isTestAttribute(name: string): boolean {
  return TEST_NAMES.has(name);
}

/**
 * Removes elements whose tests fail, and replaces each `switch` with its first acceptable child. For `any`
 * environment, every branch is kept.
 */
export function applyContentControl(
  root: XmlElement,
  environment: Environment | 'any',
  attributesOf: (element: XmlElement) => Attributes,
): ContentSelection {
  const customTests = allWithin(childNamed(root, 'head'))
    .filter(({ name }) => name === 'customTest')
    .map((test) => readCustomTest(attributesOf(test), environment === 'any' ? {} : environment));
  const aliases = new ElementAliases();
  const leftOut: XmlElement[] = [];
  let hasTests = false;

  function isAcceptable(element: XmlElement): boolean {
    if (element.isPlainMedium) return true;
    if (element.name === 'layout' && !/^(text\/smil-basic-layout)?$/.test(element.attributes.get('type') ?? '')) {
      return false;
    }
    if (environment === 'any') return true;
    let passes = true;
    // Every test is evaluated, so that a mistake in one is reported even after another has failed.
    for (const name of element.attributes.keys()) {
      if (!TEST_NAMES.has(name)) continue;
      hasTests = true;
      if (!holds(attributesOf(element), name, environment, customTests)) passes = false;
    }
    return passes;
  }

  function chooseAmong(parent: XmlElement): XmlElement[] {
    const { children, name } = parent;
    const acceptable = children.filter(isAcceptable);
    const isChoice = name === 'switch' && environment !== 'any';
    const kept = isChoice ? firstPlayable(acceptable) : acceptable;
    if (kept.length < children.length) {
      if (isChoice && acceptable.length > 1 && kept[0]) warnOfScheduledChoice(attributesOf(kept[0]));
      aliases.addAlternatives(parent, kept, isTestAttribute);
      const isKept = new Set(kept);
      for (const child of children) if (!isKept.has(child)) leftOut.push(child);
    }
    for (const child of kept) {
      if (child.children.length > 0) child.children = chooseAmong(child);
      aliases.addWrapper(child);
    }
    if (!kept.some((child) => child.name === 'switch')) return kept;
    return kept.flatMap((child) => (child.name === 'switch' ? child.children : child));
  }

  root.children = chooseAmong(root);
  if (!isAcceptable(root)) {
    const attributes = attributesOf(root);
    const names = [...root.attributes.keys()].filter((name) => TEST_NAMES.has(name));
    const tests = names.map((name) => `${name}="${attributes.text(name)}"`).join(' with ');
    attributes.warn('unsupported', `Nothing plays, because ${tests} on <smil> is false for this screen.`, names[0]);
    leftOut.push(...root.children.filter(({ name }) => name === 'body'));
    root.children = root.children.filter(({ name }) => name !== 'body');
  }
  const absent = leftOut.flatMap((element) => allWithin(element));
  // This reports mistakes in the tests of what was left out.
  for (const element of absent) isAcceptable(element);
  return {
    selection: leftOut.map(({ offset }) => offset).join(),
    hasTests,
    customTests,
    aliases: aliases.resolved(),
    absentIds: new Set(absent.flatMap((element) => idOf(element) ?? [])),
  };
}

/** An author may expect the next alternative to play while the chosen one's window is closed. */
function warnOfScheduledChoice(chosen: Attributes): void {
  const name = WINDOW_ATTRIBUTES.find((each) => chosen.text(each) !== undefined);
  if (!name) return;
  const message = `A <switch> does not choose by ${name}, so the alternatives after this one never play. To have one play in its place, use an <excl> with a <priorityClass> for each.`;
  chosen.warn('doubtful-schedule', message, name);
}

/** If none can be played, the first is kept all the same, so that its fault is reported. */
function firstPlayable(children: readonly XmlElement[]): XmlElement[] {
  const alternatives = children.filter(({ name }) => name !== 'metadata');
  const chosen = alternatives.find((child) => isKnownTag(child.name) && mayBePlayable(child)) ?? alternatives[0];
  return chosen ? [chosen] : [];
}

function readCustomTest(attributes: Attributes, environment: Environment): CustomTest {
  const { customTests } = environment;
  const { id = '' } = attributes;
  const uid = attributes.text('uid');
  const defaultState = attributes.read('defaultState', BOOLEAN) === 'true';
  const unsetState = uid === PORTRAIT_UID ? isPortrait(environment) : defaultState;
  return {
    id,
    uid,
    title: attributes.text('title'),
    override: attributes.read('override', OVERRIDE) ?? 'hidden',
    state: customTests?.get(id) ?? (uid === undefined ? undefined : customTests?.get(uid)) ?? unsetState,
  };
}

function holds(attributes: Attributes, name: string, environment: Environment, customTests: readonly CustomTest[]) {
  const text = attributes.text(name);
  if (text === undefined) return true;
  const fail = (code: 'bad-value' | 'unknown-id', cause: string) => {
    attributes.warn(code, `${name}="${text}" counts as false: ${cause}.`, name);
    return false;
  };

  const system = SYSTEM_TESTS.get(name);
  if (system) {
    const value = attributes.parse(name, text, system.syntax);
    if (value === undefined) return fail('bad-value', `expected ${system.syntax.expected}`);
    return system.holds(value, environment);
  }
  const results = text.split(/[\s+]+/).map((part) => {
    if (name === 'customTest') {
      return (
        customTests.find(({ id }) => id === part)?.state ?? fail('unknown-id', `there is no <customTest> "${part}"`)
      );
    }
    const namespace = attributes.element.namespaces.get(part);
    return namespace === undefined ? fail('bad-value', `no xmlns:${part} is declared`) : supportsNamespace(namespace);
  });
  return results.every(Boolean);
}
