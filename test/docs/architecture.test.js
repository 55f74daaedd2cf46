// The code keeps what the architecture page and the guide to contributing say of it.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './manual.js';

const SOURCE = join(ROOT, 'src');

test('the architecture page lists just the folders that there are', () => {
  const listed = readFileSync(join(ROOT, 'docs/architecture.md'), 'utf8').match(/(?<=^\| `)\w+(?=\/`)/gm);
  const folders = readdirSync(SOURCE, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  expect(listed.filter((name) => name !== 'src').sort()).toEqual(folders.map(({ name }) => name).sort());
});

test('no two types share a name', () => {
  const names = readdirSync(SOURCE, { recursive: true })
    .filter((path) => /\.tsx?$/.test(path))
    .flatMap(
      (path) =>
        readFileSync(join(SOURCE, path), 'utf8').match(/(?<=^(export )?(abstract )?(class|interface|type) )\w+/gm) ??
        [],
    );
  expect(names).toContain('Player');
  expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
});
