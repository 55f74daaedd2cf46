import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { png } from '../fixtures/media.js';
import { filesIn, folderWith, placard, smil } from '../fixtures/sites.js';
import { running } from '../server/support/running.js';

const PICTURE = png([255, 0, 0]);
const VIDEO = readFileSync(new URL('../fixtures/short.webm', import.meta.url));
const pictures = (...names) => Object.fromEntries(names.map((name) => [name, PICTURE]));
const srcsIn = (text) => [...String(text).matchAll(/<(?:img|video) src="([^"]*)"/g)].map(([, src]) => src);

async function playedIn(path, ...flags) {
  const { stdout, stderr } = await placard('timeline', path, '--json', ...flags);
  return { spans: JSON.parse(stdout).spans.filter(({ state }) => state === 'playing'), stderr };
}

describe('a folder', () => {
  test('loops its pictures and videos in natural order, and tells of those that it cannot show', async () => {
    const order = ['2.PNG', '3.webm', '10.png', 'a.png', 'a 2.png', 'Äb.png', 'B.png'];
    const others = pictures('._2.png', 'old/1.png', 'c.png/1.png', 'notes.txt', 'phone.HEIC');
    const { spans, stderr } = await playedIn(folderWith({ ...pictures(...order), ...others, '3.webm': VIDEO }));
    expect(spans.slice(0, 8).map(({ src }) => src)).toEqual([...order, order[0]]);
    expect(spans[0]).toMatchObject({ begin: 0, end: 5000 });
    expect(stderr).toMatch(/^warning: \S+phone.HEIC is left out.*\n$/);
  });

  test('plays files of any name, in check, play and build', async () => {
    const names = [' a  b.png', '100%.png', '%41.png', 'a#b?.png', 'a:b.png', `<"it's"> & é.png`, 'a\u00a0\tb.png'];
    const [folder, output] = [folderWith(pictures(...names)), folderWith()];
    const [report] = JSON.parse((await placard('check', folder, '--strict', '--json')).stdout);
    expect(report).toMatchObject({ ok: true, diagnostics: [] });

    const command = await running([folder]);
    const url = command.url + (await command.settings()).playlist;
    const srcs = srcsIn(await (await fetch(url)).text());
    const statuses = await Promise.all(srcs.map(async (src) => (await fetch(new URL(src, url))).status));
    expect(statuses).toEqual(names.map(() => 200));

    expect((await placard('build', folder, '-o', output)).stderr).not.toContain('warning');
    const content = filesIn(join(output, 'content'));
    expect(Object.keys(content).sort()).toEqual([...names, 'index.smil'].sort());
    expect(srcsIn(content['index.smil'])).toEqual(srcs);
    expect(Object.keys(filesIn(folder))).toHaveLength(names.length);
  });

  test.runIf(process.platform === 'linux')(
    'plays a file whose name is not UTF-8, in check, play and build',
    async () => {
      const [folder, output] = [folderWith(), folderWith()];
      // Both would read as the same name if their bytes were replaced. The second also has a real "é".
      const names = ['caf\xe8.png', 'caf\xe9.png', '\xc3\xa9\xe9.png'];
      for (const name of names) writeFileSync(Buffer.from(join(folder, name), 'latin1'), PICTURE);
      const [report] = JSON.parse((await placard('check', folder, '--strict', '--json')).stdout);
      expect(report).toMatchObject({ ok: true, diagnostics: [] });

      const command = await running([folder]);
      const url = command.url + (await command.settings()).playlist;
      const srcs = srcsIn(await (await fetch(url)).text());
      expect(srcs).toEqual(['caf%E8.png', 'caf%E9.png', 'é%E9.png']);
      for (const src of srcs) {
        const answer = await fetch(new URL(src, url), { headers: { range: 'bytes=1-3' } });
        expect([answer.status, answer.headers.get('content-type'), await answer.text()]).toEqual([
          206,
          'image/png',
          'PNG',
        ]);
      }

      expect((await placard('build', folder, '-o', output)).stderr).not.toContain('warning');
      expect(readdirSync(join(output, 'content'), 'latin1').sort()).toEqual([...names, 'index.smil'].sort());
    },
  );

  test('is followed from empty, through changes and an absence, to a playlist of its own', async () => {
    const folder = join(folderWith(pictures('secret.png')), 'shown');
    mkdirSync(folder);
    const command = await running([folder]);
    await expect.poll(command.log).toContain('Open that address');
    expect(command.log().match(/warning: .*/g)).toEqual([expect.stringContaining('has no pictures or videos')]);
    const url = command.url + (await command.settings()).playlist;
    const listed = async () => srcsIn(await (await fetch(url)).text());
    const statusOf = async (src, headers) => (await fetch(new URL(src, url), { headers })).status;
    const expectListed = (...names) => expect.poll(listed, { timeout: 20_000 }).toEqual(names);

    for (const name of ['b.png', 'a.png', 'notes.txt']) writeFileSync(join(folder, name), PICTURE);
    symlinkSync('../secret.png', join(folder, 'link.png'));
    await expectListed('a.png', 'b.png', 'link.png');
    expect(await Promise.all(['a.png', 'notes.txt', 'link.png'].map((src) => statusOf(src)))).toEqual([200, 404, 404]);
    const unchanged = { 'if-none-match': (await fetch(url)).headers.get('etag') };
    expect(await statusOf(url, unchanged)).toBe(304);

    for (const name of ['a.png', 'link.png']) rmSync(join(folder, name));
    await expectListed('b.png');
    expect(await statusOf(url, unchanged)).toBe(200);
    renameSync(folder, `${folder}-away`);
    expect(await listed()).toEqual(['b.png']);
    renameSync(`${folder}-away`, folder);

    writeFileSync(join(folder, 'index.smil'), smil('<img src="mine.png" dur="1s"/>'));
    expect([await listed(), await statusOf('b.png')]).toEqual([['mine.png'], 404]);
    rmSync(join(folder, 'index.smil'));
    expect([await listed(), await statusOf('b.png')]).toEqual([['b.png'], 200]);
  });
});

