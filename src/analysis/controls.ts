// The keys and triggers that a playlist listens for.

import type { Document } from '../smil/document.ts';
import { walk } from '../smil/elements.ts';
import type { Input } from '../timing/types.ts';
import { callOf, keyLabel } from './names.ts';

export interface Control {
  readonly kind: 'key' | 'trigger';
  readonly label: string;
  /** The `alt` of the link that the key follows. */
  readonly purpose: string | undefined;
  /** The inputs that set it off. There are several for a sequence of keys. */
  readonly inputs: readonly Input[];
}

/** Lists each key and trigger once, in source order. */
export function controlsOf({ body }: Document): Control[] {
  const controls = new Map<string, Control>();
  const add = (kind: Control['kind'], label: string, inputs: Input[], purpose?: string) => {
    if (!controls.has(`${kind} ${label}`)) controls.set(`${kind} ${label}`, { kind, label, inputs, purpose });
  };
  walk(body, ({ link, timing }) => {
    if (link?.accesskey) add('key', keyLabel(link.accesskey), [{ key: link.accesskey }], link.alt);
    const values = [...timing.begin, ...timing.end];
    const events = values.flatMap((value) => (value.type === 'event' && value.base === 'screen' ? value.event : []));
    for (const { call, name } of events.map(callOf)) {
      // A dialect that takes a letter in either case listens for both.
      const isUpperCaseDuplicate = name !== name.toLowerCase() && events.includes(`accesskey(${name.toLowerCase()})`);
      if (call === 'accesskey' && !isUpperCaseDuplicate) add('key', keyLabel(name), [{ key: name }]);
      if (call === 'typed')
        add(
          'key',
          name,
          Array.from(name, (key) => ({ key })),
        );
      if (call === 'notify') add('trigger', name, [{ notify: name }]);
    }
  });
  return [...controls.values()];
}
