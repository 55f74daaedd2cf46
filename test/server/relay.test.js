import { createServer, request } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { connect } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { png } from '../fixtures/media.js';
import { folderWith, placard, smil, webServer } from '../fixtures/sites.js';
import { privateAuthority } from './support/certificates.js';
import { listening, rawRequest, running } from './support/running.js';

const playlistOf = (...srcs) => smil(srcs.map((src) => `<ref src="${src}" dur="5s"/>`).join(''));
const redirect = (location) => (response) => response.writeHead(302, { location }).end();
const errorOf = (response) => [response.status, decodeURIComponent(response.headers.get('X-Placard-Error'))];

async function relaying(files) {
  const origin = await webServer(files, { cors: false });
  const command = await running([`${origin.url}index.smil`]);
  const get = (path, init) => command.relay(new URL(path, origin.url).href, init);
  const statusesOf = async (...paths) => {
    const statuses = [];
    for (const path of paths) statuses.push((await get(path)).status);
    return statuses;
  };
  return { origin, command, get, statusesOf };
}

describe('what is served', () => {
  test('is what the playlist names, on any server, and nothing else is even asked for', async () => {
    const other = await webServer({ 'b.png': 'b', 'secret.png': '' });
    const { origin, command, statusesOf } = await relaying({
      'index.smil': playlistOf('a.png?v=1', `${other.url}b.png`),
      'a.png': 'a',
      'secret.png': '',
    });
    expect(await command.settings()).toEqual({
      playlist: `${origin.url}index.smil`,
      relay: 'relay',
      defaultTimeSource: 'time',
    });
    expect(await statusesOf('index.smil', 'a.png?v=1', `${other.url}b.png`)).toEqual([200, 200, 200]);
    expect(await statusesOf('secret.png', 'a.png', `${other.url}secret.png`)).toEqual([403, 403, 403]);
    expect([origin.requests, other.requests]).toEqual([['GET index.smil', 'GET a.png'], ['GET b.png']]);
    expect((await rawRequest(command.url, { path: `${other.url}b.png` })).status).toBe(400);
  });

  test('is found through nested playlists and manifests that never passed, as after a restart', async () => {
    const { statusesOf } = await relaying({
      'index.smil': playlistOf('a/nested.smil', 'gone.smil'),
      'a/nested.smil': playlistOf('../index.smil', 'live.m3u8'),
      'a/live.m3u8': redirect('/edge/master.m3u8'),
      'edge/master.m3u8': '#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=1\nlow/list\n',
      'edge/low/list': '#EXTM3U\r\n#EXT-X-KEY:METHOD=AES-128,URI="/key"\r\n#EXTINF:2,\r\n1.ts\r\n',
      'edge/low/1.ts': '1',
      'edge/low/2.ts': '2',
      key: 'k',
    });
    const paths = ['edge/low/1.ts', 'key', 'edge/master.m3u8', 'edge/low/list?_HLS_msn=3&_HLS_part=1', 'edge/low/2.ts'];
    expect(await statusesOf(...paths)).toEqual([200, 200, 200, 200, 403]);
  });

  test('is learnt from listings that are recognised only by their bytes', async () => {
    const { statusesOf } = await relaying({
      'index.smil': playlistOf('get?id=1'),
      get: playlistOf('watch'),
      watch: '#EXTM3U\n#EXT-X-TARGETDURATION:2\n#EXTINF:2,\n1.ts',
      '1.ts': '1',
    });
    expect(await statusesOf('get?id=1', 'watch', '1.ts')).toEqual([200, 200, 200]);
  });

  test('includes the addresses that signageOS checks, and the versions that they point to', async () => {
    const { origin, get, statusesOf } = await relaying({
      'index.smil': smil('<img src="a.png" dur="5s" updateCheckUrl="check"/>'),
      check: (response) => response.writeHead(204, { location: 'v2.png' }).end(),
      'v2.png': '2',
    });
    expect((await get('check', { method: 'HEAD' })).headers.get('location')).toBe(`${origin.url}v2.png`);
    expect(await statusesOf('v2.png')).toEqual([200]);
  });

  test('follows each copy of the playlist, and outlasts a broken one', async () => {
    const { origin, statusesOf } = await relaying({ 'index.smil': playlistOf('a.png'), 'a.png': 'a', 'b.png': 'b' });
    expect(await statusesOf('index.smil', 'a.png', 'b.png')).toEqual([200, 200, 403]);
    origin.files['index.smil'] = playlistOf('b.png');
    expect(await statusesOf('index.smil', 'a.png', 'b.png')).toEqual([200, 403, 200]);
    origin.files['index.smil'] = '<html>Log in</html>';
    expect(await statusesOf('index.smil', 'a.png', 'b.png')).toEqual([200, 403, 200]);
  });

  test('is never a local file', async () => {
    const file = pathToFileURL(join(folderWith({ 'a.png': 'local' }), 'a.png'));
    const { get } = await relaying({ 'index.smil': playlistOf(file, 'away.png'), 'away.png': redirect(file.href) });
    expect(errorOf(await get(file))).toEqual([403, 'it is not an HTTP or HTTPS address']);
    expect(errorOf(await get('away.png'))).toEqual([502, 'it leads to an address that is not HTTP or HTTPS']);
  });

  test('cannot run as the player, or be had by another site', async () => {
    const { get } = await relaying({
      'index.smil': playlistOf('a.svg'),
      'a.svg': (response) => response.writeHead(200, { 'Set-Cookie': 'a=1', 'Clear-Site-Data': '"*"' }).end('<svg/>'),
    });
    const headers = Object.fromEntries((await get('a.svg')).headers);
    expect(headers['content-security-policy']).toMatch(/^sandbox;/);
    expect([headers['set-cookie'], headers['clear-site-data']]).toEqual([undefined, undefined]);
    expect((await get('a.svg', { headers: { 'Sec-Fetch-Site': 'cross-site' } })).status).toBe(403);
  });
});