describe('placard init', () => {
  test("writes a folder's playlist, which the folder then stands for, and never overwrites it", async () => {
    const folder = folderWith(pictures('10.png', '9.png'));
    const file = join(folder, 'index.smil');
    expect(await placard('init', folder, '--dur', '12s')).toMatchObject({ status: 0, stdout: `${file}\n` });
    expect((await playedIn(folder, '--for', '24s')).spans).toMatchObject([
      { src: '9.png', end: 12_000 },
      { src: '10.png', end: 24_000 },
    ]);

    const written = readFileSync(file, 'utf8');
    const again = await placard('init', folder, '--template', 'zones');
    expect([again.status, again.stderr]).toEqual([2, expect.stringContaining('exists already')]);
    expect(readFileSync(file, 'utf8')).toBe(written);
  });

  test.each([
    [[], '12:00', ['data:,Welcome']],
    [['--template', 'zones'], '12:00', ['data:,Welcome', 'data:,Open 9 to 5', 'data:,Ask us about gift cards']],
    [['--template', 'schedule'], '12:00', ['data:,Lunch is served']],
    [['--template', 'schedule'], '03:00', ['data:,Back at 7']],
    [['--template', 'kiosk'], '12:00', ['data:,Opening hours', 'data:,Find your way', 'data:,Touch to begin']],
  ])('%j in a new folder is faultless, and plays at %s', async (flags, time, srcs) => {
    const folder = join(folderWith(), 'new', 'screen');
    await placard('init', folder, ...flags);
    const start = ['--start', `2027-06-01T${time}`];
    // Repeating times are a signage extension.
    const strict = flags.includes('schedule') ? [] : ['--strict'];
    const [report] = JSON.parse((await placard('check', folder, ...strict, '--json', ...start)).stdout);
    expect(report).toMatchObject({ ok: true, diagnostics: [] });
    expect((await playedIn(folder, '--for', '1s', ...start)).spans.map(({ src }) => src).sort()).toEqual(srcs.sort());
  });

  test.each([
    ['a.smil', [], 'Give a folder'],
    ['file', [], 'is not a folder'],
    ['.', ['--template', 'other'], 'loop, zones'],
    ['.', ['--dur', '3s'], 'no pictures'],
  ])('%s %j is a wrong call', async (name, flags, reason) => {
    const folder = folderWith({ file: 'mine' });
    const { status, stderr } = await placard('init', join(folder, name), ...flags);
    expect([status, stderr, Object.keys(filesIn(folder))]).toEqual([2, expect.stringContaining(reason), ['file']]);
  });
});
