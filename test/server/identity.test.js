// How a screen names itself to its playlist's server, through the relay and in the commands.

import { describe, expect, test } from 'vitest';
import { MAX_SCREENS } from '../../src/server/relay/relay.ts';
import { agentOf } from '../../src/settings/identity.ts';
import { png } from '../fixtures/media.js';
import { placard, smil, webServer } from '../fixtures/sites.js';
import { garlicHub } from './support/garlic-hub.js';
import { running } from './support/running.js';

const PICTURE = png([0, 255, 0]);
const garlicAgent = (id) => `GAPI/1.0 (UUID:${id}; NAME:Placard) garlic-linux/v0.6.0.745 (MODEL:Garlic)`;

/** Asks the relay as the page of this screen does. */
const screenOf = (command, playerId) => (url) =>
  fetch(`${command.url}relay?${new URLSearchParams({ playerId, agent: garlicAgent(playerId), url })}`);

test.each([
  ['garlic', 'GAPI/1.0 (UUID:till%201; NAME:Caf%C3%A9%20%28left%29) garlic-linux/v0.6.0.745 (MODEL:Garlic)'],
  ['IAdea', 'ADAPI/1.0 (UUID:till%201; NAME:Caf%C3%A9%20%28left%29) RK3188-ADAPI/1.2.84.533 (MODEL:XMP-6250)'],
  ['Shop/2 ({$player-id}; {$player-name})', 'Shop/2 (till%201; Caf%C3%A9%20%28left%29)'],
  ['constructor', 'constructor'],
])('the agent %s is sent as %s', (agent, sent) => {
  expect(agentOf({ playerId: 'till 1', playerName: 'Café (left)', agent })).toBe(sent);
});

describe('the relay', () => {
  test("sends the agent in both headers, to the playlist's origin and along its redirects only", async () => {
    const other = await webServer({ 'b.png': 'b', 'c.png': 'c', 'nested.smil': smil('<img src="b.png" dur="1s"/>') });
    const hub = await garlicHub(
      { one: [`${other.url}nested.smil`, 'moved.png'] },
      { 'moved.png': (response) => response.writeHead(302, { location: `${other.url}c.png` }).end() },
    );
    const command = await running([hub.indexUrl, '--agent', 'garlic', '--player-id', 'one']);
    expect(await command.settings()).toMatchObject({ agent: 'garlic', playerId: 'one' });
    for (const url of [`${other.url}b.png`, `${hub.server.url}moved.png`]) {
      expect((await command.relay(url)).status).toBe(200);
    }

    const heardBy = ({ log }) =>
      log.map(({ path, headers }) => [path, headers['user-agent'], headers['x-signage-agent']]);
    const agent = garlicAgent('one');
    expect(heardBy(hub.server)).toEqual([
      ['smil-index', agent, agent],
      ['moved.png', agent, agent],
    ]);
    expect(heardBy(other)).toEqual([
      ['nested.smil', 'Placard', undefined],
      ['b.png', 'Placard', undefined],
      ['c.png', agent, agent],
    ]);
    expect([...hub.players]).toEqual([['one', { name: 'Placard', model: 'Garlic', isSimple: false }]]);
  });

  test('asks as the screen after a restart, even if the first request is for another server', async () => {
    const cdn = await webServer({ 'a.png': 'a' });
    const hub = await garlicHub({ one: [`${cdn.url}a.png`] });
    const command = await running([hub.indexUrl, '--agent', 'garlic']);
    // No id is made up for a request that names none, and what it is answered does not count for the screen.
    expect((await command.relay(`${cdn.url}a.png`)).status).toBe(403);
    expect((await screenOf(command, 'one')(`${cdn.url}a.png`)).status).toBe(200);
    expect((await command.relay(`${cdn.url}a.png`)).status).toBe(200);
    expect([...hub.players.keys()]).toEqual(['one']);
  });

  test('gives each of several screens the files of its own playlist, and remembers only so many', async () => {
    const hub = await garlicHub({ one: ['1.png'], two: ['2.png'] }, { '1.png': '1', '2.png': '2' });
    const command = await running([hub.indexUrl, '--agent', 'garlic']);
    const statusOf = async (id, path) => (await screenOf(command, id)(hub.server.url + path)).status;
    for (const id of ['one', 'two']) await statusOf(id, 'smil-index');
    const statuses = [await statusOf('one', '1.png'), await statusOf('two', '2.png'), await statusOf('one', '2.png')];
    expect(statuses).toEqual([200, 200, 403]);

    for (let n = 0; n < MAX_SCREENS; n++) await statusOf(`other-${n}`, 'smil-index');
    hub.server.requests.length = 0;
    expect([await statusOf('one', '1.png'), hub.server.requests]).toEqual([200, ['GET smil-index', 'GET 1.png']]);
  });

  test("fills the screen's id into the playlist's address, but lets it lead nowhere else", async () => {
    const playlist = smil('<img src="a.png" dur="1s"/>');
    const origin = await webServer({
      'of/till 1/index.smil': playlist,
      'of/till 1/a.png': 'a',
      'index.smil': playlist,
    });
    const command = await running([`${origin.url}of/{$player-id}/index.smil`]);
    expect(await (await screenOf(command, 'till 1')(`${origin.url}of/till%201/a.png`)).text()).toBe('a');
    expect((await screenOf(command, '..')(`${origin.url}index.smil`)).status).toBe(400);
    expect((await screenOf(command, 'a\nb')(`${origin.url}index.smil`)).status).toBe(400);
    expect(origin.requests).toEqual(['GET of/till 1/index.smil', 'GET of/till 1/a.png']);
  });

  test('prints the mistakes of a playlist that differs in each answer once', async () => {
    const hub = Object.assign(await garlicHub({ one: [''] }), { hasTasks: true });
    const command = await running([hub.indexUrl]);
    for (let n = 0; n < 3; n++) await screenOf(command, 'one')(hub.indexUrl);
    await command.stop();
    expect(command.log().match(/missing-src/g)).toHaveLength(1);
  });
});

