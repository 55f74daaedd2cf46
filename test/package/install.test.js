// The package as a user gets it, outside the checkout. Its dependencies come from npm's registry or its cache.

import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { publint } from 'publint';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { samplesIn } from '../docs/manual.js';
import { filesIn, folderWith } from '../fixtures/sites.js';
import { install, npxPlay, ROOT, run } from './support.js';

const INSTALL_MS = 600_000;

async function expectDemo(folder) {
  const url = await npxPlay(folder);
  const get = async (path, base = url) => {
    const response = await fetch(new URL(path, base));
    expect(response.status, path).toBe(200);
    return response;
  };
  await get(/<script[^>]* src="([^"]+)"/.exec(await (await get('.')).text())[1]);
  const playlist = await get((await (await get('settings.json')).json()).playlist);
  await get(/<img[^>]* src="([^"]+)"/.exec(await playlist.text())[1], playlist.url);
}

describe('the tarball', () => {
  const project = mkdtempSync(join(tmpdir(), 'placard-'));
  const installed = join(project, 'node_modules', manifest.name);
  afterAll(() => rmSync(project, { recursive: true, force: true }));

  beforeAll(async () => {
    // Packing the checkout would build it again, under the other tests. Older npms do so even with --ignore-scripts.
    const copy = join(project, 'checkout');
    for (const path of [...manifest.files, 'README.md', 'LICENSE', 'src'])
      cpSync(join(ROOT, path), join(copy, path), { recursive: true });
    writeFileSync(join(copy, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
    const tarball = join(copy, (await run(copy, 'npm', 'pack', '--silent')).trim());
    writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
    await install(project, tarball);
  }, INSTALL_MS);

  test('plays the demo', () => expectDemo(project));

  test('has the templates', async () => {
    await run(project, 'npx', '--no', 'placard', 'init', 'lobby', '--template', 'zones');
    expect(await run(project, 'npx', '--no', 'placard', 'check', 'lobby')).toContain('ok');
  });

  test('passes publint', async () => {
    expect((await publint({ pkgDir: installed, pack: false, level: 'warning' })).messages).toEqual([]);
  });

  test('compiles nothing', () => {
    const { packages } = JSON.parse(readFileSync(join(project, 'package-lock.json'), 'utf8'));
    expect(Object.keys(packages)).toContain('node_modules/ws');
    expect(Object.keys(packages).filter((name) => packages[name].hasInstallScript)).toEqual([]);
    expect(existsSync(join(project, 'node_modules/better-sqlite3'))).toBe(false);
  });

  test.each(['pixi.js', 'hls.js', 'howler', 'playwright-core'])('does not install %s', (name) => {
    expect(existsSync(join(project, 'node_modules', name))).toBe(false);
  });

  test.each(['', '/element', '/engine'])('lets a server import placard-player%s', async (entry) => {
    const program = `console.log(Object.keys(await import('placard-player${entry}')).length > 0)`;
    expect(await run(project, process.execPath, '--input-type=module', '--eval', program)).toBe('true\n');
  });

  test('holds no source, and depends on just what it imports', () => {
    const files = Object.entries(filesIn(installed)).filter(([path]) => !path.startsWith('node_modules/'));
    expect(files.map(([path]) => path).filter((path) => /(?<!\.d)\.tsx?$|\.map$|\.test\./.test(path))).toEqual([]);

    const imported = files
      .filter(([path]) => /^dist\/(library|cli|types)\/.*\.[jt]s$/.test(path))
      .flatMap(([, code]) => [...String(code).matchAll(/(?:^import (?:.* from )?|await import\()["']([^."'][^"']*)/gm)])
      .map(([, specifier]) => specifier)
      .filter((specifier) => !isBuiltin(specifier))
      .map((specifier) => /^(@[^/]+\/)?[^/]+/.exec(specifier)[0]);
    expect(new Set(imported)).toEqual(new Set(Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies })));
  });

  const samples = samplesIn('js');

  test.each(['nodenext', 'bundler'])(
    "has types that the manual's samples satisfy, resolved as %s",
    async (resolution) => {
      const folder = join(project, resolution);
      mkdirSync(folder);
      for (const [index, { text }] of samples.entries())
        writeFileSync(join(folder, `${index}.js`), `${text}\nexport {};`);
      writeFileSync(
        join(folder, 'strict.ts'),
        `import { Player } from 'placard-player';
      import 'placard-player/element';
      import { rehearse } from 'placard-player/engine';
      const player: Player | null = document.createElement('placard-player').player;
      player?.addEventListener('playend', ({ detail }) => detail.src?.length);
      // @ts-expect-error
      new Player(document.body, { playlist: 'a.smil', rotate: 45 });
      // @ts-expect-error
      (await rehearse('', { start: '', tz: '' })).spans(0, 1)[0]?.beginMs;`,
      );
      const compilerOptions = {
        module: resolution === 'bundler' ? 'esnext' : resolution,
        moduleResolution: resolution,
        target: 'es2023',
        strict: true,
        checkJs: true,
        noEmit: true,
        skipLibCheck: false,
        types: ['node'],
        typeRoots: [join(ROOT, 'node_modules/@types')],
      };
      writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
      expect(await run(folder, join(ROOT, 'node_modules/.bin/tsc'))).toBe('');
    },
  );

  test("runs the manual's sample of the engine in Node", async () => {
    const { text } = samples.find((sample) => sample.text.includes('placard-player/engine'));
    writeFileSync(join(project, 'sample.js'), text);
    const promised = [...text.matchAll(/console\.log.*\/\/ (.*)/g)].map(([, line]) => `${line}\n`).join('');
    expect(await run(project, process.execPath, 'sample.js')).toBe(promised);
  });
});

test('a git URL builds itself, and plays the demo', { timeout: INSTALL_MS }, async () => {
  const repository = folderWith();
  const folders = ['deploy', 'playlists', 'public', 'scripts', 'src'];
  const files = ['.gitignore', 'package.json', 'package-lock.json', 'vite.config.ts'];
  for (const path of [...folders, ...files, 'tsconfig.json', 'tsconfig.types.json'])
    cpSync(join(ROOT, path), join(repository, path), { recursive: true });

  const git = (...args) => run(repository, 'git', '-c', 'user.name=Test', '-c', 'user.email=test@example.com', ...args);
  await git('init');
  await git('add', '.');
  await git('commit', '--message', 'Placard');

  const project = folderWith({ 'package.json': '{}' });
  await install(project, `git+${pathToFileURL(repository)}`);
  await expectDemo(project);
});
