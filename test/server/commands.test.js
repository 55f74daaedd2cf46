import { rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { png } from '../fixtures/media.js';
import { filesIn, folderWith, placard, play, smil } from '../fixtures/sites.js';

const IMAGE = png([1, 2, 3]);
const playlistOf = (...srcs) => smil(srcs.map((src) => `<img src="${src}" dur="5s"/>`).join(''));

async function playlistUrlOf(server) {
  const { playlist } = await (await fetch(new URL('settings.json', server.url))).json();
  return new URL(playlist, server.url);
}

describe('placard play', () => {
  async function playing(files, path = 'index.smil', ...options) {
    const folder = folderWith(files);
    const server = await play(join(folder, path), ...options);
    const playlistUrl = await playlistUrlOf(server);
    return { folder, server, get: (src, init) => fetch(new URL(src, playlistUrl), init) };
  }

  test('serves the page on loopback, with the settings that it was given', async () => {
    const server = await play('--tz', 'Asia/Tokyo', '--once', '--seed', '7', '--start', '2030-06-01T12:00');
    expect(new URL(server.url).hostname).toBe('127.0.0.1');
    expect(await (await fetch(server.url)).text()).toContain('<title>Placard</title>');
    expect(await (await fetch(new URL('settings.json', server.url))).json()).toEqual({
      playlist: expect.stringMatching(/index\.smil$/),
      tz: 'Asia/Tokyo',
      once: true,
      seed: 7,
      anchor: '2030-06-01T12:00',
      defaultTimeSource: 'time',
    });
  });

  test('tells any page the time', async () => {
    const [server, fromMs] = [await play(), Date.now()];
    const response = await fetch(`${server.url}time`, { headers: { Origin: 'http://screen.test' } });
    expect(Object.fromEntries(response.headers)).toMatchObject({
      'access-control-allow-origin': '*',
      'cache-control': 'no-store',
    });
    expect((await response.json()).epochMs).toSatisfy((epochMs) => epochMs >= fromMs && epochMs <= Date.now());
  });

  test.each([
    ['../../images/x.png', 'images/x.png'],
    ['../b/again.png', 'a/b/again.png'],
    ['é ü+&amp;.png?v=2', 'a/b/é ü+&.png'],
    ['/media/x.png', 'a/media/x.png'],
    ['/x.png', 'a/b/x.png'],
    ['100%.png', 'a/b/100%.png'],
    ['a%23b.png', 'a/b/a#b.png'],
    ['.hidden//x.png', 'a/b/.hidden/x.png'],
  ])('serves %s', async (src, path) => {
    const { get } = await playing({ 'a/b/my #1.smil': playlistOf(src), [path]: IMAGE }, 'a/b/my #1.smil');
    expect(Buffer.from(await (await get(src.replace('&amp;', '&'))).arrayBuffer())).toEqual(IMAGE);
  });

  test('serves only what the playlist names', async () => {
    const { get } = await playing(
      {
        'a/index.smil': playlistOf('../x.png', 'folder', '..%2Fsecret'),
        'x.png': IMAGE,
        secret: '',
        'a/secret': '',
        'a/folder/secret': '',
      },
      'a/index.smil',
    );
    for (const src of [
      'secret',
      '../secret',
      '..%2Fsecret',
      'folder',
      'folder/secret',
      '/secret',
      '/..%2Fcli/main.js',
    ]) {
      expect([src, (await get(src)).status]).toEqual([src, 404]);
    }
    expect((await get('../x.png', { method: 'PUT' })).status).toBe(405);
  });

  test('serves every branch of a switch, since each screen picks its own', async () => {
    const branches = '<switch><img src="de.png" systemLanguage="de"/><img src="en.png"/></switch>';
    const { get } = await playing({ 'index.smil': smil(branches), 'de.png': IMAGE, 'en.png': IMAGE });
    expect([(await get('de.png')).status, (await get('en.png')).status]).toEqual([200, 200]);
  });

  test('follows nested playlists and HLS manifests, and edits to them', async () => {
    const { folder, get } = await playing({
      'index.smil': smil('<ref src="sub/nested.smil"/>'),
      'sub/nested.smil': smil('<ref src="../index.smil"/><img src="a.png"/><video src="v/all.m3u8"/>'),
      'sub/v/all.m3u8': '#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=1\nlow.m3u8',
      'sub/v/low.m3u8': '#EXTM3U\n#EXT-X-MAP:URI="init.mp4"\n#EXTINF:2,\n1.m4s',
      ...Object.fromEntries(['a.png', 'v/init.mp4', 'v/1.m4s', 'v/2.m4s'].map((name) => [`sub/${name}`, name])),
    });
    const statuses = () =>
      Promise.all(['a.png', 'v/init.mp4', 'v/1.m4s', 'v/2.m4s'].map(async (src) => (await get(`sub/${src}`)).status));
    expect(await statuses()).toEqual([200, 200, 200, 404]);
    writeFileSync(join(folder, 'sub/v/low.m3u8'), '#EXTM3U\n#EXT-X-TARGETDURATION:2\n#EXTINF:2,\n2.m4s');
    expect(await statuses()).toEqual([200, 404, 404, 200]);
  });

  test('gives out only content from outside its folder', async () => {
    const others = '<text src="../news.txt"/><text src="../secret"/><text src="/secret"/><prefetch src="../a.pem"/>';
    const { get } = await playing(
      {
        'a/index.smil': smil(`<img src="../secret.txt"/>${others}`),
        ...Object.fromEntries(['news.txt', 'secret.txt', 'secret', 'a.pem'].map((name) => [name, name])),
      },
      'a/index.smil',
    );
    expect((await get('../news.txt')).status).toBe(200);
    for (const src of ['../secret.txt', '../secret', '/secret', '../a.pem']) {
      expect([src, (await get(src)).status]).toEqual([src, 404]);
    }
  });

  test('follows no symbolic link out of its folder, even a new one, unless --root allows it', async () => {
    const srcs = ['out.png', 'media/x.png', '../a/out.png', 'in.png'];
    const files = { 'a/index.smil': playlistOf(...srcs), 'a/out.png': IMAGE, 'a/x.png': IMAGE, 'x.png': IMAGE };
    const { folder, get } = await playing(files, 'a/index.smil');
    expect((await get('out.png')).status).toBe(200);
    rmSync(join(folder, 'a/out.png'));
    symlinkSync('../x.png', join(folder, 'a/out.png'));
    symlinkSync('..', join(folder, 'a/media'));
    symlinkSync('x.png', join(folder, 'a/in.png'));
    expect(await Promise.all(srcs.map(async (src) => (await get(src)).status))).toEqual([404, 404, 404, 200]);

    const build = async (...options) => {
      const output = folderWith();
      const { stderr } = await placard('build', join(folder, 'a/index.smil'), '-o', output, ...options);
      return [Object.keys(filesIn(join(output, 'content'))).length, /"out.png".*symbolic link.*--root/.test(stderr)];
    };
    expect(await build()).toEqual([2, true]);
    expect(await build('--root', folder)).toEqual([4, false]);
  });

  test('answers ranges', async () => {
    const { get } = await playing({ 'index.smil': playlistOf('x.png'), 'x.png': IMAGE });
    const response = await get('x.png', { headers: { Range: 'bytes=1-3' } });
    expect([response.status, await response.text()]).toEqual([206, 'PNG']);
  });

  test('follows edits, and outlasts a broken one', async () => {
    const { folder, get } = await playing({ 'index.smil': playlistOf('a.png'), 'a.png': IMAGE, 'new.png': IMAGE });
    writeFileSync(join(folder, 'index.smil'), playlistOf('new.png'));
    expect([(await get('a.png')).status, (await get('new.png')).status]).toEqual([404, 200]);

    writeFileSync(join(folder, 'index.smil'), '<smil');
    expect([await (await get('')).text(), (await get('new.png')).status]).toEqual(['<smil', 200]);
  });

  test('gives each playlist a URL of its own, the same each time', async () => {
    const folder = folderWith({ 'a/index.smil': playlistOf('x.png'), 'b/index.smil': playlistOf('x.png') });
    const pathOf = async (name) => (await playlistUrlOf(await play(join(folder, name, 'index.smil')))).pathname;
    const [a, again, b] = await Promise.all(['a', 'a', 'b'].map(pathOf));
    expect(again).toBe(a);
    expect(b).not.toBe(a);
  });

  test('refuses a taken port, a bad port and an unreadable playlist, in plain words', async () => {
    const { port } = await play();
    expect(await placard('play', '--port', port)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(`Port ${port} is taken`),
    });
    expect(await placard('play', '--port', '70000')).toMatchObject({ status: 2 });

    const broken = await placard(
      'play',
      join(folderWith({ 'a.smil': '<smil>\n<body></smil>' }), 'a.smil'),
      '--port',
      '0',
    );
    expect(broken).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining('a.smil:2:') });
    expect(broken.stderr).not.toMatch(/^\s+at /m);
  });
});