describe('an exchange', () => {
  test("keeps conditions, ranges, validators, the date and the agent, and drops the page's cookies", async () => {
    const asked = { 'if-none-match': '"1"', 'if-range': '"2"', range: 'bytes=1-2', 'x-signage-agent': 'GAPI/1.0' };
    const date = 'Sat, 01 Jun 2030 12:00:00 GMT';
    const told = { date, etag: '"2"', 'last-modified': date, 'content-range': 'bytes 1-2/9', 'content-length': '2' };
    let heard;
    const { get } = await relaying({
      'index.smil': playlistOf('a.mp4', 'same.png'),
      'same.png': (response) => response.writeHead(304).end(),
      'a.mp4'(response) {
        heard = response.req.headers;
        response.writeHead(206, told).end('bc');
      },
    });
    const response = await get('a.mp4', { headers: { ...asked, cookie: 'a=1' } });
    expect([response.status, await response.text(), heard.cookie]).toEqual([206, 'bc', undefined]);
    expect(heard).toMatchObject(asked);
    expect(Object.fromEntries(response.headers)).toMatchObject(told);
    expect(Object.fromEntries((await get('a.mp4', { method: 'HEAD' })).headers)).toMatchObject(told);
    expect((await get('same.png')).status).toBe(304);
  });

  test('streams, and ends when either side does', async () => {
    const open = [];
    const { get } = await relaying({
      'index.smil': playlistOf('a.mp4'),
      'a.mp4': (response) => open.push(response) && response.write('first'),
    });
    const [broken, left] = [(await get('a.mp4')).body.getReader(), (await get('a.mp4')).body.getReader()];
    expect(String(Buffer.from((await broken.read()).value))).toBe('first');
    open[0].destroy();
    await expect(broken.read()).rejects.toThrow();
    await left.cancel();
    await expect.poll(() => open[1].destroyed, { timeout: 20_000 }).toBe(true);
  });

  test('follows redirects, says where to, and gives up on a loop', async () => {
    const { origin, get, statusesOf } = await relaying({
      'index.smil': redirect('v2/list'),
      'v2/list': (response) =>
        response.setHeader('Content-Encoding', 'gzip').end(gzipSync(playlistOf('a.png', 'loop'))),
      'v2/a.png': 'a',
      'v2/loop': redirect('loop'),
    });
    const response = await get('index.smil');
    expect(response.headers.get('X-Placard-Url')).toBe(`${origin.url}v2/list`);
    expect(await response.text()).toBe(playlistOf('a.png', 'loop'));
    expect(await statusesOf('v2/a.png', 'v2/list')).toEqual([200, 200]);
    expect(errorOf(await get('v2/loop'))).toEqual([502, 'it redirects without end']);
  });

  test.each([
    ['UTF-8', Buffer.from('/été/日本.png?q=ü').toString('latin1'), '/%C3%A9t%C3%A9/%E6%97%A5%E6%9C%AC.png?q=%C3%BC'],
    ['Latin-1', '/été.png', '/%E9t%E9.png'],
    ['escapes', '/%C3%A9 t.png', '/%C3%A9%20t.png'],
  ])('gives a server back the bytes of a Location in %s', async (_, location, path) => {
    const server = createServer(({ url }, response) => {
      if (url === '/index.smil') response.end(playlistOf('moved', 'check'));
      else response.writeHead({ '/moved': 302, '/check': 204 }[url] ?? 200, { location }).end(Buffer.from(url));
    });
    const origin = `http://127.0.0.1:${await listening(server)}`;
    const command = await running([`${origin}/index.smil`]);
    expect(await (await command.relay(`${origin}/moved`)).text()).toBe(path);
    expect((await command.relay(`${origin}/check`)).headers.get('location')).toBe(origin + path);
  });

  test("returns the server's cookies, from redirects too, after a restart and in the other commands", async () => {
    const needing = (cookie, answer) => (response) =>
      response.req.headers.cookie === cookie ? answer(response) : response.writeHead(403).end();
    const { origin, statusesOf } = await relaying({
      'index.smil': (response) => redirect('list')(response.setHeader('Set-Cookie', 'visit=1')),
      list: needing('visit=1', (response) => response.setHeader('Set-Cookie', 'session=2').end(playlistOf('a.png'))),
      'a.png': needing('visit=1; session=2', (response) => response.end(png([0, 0, 0]))),
    });
    expect(await statusesOf('a.png')).toEqual([200]);
    const check = await placard('check', '--json', '--online', `${origin.url}index.smil`);
    expect(JSON.parse(check.stdout)[0].diagnostics).toEqual([]);
    expect(origin.log.at(-1)).toMatchObject({ path: 'a.png', status: 200 });
  });

  test('says why while the server is down, once, and goes on when it is back', async () => {
    const { origin, command, get } = await relaying({ 'index.smil': playlistOf('a.png'), 'a.png': 'a' });
    await origin.stop();
    for (const path of ['index.smil', 'a.png']) {
      expect(errorOf(await get(path))).toEqual([502, 'the server refuses the connection']);
    }
    await origin.restart();
    expect(await (await get('a.png')).text()).toBe('a');
    await command.stop();
    expect(command.log().match(/Could not download|is back/g)).toEqual(['Could not download', 'is back']);
  });
});

