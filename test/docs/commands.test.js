// Each page's commands are run in order, in one folder that has the files which the page speaks of.

import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { createProgram } from '../../src/cli/program.ts';
import { fixture, png } from '../fixtures/media.js';
import { folderWith, play, smil, webServer } from '../fixtures/sites.js';
import { findProgram } from '../support/programs.js';
import { PAGES, ROOT, SAMPLES, samplesIn } from './manual.js';

const CLI = join(ROOT, 'dist/cli/main.js');
/** A page may have many commands. */
const SLOW = { timeout: 300_000 };
/** What opens a browser, listens beyond loopback, needs a fleet, or has a whole path. */
const ONLY_PARSED = /--kiosk|--host|--broker|^placard fleet| \//;
const PICTURE = png([255, 0, 0], 16, 9);

/** The `placard` lines of a sample, without comments, pipes or redirections. */
const callsIn = ({ text }) =>
  (text.replaceAll('\\\n', '').match(/(?<=^(\$ |npx |sudo )?)placard .*/gm) ?? []).map((line) =>
    line.replace(/\s+[#|>&].*/, ''),
  );
const argsOf = (call) =>
  call
    .match(/'[^']*'|"[^"]*"|\S+/g)
    .slice(1)
    .map((word) => word.replace(/^['"]|['"]$/g, ''));

function folderOf(page) {
  const playlists = SAMPLES.filter((sample) => sample.page === page && sample.name);
  const media = playlists.flatMap(({ text }) => text.match(/(?<=src=")[^"]+/g) ?? []);
  const folder = folderWith({
    'photos/1.png': PICTURE,
    ...Object.fromEntries(media.map((src) => [src, src.endsWith('.mp4') ? fixture('short.mp4') : PICTURE])),
    ...Object.fromEntries(playlists.map(({ name, text }) => [name, text])),
  });
  symlinkSync(join(ROOT, 'playlists'), join(folder, 'playlists'));
  return folder;
}

/** What it prints. It must succeed, or serve a page. */
async function run(cwd, args) {
  const options = { cwd, env: { ...process.env, NO_COLOR: '1' } };
  if (!/^(play|preview)$/.test(args[0]))
    return (await promisify(execFile)(process.execPath, [CLI, ...args], options)).stdout;

  const child = spawn(process.execPath, [CLI, ...args, '--port', '0'], options);
  const closed = once(child, 'close');
  onTestFinished(() => child.kill() && closed);
  const output = String((await Promise.race([once(child.stdout, 'data'), closed]))[0]);
  expect(output, String(child.stderr.read())).toMatch(/^http:/);
  expect((await fetch(output.trim())).status).toBe(200);
  return output;
}

test.each(samplesIn('sh'))('the shell and the command line understand $place', (sample) => {
  expect(() => execFileSync('sh', ['-n'], { input: sample.text })).not.toThrow();
  for (const call of callsIn(sample)) {
    const program = createProgram();
    for (const command of program.commands.flatMap((each) => [each, ...each.commands])) command.action(() => {});
    expect(() => program.parse(argsOf(call), { from: 'user' }), call).not.toThrow();
  }
});

const callsOn = (page) =>
  samplesIn('sh')
    .filter((sample) => sample.page === page)
    .flatMap(callsIn)
    .filter((call) => !ONLY_PARSED.test(call));

test.each(PAGES.filter(({ path }) => callsOn(path).length > 0))(
  'the commands of $path work',
  SLOW,
  async ({ path }) => {
    const folder = folderOf(path);
    const playlist = smil('<brush color="red" dur="5s"/>');
    const server = await webServer({ 'lobby.smil': playlist, 'smil-index': playlist });
    for (const call of callsOn(path)) {
      const output = await run(folder, argsOf(call.replace(/https?:\/\/[^/\s]+\/?/g, server.url)));
      expect(output, call).not.toContain('warning');
    }
  },
);

test.each(samplesIn('console'))('the command at $place prints what is shown', async (sample) => {
  expect(await run(folderOf(sample.page), argsOf(callsIn(sample)[0]))).toBe(sample.text.replace(/.*\n/, ''));
});

test('the notification by curl is accepted', SLOW, async ({ skip }) => {
  skip(!findProgram('curl'), 'curl is not installed');
  const { port } = await play('--token', 'secret');
  const { text } = samplesIn('sh').find((sample) => sample.text.includes('/notify'));
  const env = { PATH: process.env.PATH, PLACARD_TOKEN: 'secret' };
  const line = `${text.replace('7645', port).trim()} --silent --write-out ' %{http_code}'`;
  // As the manual says of a server with no page open. A wrong token or name would be refused before that.
  expect((await promisify(execFile)('sh', ['-c', line], { env })).stdout).toMatch(/ 503$/);
});
