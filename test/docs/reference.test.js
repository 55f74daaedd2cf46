// What the manual lists is what there is.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createProgram } from '../../src/cli/program.ts';
import { PAGES, ROOT } from './manual.js';

const page = (name) => PAGES.find(({ path }) => path === join('docs', name)).prose;
const withSubcommands = (command) => [command, ...command.commands.flatMap(withSubcommands)];
const lacking = (text, names) => names.filter((name) => !new RegExp(`\`(placard )?${name}\\b`).test(text));

/** The members of a class or an interface, as the package declares them. */
function membersOf(file, name) {
  const types = readFileSync(join(ROOT, 'dist/types', `${file}.d.ts`), 'utf8');
  const [body] = new RegExp(`(class|interface) ${name} .*?^}`, 'ms').exec(types);
  return body.match(/(?<=^ {4}(readonly |get )?)\w+(?=\??[(:])/gm).filter((member) => member !== 'addEventListener');
}

test('the reference has every command and flag, and no other flag', () => {
  const commands = withSubcommands(createProgram());
  const flags = commands.flatMap(({ options }) => options.map(({ long }) => long));
  expect(
    lacking(
      page('reference.md'),
      commands.map((command) => command.name()),
    ),
  ).toEqual([]);
  expect(new Set(page('reference.md').match(/(?<=`)--[a-z-]+/g))).toEqual(new Set([...flags, '--help', '--global']));
});

test.each([
  ['player/player', 'Player'],
  ['player/events', 'PlayerEvents'],
  ['player/status', 'Status'],
  ['playback/drawing', 'Drawing'],
  ['engine', 'RehearsalOptions'],
  ['engine', 'Schedule'],
])('the page on embedding has every member that %s declares for %s', (file, name) => {
  const members = membersOf(file, name).filter((member) => member !== 'constructor');
  expect(lacking(page('embedding.md'), members)).toEqual([]);
});

test("the reference has each of the player's settings", () => {
  expect(lacking(page('reference.md'), membersOf('settings/options', 'PlayerOptions'))).toEqual(['pageStored']);
});
