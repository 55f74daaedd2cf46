import { expect, test } from 'vitest';
import { reportServer, subscribing } from '../fixtures/reports.js';
import { smil, webServer } from '../fixtures/sites.js';
import { running } from './support/running.js';

const LOG = 'playlog-00000000-0000-0000-0000-000000000000.xml';

async function relayed() {
  const mock = await reportServer({ cors: false });
  const actions = {
    PlaylogCollection: `${mock.url}logs`,
    SystemReport: `${mock.url}system`,
    TaskSchedule: `${mock.url}tasks`,
  };
  const head = `${subscribing(actions)}<meta log="true" type="manual" endpoint="${mock.url}pop"/>`;
  const origin = await webServer({ 'index.smil': smil(`<img src="${mock.url}a.png" dur="5s"/>`, { head }) });
  const command = await running([`${origin.url}index.smil`]);
  const ask = (method, path, headers) =>
    command.relay(mock.url + path, { method, headers, body: method === 'GET' ? null : 'é' });
  return { mock, origin, command, ask };
}

test('the relay forwards the requests that the playlist subscribes to, and no others', async () => {
  const { mock, origin, command, ask } = await relayed();
  const allowed = [`PUT logs/${LOG}`, 'PUT system', 'POST pop', 'GET tasks'];
  const refused = ['PUT logs', 'PUT logs/index.smil', `PUT logs/../${LOG}`, `PUT logs/x/${LOG}`, `PUT logs2/${LOG}`];
  refused.push(`GET logs/${LOG}`, 'POST system', 'GET system', 'PUT system2', 'PUT tasks', 'PUT pop', 'PUT a.png');
  for (const line of allowed) expect((await ask(...line.split(' '))).status, line).toBe(200);
  for (const line of refused) expect((await ask(...line.split(' '))).status, line).toBe(403);
  expect((await ask('POST', 'pop', { Origin: 'http://other.localhost' })).status).toBe(403);
  expect(mock.taken.map(({ method, path }) => `${method} ${path.slice(1)}`)).toEqual(allowed);
  expect(mock.taken[0]).toMatchObject({ body: 'é', headers: { 'content-type': 'text/plain;charset=UTF-8' } });

  origin.files['index.smil'] = smil('<img src="a.png" dur="5s"/>');
  await (await command.relay(`${origin.url}index.smil`)).text();
  expect((await ask('POST', 'pop')).status).toBe(403);
});

test('a refusal or a redirect is no receipt', async () => {
  const { mock, ask } = await relayed();
  mock.status = 507;
  expect((await ask('PUT', 'system')).status).toBe(507);
  Object.assign(mock, { status: 302, headers: { Location: '/login' } });
  expect((await ask('POST', 'pop')).status).toBe(502);
  expect(mock.refused.map(({ path }) => path)).toEqual(['/system', '/pop']);
});
