import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { PAGES, ROOT } from './manual.js';

/** As GitHub makes them. */
function anchorsOf({ prose }) {
  const headings = prose.match(/(?<=^#+ ).*/gm);
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

function linksOf({ path, prose }) {
  return (prose.match(/(?<=\]\()(?!\w+:)[^)\s]+/g) ?? []).map((href) => {
    const [file, anchor] = href.split('#');
    return { href, anchor, target: file ? join(dirname(path), file) : path };
  });
}

test.each(PAGES)('the links and paths of $path lead somewhere', (page) => {
  const dead = linksOf(page).filter(({ target, anchor }) =>
    anchor
      ? !PAGES.some((each) => each.path === target && anchorsOf(each).includes(anchor))
      : !existsSync(join(ROOT, target)),
  );
  expect(dead.map(({ href }) => href)).toEqual([]);

  const paths = page.text.match(/(?<=[` ])(src|test|bench|scripts|playlists|dist)\/[\w./-]*[\w/]/g) ?? [];
  expect(paths.filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
});

test('every page can be reached from the README', () => {
  const reached = new Set(['README.md']);
  for (const path of reached) {
    const page = PAGES.find((each) => each.path === path);
    for (const { target } of page ? linksOf(page) : []) reached.add(target);
  }
  const manual = PAGES.map(({ path }) => path).filter((path) => path.startsWith('docs'));
  expect(manual.filter((path) => !reached.has(path))).toEqual([]);
});
