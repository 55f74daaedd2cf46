import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CommandMessage, check, StatusMessage } from '../../src/fleet/protocol/messages.ts';
import { accessListOf } from '../../src/fleet/server/mosquitto.ts';

const page = readFileSync(new URL('../../docs/fleet.md', import.meta.url), 'utf8');
const sampleIn = (language) => new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 's').exec(page)[1];

test("the manual's access list is the one that is written", () => {
  expect(accessListOf(['shop-12/left']).replace(/^#.*\n\n/, '')).toBe(sampleIn('acl'));
});

test("the manual's status has every field, and no other", () => {
  const status = JSON.parse(sampleIn('json'));
  expect(check(StatusMessage, status)).toEqual(status);
});

test('the manual shows every command, as a screen takes it', () => {
  const shown = page.match(/(?<=^\| `)\{"command".*?\}/gm).map((text) => check(CommandMessage, JSON.parse(text)));
  expect(shown.map(({ command }) => command).sort()).toEqual(
    CommandMessage.options.map(({ entries }) => entries.command.literal).sort(),
  );
});
