// The screen's side of the fleet, with no browser and no broker.

import 'fake-indexeddb/auto';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { commandHandlerOf } from '../../src/fleet/agent/command-actions.ts';
import { answerCommands } from '../../src/fleet/agent/commands.ts';
import { PlayUploader } from '../../src/fleet/agent/play-uploader.ts';
import { StatusReporter } from '../../src/fleet/agent/status-reporter.ts';
import { chosenPlaylist } from '../../src/fleet/agent/stored-settings.ts';
import { DurableQueue } from '../../src/reporting/queue/queue.ts';
import { smil, webServer } from '../fixtures/sites.js';
import { fakePlayer } from '../reporting/support/fake-player.js';
import { fakeClock } from '../support/fake-clock.js';
import { fakeLog } from '../support/fake-log.js';
import { playWith } from './support/samples.js';

beforeEach(() => {
  const stored = new Map();
  vi.stubGlobal('localStorage', {
    getItem: (key) => stored.get(key) ?? null,
    setItem: (key, value) => stored.set(key, value),
    removeItem: (key) => stored.delete(key),
  });
  vi.stubGlobal('document', { baseURI: 'http://localhost/' });
  vi.stubGlobal('indexedDB', new IDBFactory());
});

const soon = (read) => expect.poll(read, { interval: 5, timeout: 10_000 });

function fakeConnection() {
  const [messageListeners, sent] = [[], []];
  return {
    screen: 'shop/left',
    isUp: true,
    onMessage: (listener) => messageListeners.push(listener),
    onChange() {},
    send: (leaf, payload) => sent.push({ leaf, payload }),
    sentOn: (leaf) => sent.filter((each) => each.leaf === leaf).map(({ payload }) => JSON.parse(payload)),
    deliver: (topic, value, isRetained = false) =>
      messageListeners.map((listener) => listener({ topic, payload: Buffer.from(JSON.stringify(value)), isRetained })),
  };
}

describe('commands', () => {
  function screenWith(members) {
    const [connection, reload, log] = [fakeConnection(), vi.fn(), fakeLog()];
    const player = fakePlayer({ betweenItems: async () => {}, ...members });
    answerCommands(connection, commandHandlerOf(player, {}, 'own.smil', fakeClock()), reload, log);
    async function send(command) {
      const count = connection.sentOn('results').length;
      connection.deliver('placard/shop/commands', command);
      await soon(() => connection.sentOn('results')).toHaveLength(count + 1);
      return connection.sentOn('results').at(-1).error;
    }
    return { connection, reload, log, send };
  }

  test('change the playlist only to one that can be downloaded, until the screen is given another', async () => {
    const server = await webServer({ 'sale.smil': smil(''), 'page.smil': '<html></html>' });
    const { send, reload } = screenWith();
    const change = (path) => send({ command: 'playlist', url: path && server.url + path });
    expect(await change('missing.smil')).toMatch(/answers 404/);
    expect(await change('page.smil')).toMatch(/not a SMIL playlist/);
    expect([chosenPlaylist('own.smil'), reload.mock.calls.length]).toEqual([undefined, 0]);

    expect(await change('sale.smil')).toBeNull();
    expect([chosenPlaylist('own.smil'), reload.mock.calls.length]).toEqual([`${server.url}sale.smil`, 1]);
    expect(chosenPlaylist('other.smil')).toBeUndefined();
    await change(null);
    expect([chosenPlaylist('own.smil'), reload.mock.calls.length]).toEqual([undefined, 2]);
  });

  test("are ignored if they are retained or another group's, and a bug in one is logged with its stack", async () => {
    const { connection, send, reload, log } = screenWith({ notify: undefined });
    connection.deliver('placard/commands', { command: 'reload' }, true);
    connection.deliver('placard/depot/commands', { command: 'reload' });
    expect(await send({ command: 'notify', name: 'fire' })).toMatch(/not a function/);
    expect([connection.sentOn('results').length, reload.mock.calls.length]).toEqual([1, 0]);
    expect(log.entries).toEqual([expect.stringMatching(/^error: .*"notify".*\n\s+at /s)]);
  });
});

test('a status goes out every 30 s and 2 s after a fault, even while storage hangs, but not at each cut', async () => {
  const [connection, player, clock] = [fakeConnection(), fakePlayer(), fakeClock()];
  const uploader = { backlog: async () => ({ waiting: 7, lost: 0 }), send() {} };
  await new StatusReporter(player, connection, uploader, { clock, log: fakeLog() }).report();
  await clock.advance(40_000);
  player.changeStatus({ playing: [{ id: 'next', src: null, region: null }] });
  await clock.advance(5000);
  player.changeStatus({ faults: [{ code: 'media/missing', message: 'Gone' }] });
  await clock.advance(5000);
  uploader.backlog = () => new Promise(() => {});
  await clock.advance(30_000);

  expect(connection.sentOn('status').map(({ uptimeMs, queuedPlays }) => [uptimeMs, queuedPlays])).toEqual([
    [0, 7],
    [30_000, 7],
    [47_000, 7],
    [79_000, null],
  ]);
});

test('plays are sent again until a receipt lists them all, and a full batch is followed by the next', async () => {
  const [connection, queue] = [fakeConnection(), new DurableQueue('plays', 1000)];
  const ids = Array.from({ length: 101 }, (_, index) => `p-${index}`);
  await queue.add(ids.map((id) => playWith({ id })));
  const uploader = new PlayUploader(connection, queue.outbox('fleet'), () => 'UTC');
  const batches = () => connection.sentOn('plays').map(({ plays }) => plays.map(({ id }) => id));
  const first = ids.slice(0, 100);

  await uploader.send();
  connection.deliver('placard/shop/left/receipts', { ids: first.slice(1) });
  await uploader.send();
  expect(batches()).toEqual([first, first]);
  connection.deliver('placard/shop/left/receipts', { ids: first });
  await soon(batches).toEqual([first, first, ['p-100']]);
  expect(await uploader.backlog()).toMatchObject({ waiting: 1 });
});