describe('credentials', () => {
  const BASIC = `Basic ${Buffer.from('shop:sécret@1').toString('base64')}`;
  const withCredentials = (url) => url.replace('//', '//shop:s%C3%A9cret%401@');
  const guarded = (answer) => (response) =>
    response.req.headers.authorization === BASIC ? answer(response) : response.writeHead(401).end();

  test('go to their own origin only, and are never shown', async () => {
    const other = await webServer({
      'b.png': (response) => response.end(response.req.headers.authorization ?? 'none'),
    });
    const origin = await webServer({
      'index.smil': guarded((response) => response.end(playlistOf('a.png', 'away.png', `${other.url}b.png`, ''))),
      'a.png': guarded((response) => response.end('a')),
      'away.png': guarded(redirect(`${other.url}b.png`)),
    });
    const command = await running([withCredentials(`${origin.url}index.smil`)]);
    const urls = [`${origin.url}a.png`, `${origin.url}away.png`, `${other.url}b.png`];
    const responses = await Promise.all(urls.map((url) => command.relay(url)));
    expect(await Promise.all(responses.map((response) => response.text()))).toEqual(['a', 'none', 'none']);

    const shown = [await command.settings(), ...responses.map(({ headers }) => [...headers])];
    await command.stop();
    expect(command.log()).toContain('missing-src');
    expect(JSON.stringify(shown) + command.log()).not.toMatch(/shop|cret/);
  });

  test('work in the other commands, which do not show them either', async () => {
    const origin = await webServer({
      'index.smil': guarded((response) => response.end(smil('<video src="a.mp4"/>'))),
      'a.mp4': guarded((response) => response.end('no video')),
    });
    const results = await Promise.all([
      placard('check', '--json', '--online', withCredentials(`${origin.url}index.smil`)),
      placard('timeline', withCredentials(`${origin.url}index.smil`)),
      placard('scene', '--at', '0', withCredentials(`${origin.url}gone.smil`)),
      placard('play', withCredentials('http://127.0.0.1:port/')),
    ]);
    expect(results.map(({ status }) => status)).toEqual([0, 0, 1, 2]);
    expect(results[0].stdout).toContain('unreadable-media');
    expect(JSON.stringify(results)).not.toMatch(/shop|cret/);
  });
});

