import { isTestAttribute } from './content-control.ts';
import { allWithin, childNamed, type XmlElement } from './xml/tree.ts';

/**
 * Writes down what decides which elements play, and is used up in reading: test attributes, the branches of each
 * `switch`, `systemCache`, and the `state` that expressions refer to.
 */
export function conditionsOf(root: XmlElement): string {
  const inHead = (childNamed(root, 'head')?.children ?? []).filter(
    ({ name }) => name !== 'meta' && name !== 'metadata',
  );
  const choices = inHead.filter(({ name }) => name === 'switch' || name === 'state').flatMap((xml) => allWithin(xml));
  const elements = [...inHead, childNamed(root, 'body')].flatMap((xml) => allWithin(xml));
  return JSON.stringify([
    choices.map(({ name, attributes, text, children }) => [name, [...attributes], text.trim(), children.length]),
    [root, ...elements].flatMap(({ name, attributes, children }, index) => {
      const tests = [...attributes].filter(([attribute]) => isTestAttribute(attribute) || attribute === 'systemCache');
      return tests.length > 0 || name === 'switch' ? [[index, tests, children.length]] : [];
    }),
  ]);
}
