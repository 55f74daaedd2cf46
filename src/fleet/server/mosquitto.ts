// The files that make Mosquitto behave as the embedded broker does.

import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { MAX_PACKET_BYTES } from '../protocol/messages.ts';
import { rightsOf } from '../protocol/topics.ts';
import { COLLECTOR, PUBLISHER_ACCOUNTS } from './accounts.ts';

const HEADING = '# Written by `placard fleet mosquitto`, which replaces it.';

export function accessListOf(names: Iterable<string>): string {
  const blocks = [...names].map((name) => {
    const { publish, subscribe } = rightsOf(name);
    const lines = [...publish.map((topic) => `write ${topic}`), ...subscribe.map((topic) => `read ${topic}`)];
    return [`user ${name}`, ...lines.map((line) => `topic ${line}`)].join('\n');
  });
  return `${[HEADING, ...blocks].join('\n\n')}\n`;
}

/** Returns the path of the configuration file. The operator configures listeners in a file of their own. */
export function writeMosquittoFiles(folder: string, accounts: ReadonlyMap<string, string>): string {
  const own = accounts.get(COLLECTOR);
  const hashes = new Map([...accounts, ...(own ? PUBLISHER_ACCOUNTS.map((name) => [name, own] as const) : [])]);
  const at = (name: string) => join(resolve(folder), name);
  const files = {
    'placard.passwords': [...hashes].map(([name, hash]) => `${name}:${hash}\n`).join(''),
    'placard.acl': accessListOf(hashes.keys()),
    'placard.conf': `${HEADING}
allow_anonymous false
password_file ${at('placard.passwords')}
acl_file ${at('placard.acl')}
max_packet_size ${MAX_PACKET_BYTES}
# Mosquitto 2.0 does not hold WebSockets to that.
message_size_limit ${MAX_PACKET_BYTES}
# A collector that starts is sent two retained messages for each screen at once.
max_queued_messages 250000
# Give each listener "use_username_as_clientid true", or one screen can throw another out.
`,
  };
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) {
    // Mosquitto may reload at any moment, and must never find half a file.
    writeFileSync(at(`${name}.new`), text);
    renameSync(at(`${name}.new`), at(name));
  }
  return at('placard.conf');
}
