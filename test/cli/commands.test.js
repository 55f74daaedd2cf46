// `check`, `timeline` and `scene`, as built.

import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { fixture, png } from '../fixtures/media.js';
import { folderWith, placard, webServer } from '../fixtures/sites.js';
import { bare, img, video, w3c } from '../support/engine.js';

const NOON = ['--start', '2026-06-01T12:00', '--tz', 'Europe/Berlin'];
const SLIDES = bare(img('a', 'dur="2s"') + img('b', 'dur="3s"'));

/** Runs a command on a playlist among other files. `@name` in an argument is the path of that file. */
function run(command, playlist, args = [], files = {}) {
  const folder = folderWith({ 'a.png': png([1, 2, 3]), 'b.png': png([3, 2, 1]), 'list.smil': playlist, ...files });
  return placard(command, join(folder, 'list.smil'), ...args.map((arg) => arg.replace(/^@/, `${folder}/`)));
}

const json = async (...args) => JSON.parse((await run(args[0], args[1], [...args[2], '--json'], args[3])).stdout);

describe('check', () => {
  test("finds a link to an id that the other playlist lacks in every branch, and that one's links back", async () => {
    const link = (href, id) => `\n<a href="${href}">${img(id, 'dur="1s"')}</a>`;
    const more = bare(`<par id="german" systemLanguage="de"/>${link('list.smil#gone', 'b')}`);
    const playlist = bare(link('more.smil#german', 'a') + link('more.smil#germna', 'b'));
    const [{ diagnostics }] = await json('check', playlist, [], { 'more.smil': more });
    expect(diagnostics).toMatchObject([
      { code: 'unknown-id', line: 2, message: expect.stringMatching(/^In "more.smil.*line 2.*"gone"/) },
      { code: 'unknown-id', line: 3, column: 4, message: expect.stringContaining('Did you mean "german"?') },
    ]);
  });

  test('reports each file, with places, and fails if one cannot be played', async () => {
    const playlist = bare(
      `\n${img('a', 'region="x" dur="1s"')}\n${img('gone', 'dur="1s"')}\n${img('junk', 'dur="1s"')}`,
    );
    const result = await run('check', playlist, ['@cut.smil', '@absent.smil', '--json'], {
      'junk.png': 'x',
      'cut.smil': '<smil>\n<bo',
    });
    expect(result.status).toBe(1);
    expect(JSON.parse(result.stdout)).toMatchObject([
      {
        ok: true,
        dialect: 'signage',
        diagnostics: [
          { severity: 'warning', code: 'unknown-region', line: 2, column: 25 },
          { severity: 'warning', code: 'missing-media', line: 3, column: 1 },
          { severity: 'warning', code: 'unreadable-media', line: 4, column: 1 },
        ],
      },
      { ok: false, dialect: null, diagnostics: [{ severity: 'error', code: 'bad-xml', line: 2 }] },
      { ok: false, diagnostics: [{ severity: 'error', code: 'unreadable' }] },
    ]);
  });

  test('says which dialect it chose and why', async () => {
    const { status, stdout } = await run('check', SLIDES);
    expect([status, stdout]).toEqual([
      0,
      expect.stringContaining('ok. Read as signage, because its <smil> has no namespace.'),
    ]);
  });

  test('--strict fails on mended markup, but not on missing media', async () => {
    expect((await run('check', bare(img('a', 'dur="1,5s"')), ['--strict'])).status).toBe(1);
    expect((await run('check', bare(img('gone', 'dur="1s"')), ['--strict'])).status).toBe(0);
  });

  test('--strict holds the markup to the profile, and reports each fault once', async () => {
    const playlist = bare(`<seq speed="2">${img('a', 'dur="soon"')}</seq>`);
    const [{ ok, diagnostics }] = await json('check', playlist, ['--strict']);
    expect([ok, ...diagnostics.map(({ code }) => code)]).toEqual([false, 'not-in-profile', 'bad-value']);
  });

  test('looks at the coming week, and at what never plays', async () => {
    const lines = [
      img('a', 'begin="wallclock(R/2026-01-01T09:00/P1D)" dur="8h"'),
      img('b', 'begin="wallclock(2026-01-01)" end="wallclock(2026-02-01)"'),
      '<img src="a.png" dur="1s" begin="indefinite"/>',
      '<img src="a.png" dur="1s" begin="gone.end"/>',
    ];
    const [report] = await json('check', bare(`<par>\n${lines.join('\n')}</par>`), NOON);
    expect(report).toMatchObject({
      ok: true,
      watched: 604_800_000,
      diagnostics: [
        { code: 'empty-screen', message: 'Nothing is on screen from 17:00 to 09:00 every day.' },
        { code: 'expired', line: 3 },
        { code: 'never-plays', line: 4 },
        { code: 'unknown-id', line: 5 },
      ],
    });
  });

  test("a dropped item's mistake does not hide that its neighbour has expired", async () => {
    const lines = [
      img('a', 'dur="5s"'),
      img('a2', 'dur="5s" begin="wallclock(2026-01-01)" end="wallclock(2026-02-01)"'),
      img('a3', 'dur="5s" begin="wallclock(03/04/2027)"'),
    ];
    const [{ diagnostics }] = await json('check', bare(lines.join('\n')), NOON);
    expect(diagnostics).toContainEqual(expect.objectContaining({ code: 'expired', line: 2 }));
  });

  test('says what is wrong with each file, and what may have been meant', async () => {
    const expected = {
      'hevc.mp4': /HEVC \(H.265\) video, which many browsers cannot/,
      'mpeg4.mp4': /MPEG-4 Part 2 video, which browsers do not/,
      'ac3.mp4': /Dolby AC-3 audio.*AAC or Opus/,
      'alac.m4a': /Apple Lossless/,
      'old.avi': /is AVI.*Convert it to MP4/,
      'Short.MP4': /does not exist. Did you mean "short.mp4"\?/,
      'short.mov': /Did you mean "short.mp4"\?/,
      'clisp/2.mp4': /Did you mean "clips"\?/,
      'clips/3.mp4': /does not exist.$/,
      'take #1.mp4': /write it as "take%20%231.mp4"/,
      'caf\u00e9.mp4': /accents composed another way/,
    };
    const codecs = Object.keys(expected)
      .slice(0, 4)
      .map((name) => [name, fixture(`codecs/${name}`)]);
    const sound = ['short.mp4', 'clips/2.mp4', 'take #1.mp4', 'cafe\u0301.mp4'].map((name) => [
      name,
      fixture('short.mp4'),
    ]);
    const files = { ...Object.fromEntries([...codecs, ...sound]), 'old.avi': 'RIFF\0\0\0\0AVI LIST' };
    const playlist = bare([...Object.keys(expected), 'short.mp4'].map((src) => `<video src="${src}"/>`).join(''));
    const [{ diagnostics }] = await json('check', playlist, [], files);
    expect(diagnostics.map(({ message }) => message)).toEqual(
      Object.values(expected).map((each) => expect.stringMatching(each)),
    );
  });

  test('--online reads remote media, and asks whether pages are there', async () => {
    const locked = (response) => response.writeHead(401).end();
    const { url } = await webServer({ 'hevc.mp4': fixture('codecs/hevc.mp4'), 'a.png': png([1, 2, 3]), locked });
    const pages = ['gone', 'locked'].map((name) => `<ref src="${url}${name}" type="text/html"/>`).join('');
    const playlist = bare(`<video src="${url}hevc.mp4"/><img src="${url}a.png"/>${pages}`);
    expect((await run('check', playlist)).stdout).toContain('Add --online to check 2 remote files.');
    const [{ diagnostics }] = await json('check', playlist, ['--online']);
    expect(diagnostics.map(({ code }) => code)).toEqual(['unsupported-codec', 'missing-media']);
  });

  test('finds a file that is named from the top of the site, as `play` does', async () => {
    const [{ diagnostics }] = await json('check', bare('<img src="/a.png"/><img src="/gone.png"/>'), []);
    expect(diagnostics).toMatchObject([{ code: 'missing-media', message: expect.stringContaining('/gone.png') }]);
  });

  test('asks the network only with --online', async () => {
    const requests = [];
    const server = createServer((request, response) => {
      requests.push(request.url);
      response.writeHead(404).end();
    }).listen(0, '127.0.0.1');
    onTestFinished(() => server.close());
    await once(server, 'listening');
    const playlist = bare(`<video src="http://127.0.0.1:${server.address().port}/v.mp4"/>`);

    await Promise.all([run('check', playlist), run('timeline', playlist), run('scene', playlist, ['--at', '0'])]);
    expect(requests).toEqual([]);
    const [{ diagnostics }] = await json('check', playlist, ['--online']);
    expect(diagnostics).toMatchObject([{ code: 'missing-media', message: expect.stringContaining('404') }]);
  });
});

describe('check of a week that cannot be played through', () => {
  const FLICKER = w3c(`<par>${img('a', 'begin="0;b.end" dur="1ms"')}${img('b', 'begin="a.end" dur="1ms"')}</par>`);

  test('warns, and is not ok', async () => {
    const { status, stdout } = await run('check', FLICKER, [...NOON, '--json']);
    const [{ ok, watched, diagnostics }] = JSON.parse(stdout);
    expect([status, ok, watched < 3_600_000]).toEqual([0, false, true]);
    expect(diagnostics).toContainEqual(expect.objectContaining({ severity: 'warning', code: 'partly-checked' }));
  });

  test('fails under --strict', async () => {
    const { status, stdout } = await run('check', FLICKER, [...NOON, '--strict']);
    expect([status, stdout]).toEqual([1, expect.stringMatching(/: only partly checked, 1 error/)]);
  });
});

describe('timeline', () => {
  test('cuts spans to the window, which may start at a date', async () => {
    expect(await json('timeline', SLIDES, [...NOON, '--from', '2027-06-01T12:00:01', '--for', '3s'])).toEqual({
      dialect: 'signage',
      start: '2026-06-01T12:00:00+02:00',
      spans: [
        { id: 'a', src: 'a.png', region: null, state: 'playing', begin: 31_536_001_000, end: 31_536_002_000 },
        { id: 'b', src: 'b.png', region: null, state: 'playing', begin: 31_536_002_000, end: 31_536_004_000 },
      ],
      airTime: [
        {
          id: 'b',
          src: 'b.png',
          region: null,
          duration: 2000,
          plays: 1,
          days: [{ date: '2027-06-01', duration: 2000, plays: 1 }],
        },
        {
          id: 'a',
          src: 'a.png',
          region: null,
          duration: 1000,
          plays: 1,
          days: [{ date: '2027-06-01', duration: 1000, plays: 1 }],
        },
      ],
    });
  });

  test('lists ten minutes by default, and as text in local time', async () => {
    expect((await json('timeline', SLIDES, [])).spans.at(-1).end).toBe(600_000);
    expect((await run('timeline', SLIDES, [...NOON, '--once'])).stdout).toMatch(
      /^Mon 2026-06-01\n.*\n.*\n +12:00:02 +3s +b +b\.png$/m,
    );
  });

  test('reads the length of local media, and says when it assumes one', async () => {
    const playlist = bare(`<video src="minute.webm"/>${video('gone')}`);
    const { stdout, stderr } = await run('timeline', playlist, ['--once', '--json'], {
      'minute.webm': fixture('minute.webm'),
    });
    expect(JSON.parse(stdout).spans.map(({ end }) => end)).toEqual([60_000, 70_000]);
    expect(stderr).toMatch(/Assuming that "gone.mp4" lasts 10 s/);
  });

  test('reads markers from a chapter file', async () => {
    const chapters = 'WEBVTT\n\nsong\n00:00:04.000 --> 00:00:09.000\nThe song\n';
    const followers = img('a', 'begin="v.marker(song)" dur="1s"') + img('b', 'begin="v.marker(encore)" dur="1s"');
    const playlist = bare(`<par>${video('v', '', '<param name="markers" value="v.vtt"/>')}${followers}</par>`);
    const { stdout, stderr } = await run('timeline', playlist, ['--once', '--json'], { 'v.vtt': chapters });
    expect(JSON.parse(stdout).spans).toMatchObject([{ id: 'v' }, { id: 'a', begin: 4000 }]);
    expect(stderr).toMatch(/has no chapter "encore"/);
  });

  test('that is too long to print says so, and names --for', async () => {
    const { status, stdout, stderr } = await run('timeline', bare(img('a', 'dur="1ms"')), ['--for', '7d']);
    expect([status, stdout, stderr]).toEqual([2, '', expect.stringMatching(/too long to print.*--for/)]);
  });
});

test('scene answers for each --at, in the order given', async () => {
  const head = '<layout><region id="r" left="10" width="400" height="200" fit="slice"/></layout>';
  const inputs = JSON.stringify({ media: { 'v.mp4': { duration: 5000, width: 100, height: 100 } } });
  const playlist = bare(video('v', 'region="r"'), head);
  const scenes = await json('scene', playlist, ['--at', '7d', '--at', '1s', '--once', '--inputs', '@in.json'], {
    'in.json': inputs,
  });
  const [box, clip] = [400, 200].map((height) => ({ x: 10, y: 0, width: 400, height }));
  expect(scenes).toEqual([
    { at: 604_800_000, width: 1920, height: 1080, items: [] },
    {
      at: 1000,
      width: 1920,
      height: 1080,
      items: [{ id: 'v', src: 'v.mp4', region: 'r', mediaTime: 1000, opacity: 1, box, clip }],
    },
  ]);
});

test('every command has examples, which use only options that it has', async () => {
  const { stdout } = await placard('--help');
  const names = stdout
    .split('Commands:')[1]
    .split('Examples:')[0]
    .match(/(?<=^ {2})(?!help)\w+/gm);
  expect(names).toContain('check');
  for (const name of names) {
    const [options, examples = ''] = (await placard(name, '--help')).stdout.split('Examples:');
    expect(examples).toContain(`placard ${name}`);
    for (const flag of examples.match(/(?<= )--?[a-z][\w-]*/g) ?? [])
      expect(options).toMatch(new RegExp(` ${flag}\\b`));
  }
});

test('the docs explain every diagnostic code', () => {
  const text = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
  const codes = text('src/smil/diagnostics.ts').match(/(?<=^ {2}\| ')[a-z-]+/gm);
  expect(codes).toContain('bad-xml');
  expect(codes.filter((code) => !text('docs/checking.md').includes(`\`${code}\``))).toEqual([]);
});

describe('mistakes get a cause and no stack', () => {
  test.each([
    ['timeline', ['--for', 'ages'], /Write a duration/],
    ['timeline', ['--tz', 'Mars/Olympus'], /not a time zone/],
    ['timeline', ['--start', '2026-02-30T09:00'], /not a date and time/],
    ['timeline', [...NOON, '--from', '2020-01-01T00:00'], /before the start/],
    ['timeline', ['--dialect', 'mine'], /w3c, signage, signageos/],
    ['timeline', ['--inputs', '@bad.json'], /"at" of event 1/],
    ['timeline', ['--inputs', '@absent.json'], /does not exist/],
    ['scene', [], /--at/],
    ['dance', [], /unknown command/],
  ])('%s %j', async (command, args, message) => {
    const { status, stdout, stderr } = await run(command, SLIDES, args, { 'bad.json': '{"events":[{"key":"k"}]}' });
    expect([status, stdout, stderr]).toEqual([2, '', expect.stringMatching(message)]);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  test('a playlist that cannot be read exits with 1', async () => {
    const { status, stdout, stderr } = await run('timeline', '<smil>\n<body>\n</smil>');
    expect([status, stdout, stderr]).toEqual([
      1,
      '',
      expect.stringMatching(/list\.smil:2:1: error: <body> from line 2/),
    ]);
  });
});