describe('placard build', () => {
  test('copies the playlist and what it names, and tells what it could not', async () => {
    const folder = folderWith({
      'a/b/index.smil': playlistOf(
        '../../images/x.png?v=1',
        'gone.png',
        '/absolute.png',
        'file:///local.png',
        'http://[malformed',
        'http://127.0.0.1:1/remote.png',
      ),
      'images/x.png': IMAGE,
      'images/unnamed.png': IMAGE,
      'a/absolute.png': IMAGE,
    });
    const output = folderWith({ 'mine.txt': 'kept' });
    const { status, stderr } = await placard('build', join(folder, 'a/b/index.smil'), '-o', output, '--tz', 'UTC');

    expect(status).toBe(0);
    expect(stderr).toMatch(/gone\.png is missing/);
    expect(stderr).toMatch(/cannot reach "file:/);
    expect(stderr).toMatch(/"\/absolute\.png" work only/);
    const files = filesIn(output);
    expect(Object.keys(files)).toEqual(
      expect.arrayContaining(['index.html', 'service-worker.js', 'mine.txt', 'absolute.png']),
    );
    expect(Object.keys(filesIn(join(output, 'content'))).sort()).toEqual(['a/b/index.smil', 'images/x.png']);
    expect(JSON.parse(files['settings.json'])).toEqual({ playlist: 'content/a/b/index.smil', tz: 'UTC' });
  });

  test('without a playlist writes the player alone', async () => {
    const output = folderWith();
    expect(await placard('build', '-o', output)).toMatchObject({ status: 0 });
    expect(JSON.parse(filesIn(output)['settings.json'])).toEqual({});
  });

  test('says so when it cannot write', async () => {
    const result = await placard('build', '-o', join(folderWith({ file: '' }), 'file'));
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining('Cannot write') });
  });
});