describe('the commands', () => {
  test("read the screen's own playlist, and its files", async () => {
    const hub = await garlicHub({ one: ['a.png'] }, { 'a.png': PICTURE });
    const flags = ['--player-id', 'one', '--player-name', 'Café', '--json'];
    const check = await placard('check', hub.indexUrl, '--agent', 'iadea', '--online', ...flags);
    expect(JSON.parse(check.stdout)).toMatchObject([{ ok: true, diagnostics: [] }]);
    expect(hub.server.requests).toEqual(['GET smil-index', 'GET a.png']);
    expect(hub.players.get('one')).toMatchObject({ name: 'Café', model: 'XMP-6250' });
  });

  test('fill the id into the address, send it, and give it to expr', async () => {
    const body = `<par><img src="a.png" dur="5s" expr="smil-playerId()='one'"/></par>`;
    const origin = await webServer({ 'one.smil': smil(body), 'a.png': PICTURE });
    const scene = await placard('scene', `${origin.url}{$player-id}.smil`, '--at', '1s', '--player-id', 'one');
    expect(scene.stdout).toContain('a.png');
    expect(origin.log[0].headers['user-agent']).toMatch(/^GAPI\/1.0 \(UUID:one; NAME:Placard\) placard\//);
  });

  test.each([
    [['index.smil', '--agent', 'garlic'], '--player-id'],
    [['{$player-id}.smil'], '--player-id'],
    [['index.smil', '--player-id', 'one', '--agent', 'Café'], 'plain ASCII'],
  ])('refuse %j, and ask the server nothing', async ([path, ...flags], advice) => {
    const origin = await webServer({});
    const { status, stderr } = await placard('check', origin.url + path, ...flags);
    expect([status, stderr, origin.requests]).toEqual([2, expect.stringContaining(advice), []]);
  });
});
