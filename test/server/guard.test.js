import { hostname } from 'node:os';
import { expect, test } from 'vitest';
import { refusalOf } from '../../src/server/guard.ts';
import { rawRequest, running } from './support/running.js';

test.each([
  ['127.0.0.1', 'localhost:7645', true],
  ['127.0.0.1', '[::1]:7645', true],
  ['127.0.0.1', 'LOCALHOST.', true],
  ['127.0.0.1', 'localhost.evil.test', false],
  ['127.0.0.1', '127.0.0.1.evil.test', false],
  ['127.0.0.1', 'evil.test@localhost', false],
  ['127.0.0.1', '192.0.2.1', false],
  ['127.0.0.1', undefined, false],
  ['0.0.0.0', '192.0.2.1:7645', true],
  ['0.0.0.0', `${hostname()}.local`, true],
  ['0.0.0.0', 'evil.test', false],
  ['box.test', 'box.test', true],
])('listening on %s, Host %s is answered: %s', (listened, host, isAnswered) => {
  expect(refusalOf({ host }, { host: listened }) === undefined).toBe(isAnswered);
});

test('placard play tells of its disk only to a page on its own machine', async () => {
  const { url } = await running([]);
  const diskFor = async (headers) => (await fetch(`${url}settings.json`, { headers })).headers.get('X-Placard-Disk');
  expect(await diskFor({})).toMatch(/^free=\d+, total=[1-9]\d*$/);
  expect(await diskFor({ 'X-Forwarded-For': '192.0.2.1' })).toBeNull();
});

test('placard play answers only to its own names and its own page', async () => {
  const { url } = await running(['--allow-host', 'signs.test']);
  const ask = (headers) => rawRequest(`${url}settings.json`, { headers });
  expect(await ask({ host: 'evil.test' })).toEqual({ status: 403, body: expect.stringContaining('--allow-host') });
  expect((await ask({ host: 'signs.test', origin: 'https://signs.test' })).status).toBe(200);
  for (const origin of ['http://evil.test', 'http://127.0.0.1:1', 'null']) {
    expect([origin, (await ask({ origin })).status]).toEqual([origin, 403]);
  }
});
