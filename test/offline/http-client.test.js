import { expect, onTestFinished, test, vi } from 'vitest';
import { HttpClient } from '../../src/offline/http-client.ts';
import { request, STALL_MS } from '../../src/offline/request.ts';
import { withoutCredentials } from '../../src/shared/credentials.ts';
import { answering } from '../fixtures/serve-file.js';
import { webServer } from '../fixtures/sites.js';
import { fakeClock } from '../support/fake-clock.js';

const clock = fakeClock();
const { signal } = new AbortController();
const get = (client, url, options) => request(url, { client, clock, signal, ...options }, async (reply) => reply.url);

test("credentials and the agent go to the playlist's origin only, redirects included", async () => {
  const other = await webServer({ a: 'a' });
  const home = await webServer({ a: 'a', away: answering(302, { Location: `${other.url}a` }) });
  const client = new HttpClient({ clock, playlistUrl: home.url.replace('//', '//j%C3%BCrgen:p%40ss%@'), agent: 'me' });
  for (const url of [`${home.url}a`, `${other.url}a`, `${home.url}away`]) await get(client, url);

  const authorization = `Basic ${Buffer.from('jürgen:p@ss%').toString('base64')}`;
  expect(home.log[0].headers).toMatchObject({ authorization, 'x-signage-agent': 'me' });
  expect(other.log.map(({ headers }) => headers.authorization)).toEqual([undefined, undefined]);
  expect(other.log[0].headers['x-signage-agent']).toBeUndefined();
});

test('credentials are taken out of a text, and nothing else is', () => {
  expect(withoutCredentials('http://a:b@c@127.0.0.1/x and //u@127.0.0.1')).toBe('http://127.0.0.1/x and //127.0.0.1');
  expect(withoutCredentials('http://127.0.0.1/logo@2x.png?to=a@b')).toBe('http://127.0.0.1/logo@2x.png?to=a@b');
});

test('through the relay, the final URL and the cause of a failure are those of the real server', async () => {
  const relay = await webServer({
    relay: (response, { url }) =>
      url.endsWith('down')
        ? answering(502, { 'X-Placard-Error': 'its%20certificate%20has%20expired' })(response)
        : answering(200, { 'X-Placard-Url': `${new URL(url, relay.url).searchParams.get('url')}&moved` })(response),
  });
  const client = new HttpClient({ clock, playlistUrl: 'http://127.0.0.1:1/', relayUrl: `${relay.url}relay` });
  expect(await get(client, 'http://127.0.0.1:1/a?b=c')).toBe('http://127.0.0.1:1/a?b=c&moved');
  await expect(get(client, 'http://127.0.0.1:1/down')).rejects.toMatchObject({
    message: 'its certificate has expired',
    isTransient: true,
  });
});

test('one lost request does not make a known screen anonymous', async () => {
  const home = await webServer({ list: 'a' });
  const client = new HttpClient({ clock, playlistUrl: `${home.url}list`, agent: 'me' });
  await get(client, `${home.url}list`);
  const fetching = vi.spyOn(globalThis, 'fetch').mockRejectedValueOnce(new TypeError('Failed to fetch'));
  onTestFinished(() => fetching.mockRestore());
  await expect(get(client, `${home.url}list`)).rejects.toThrow('cannot be reached');
  await get(client, `${home.url}list`);
  expect(home.log.map(({ headers }) => headers['x-signage-agent'])).toEqual(['me', 'me']);
});

test('a download is timed by its progress, not by its length', async () => {
  let reply;
  const server = await webServer({
    slow(response) {
      reply = response.writeHead(200, { 'Content-Length': 100 });
      reply.write('x');
    },
  });
  const client = new HttpClient({ clock, playlistUrl: server.url });
  let received = 0;
  const download = request(`${server.url}slow`, { client, clock, signal }, async ({ body }) => {
    const reader = body.getReader();
    for (await reader.read(); ; received++) {
      const next = reader.read();
      await clock.advance(received < 5 ? STALL_MS - 1 : 0);
      await Promise.all([next, received < 5 ? reply.write('x') : clock.advance(STALL_MS)]);
    }
  });
  await expect(download).rejects.toThrow('stopped answering');
  expect(received).toBe(5);
});
