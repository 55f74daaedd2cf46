import { join } from 'node:path';
import { expect, test } from 'vitest';
import { filesIn, folderWith, placard, smil, webServer } from '../fixtures/sites.js';
import { running } from '../server/support/running.js';

test('play and build hand the page the same settings, and a local fallback', async () => {
  const flags = `--rotate 90 --crop 0,0,10,10 --window 1 --scale fill --renderer canvas --idle 01:30 --pin 0042
    --allow http://a.test --allow https://b.test/menu/ --allow *.c.test --test systemLanguage=de --test sale=true`.split(
    /\s+/,
  );
  flags.push('--fallback', join(folderWith({ 'be back.png': 'image' }), 'be back.png'));
  const expected = {
    ...{ rotate: 90, crop: '0,0,10,10', window: '1', scale: 'fill', renderer: 'canvas', idle: '90s', pin: '0042' },
    allow: ['http://a.test/', 'https://b.test/menu/', '*.c.test'],
    tests: { systemLanguage: 'de', sale: 'true' },
    fallback: 'fallback/be%20back.png',
  };

  const output = folderWith();
  await placard('build', '-o', output, ...flags);
  const files = filesIn(output);
  expect([JSON.parse(files['settings.json']), String(files['fallback/be back.png'])]).toEqual([expected, 'image']);

  const command = await running(flags);
  expect(await command.settings()).toEqual({ ...expected, playlist: expect.any(String), defaultTimeSource: 'time' });
  expect(await (await fetch(command.url + expected.fallback)).text()).toBe('image');
});

test('a remote fallback is relayed, even while the playlist is not to be had', async () => {
  const { url } = await webServer({ 'back.png': 'image' });
  const command = await running([`${url}gone.smil`, '--fallback', `${url}back.png`]);
  expect(await (await fetch(command.url + (await command.settings()).fallback)).text()).toBe('image');
});

test.each([
  ['--rotate', '45', '0, 90, 180, 270'],
  ['--crop', '1,2,3', 'x,y,width,height'],
  ['--idle', '0', 'longer than zero'],
  ['--allow', 'javascript:1', 'whole address'],
  ['--fallback', 'no-such.png', 'no such file'],
  ['--fallback', 'http://a:secret@a.test/', 'without credentials'],
  ['--root', 'no-such', 'no such folder'],
  ['--test', 'de', 'a name and a value'],
])('%s %s is a wrong call', async (flag, value, reason) => {
  const { status, stderr } = await placard('build', '-o', folderWith(), flag, value);
  expect([status, stderr]).toEqual([2, expect.stringContaining(reason)]);
  expect(stderr).not.toContain('secret');
});

test('timeline plays nested playlists, and check reports their faults where they are named', async () => {
  const folder = folderWith({
    'index.smil': smil(
      '\n<ref src="in/a.smil"/>\n<ref src="cut.smil"/>\n<ref src="gone.smil"/><brush id="last" dur="1s"/>',
    ),
    'in/a.smil': smil('\n<img id="inner" src="a.png" dur="2s"/>'),
    'cut.smil': '<smil><body>',
  });
  const { spans } = JSON.parse((await placard('timeline', join(folder, 'index.smil'), '--once', '--json')).stdout);
  expect(spans.filter(({ id }) => id).map(({ id, begin }) => [id, begin])).toEqual([
    ['inner', 0],
    ['last', 2000],
  ]);

  const [report] = JSON.parse((await placard('check', join(folder, 'index.smil'), '--json')).stdout);
  expect(report).toMatchObject({
    ok: true,
    diagnostics: [
      { line: 2, code: 'missing-media', message: expect.stringContaining('In "in/a.smil", line 2: "a.png"') },
      { line: 3, code: 'unreadable-media', message: expect.stringContaining('cut off') },
      { line: 4, code: 'missing-media' },
    ],
  });
});

test('timeline lists the time in which a nested playlist shows nothing', async () => {
  const folder = folderWith({
    'index.smil': smil('<ref src="a.smil"/>'),
    'a.smil': smil('<brush begin="5s" dur="2s"/>'),
  });
  const { stdout } = await placard(
    'timeline',
    join(folder, 'index.smil'),
    '--start',
    '2027-03-01T09:00',
    '--for',
    '7s',
  );
  expect(stdout).toMatch(/09:00:00 +5s +\(nothing\)/);
});

test('--test chooses the branch of a switch, and tells of a name or a value that cannot be', async () => {
  const branches = '<brush id="sale" customTest="s" dur="1s"/><brush id="de" systemLanguage="de" dur="1s"/>';
  const head = '<customAttributes><customTest id="s" override="visible"/></customAttributes>';
  const file = join(folderWith({ a: smil(`<switch>${branches}<brush id="else" dur="1s"/></switch>`, { head }) }), 'a');
  const scene = (test) => placard('scene', file, '--at', '0', '--json', '--test', test);
  const [german, sale, unknown, bad] = await Promise.all(
    ['systemLanguage=de', 's=true', 'x=true', 'systemFoo=1'].map(scene),
  );
  expect([german, sale, unknown].map(({ stdout }) => JSON.parse(stdout)[0].items[0].id)).toEqual([
    'de',
    'sale',
    'else',
  ]);
  expect([sale.stderr, unknown.stderr]).toEqual(['', expect.stringContaining('no <customTest> "x"')]);
  expect(bad).toMatchObject({ status: 2, stderr: expect.stringContaining('the system tests are') });
});