describe('a company network', () => {
  async function proxyServer() {
    const asked = [];
    const server = createServer(({ url, headers }, response) => {
      asked.push(`GET ${url} ${headers['proxy-authorization']}`);
      request(url, (answer) => answer.pipe(response)).end();
    }).on('connect', ({ url }, socket) => {
      asked.push(`CONNECT ${url}`);
      socket.write('HTTP/1.1 200 OK\r\n\r\n');
      pipeline(socket, connect(url.split(':')[1], '127.0.0.1'), socket, () => {});
    });
    return { address: `127.0.0.1:${await listening(server)}`, asked };
  }

  test('HTTP_PROXY is used, but not for what NO_PROXY names', async () => {
    const [proxy, near] = [await proxyServer(), await webServer({ 'a.png': 'a' })];
    const far = await webServer({ 'index.smil': playlistOf(`${near.url}a.png`) });
    const env = { HTTP_PROXY: `a:b@${proxy.address}`, NO_PROXY: new URL(near.url).host };
    const command = await running([`${far.url}index.smil`], env);
    expect(await (await command.relay(`${near.url}a.png`)).text()).toBe('a');
    expect(proxy.asked).toEqual([`GET ${far.url}index.smil Basic YTpi`]);
  });

  test.each([
    ['example.com, 127.0.0.0/8', 0],
    ['10.0.0.0/8', 1],
  ])('with NO_PROXY=%s the proxy gets %i requests', async (NO_PROXY, count) => {
    const [proxy, origin] = [await proxyServer(), await webServer({ 'index.smil': playlistOf('a.png') })];
    const command = await running([`${origin.url}index.smil`], { HTTP_PROXY: proxy.address, NO_PROXY });
    expect([(await command.relay(`${origin.url}index.smil`)).status, proxy.asked.length]).toEqual([200, count]);
  });

  test('a private authority is trusted once it is named, directly and through HTTPS_PROXY', async () => {
    const [{ pem, tls }, proxy] = [privateAuthority(), await proxyServer()];
    const port = await listening(createTlsServer(tls, (_, response) => response.end(playlistOf('a.png'))));
    const url = `https://127.0.0.1:${port}/index.smil`;
    const ask = async (env) => (await running([url], env)).relay(url);
    const trust = { NODE_EXTRA_CA_CERTS: join(folderWith({ 'ca.pem': pem }), 'ca.pem') };

    expect(errorOf(await ask({}))).toEqual([502, expect.stringContaining('NODE_EXTRA_CA_CERTS')]);
    expect([(await ask(trust)).status, proxy.asked]).toEqual([200, []]);
    const proxied = await ask({ ...trust, HTTPS_PROXY: `http://${proxy.address}` });
    expect([proxied.status, proxy.asked]).toEqual([200, [`CONNECT 127.0.0.1:${port}`]]);
  });
});
