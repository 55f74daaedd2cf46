import { describe, expect, onTestFinished, test } from 'vitest';
import { forwardPageLog } from '../../src/server/kiosk/page-log.ts';
import { LocalPlaylist } from '../../src/server/local/content.ts';
import { serve } from '../../src/server/serve.ts';
import { throttled } from '../../src/server/throttled-log.ts';
import { withoutCredentials } from '../../src/shared/credentials.ts';
import { folderWith, smil, webServer } from '../fixtures/sites.js';
import { fakeClock } from '../support/fake-clock.js';
import { fakeLog } from '../support/fake-log.js';
import { running } from './support/running.js';

test('a failure of the server is a 500, and is logged once with its stack and without its query', async () => {
  const [clock, log, folder] = [fakeClock(), fakeLog(), folderWith()];
  const globals = [Request, Response];
  const site = { pageFolder: folder, settings: {}, answers: new Map([['bug.json', async () => null.length]]) };
  const server = await serve(site, new LocalPlaylist(folder, {}, clock), { host: '127.0.0.1', port: 0, clock, log });
  onTestFinished(() => server.close().closeAllConnections());

  for (const _ of [1, 2]) {
    const response = await fetch(`http://127.0.0.1:${server.address().port}/bug.json?x=hush`);
    expect([response.status, await response.text()]).toEqual([500, 'Internal Server Error']);
  }
  expect(log.entries.filter((entry) => !entry.startsWith('debug'))).toEqual([
    expect.stringMatching(/^error: Could not answer GET \/bug.json.\nTypeError.*log\.test\.js/s),
  ]);
  expect(log.entries.join()).not.toContain('hush');
  expect([Request, Response]).toEqual(globals);
});

describe('placard play --log-level', () => {
  async function printedAt(level) {
    const origin = await webServer({
      'index.smil': smil('<img src="a.png?Signature=hush" dur="1s"/><img dur="1s"/>'),
      'a.png': (response) => response.writeHead(500).end(),
    });
    const playlist = `${origin.url.replace('//', '//shop:hush@')}index.smil?token=hush`;
    const flags = ['--broker', 'ws://127.0.0.1:1', '--key', 'shop/left:hush', '--token', 'hush', '--pin', '918273'];
    const command = await running([playlist, '--log-level', level, ...flags]);
    expect((await command.settings()).logLevel).toBe(level);
    expect((await command.relay(`${origin.url}a.png?Signature=hush`)).status).toBe(500);
    const init = { method: 'POST', body: 'password=hush', headers: { authorization: 'Bearer hush' } };
    for (const path of ['v2/oauth2/token', 'notify?name=a&access_token=hush']) await fetch(command.url + path, init);
    await command.settings();
    await command.stop();
    return command.log().replace(`${command.url}\n`, '');
  }

  test("debug has each request and the remote server's errors, and no secret", async () => {
    const printed = await printedAt('debug');
    expect(printed).toMatch(/^debug: POST \/notify 503$/m);
    expect(printed).toMatch(/^warning: The request for \S+a\.png.* the server answered 500/m);
    expect(printed).toContain('missing-src');
    expect(printed).not.toMatch(/hush|918273/);
  });

  test('error has no warnings, not even those about the playlist', async () => {
    expect(await printedAt('error')).toBe('');
  });
});

test.each([
  ['http://a:b@c.test/d@2x.png', 'http://c.test/d@2x.png'],
  ['https://me@a.test:b@c.test/', 'https://c.test/'],
  ['http://a:b#/?@c.test/', 'http://c.test/'],
  ['http://my shop:open sesame@c.test/d@2x.png', 'http://c.test/d@2x.png'],
  ['http://c.test:80/d@2x.png', undefined],
  ['http://[::1]:80/d@2x.png', undefined],
  ['http://c.test: ask me@c.test', undefined],
])('%s is shown without its credentials', (url, shown = url) => expect(withoutCredentials(url)).toBe(shown));

test('a warning that repeats gives one entry and one count an hour, and crowds out no error', async () => {
  const [clock, log] = [fakeClock(), fakeLog()];
  const limited = throttled(log, clock);
  for (let hour = 0; hour < 9; hour++) {
    for (let count = 0; count < 100; count++) limited.warn('Again');
    await clock.advance(3_600_000);
  }
  expect(log.entries.slice(0, 3)).toEqual(['warn: Again', expect.stringMatching(/^warn: 99 entries/), 'warn: Again']);
  expect(log.entries).toHaveLength(17);

  for (let count = 0; count < 1000; count++) limited.warn(`Number ${count}`);
  limited.error('Broken');
  expect(log.entries.slice(-3)).toEqual(['warn: Number 59', expect.stringContaining('left out'), 'error: Broken']);
});

test("a kiosk logs the player's entries and uncaught errors, and nothing of its frames", () => {
  const [listeners, log] = [{}, fakeLog()];
  const devTools = { on: (event, listener) => Object.assign(listeners, { [event.replace('Runtime.', '')]: listener }) };
  forwardPageLog(devTools, { sessionId: 'page', frameId: 'top' }, log);
  const print = (type, value, executionContextId = 1, session = 'page') =>
    listeners.consoleAPICalled({ type, args: [{ value }], executionContextId }, session);
  const raise = (description, executionContextId) =>
    listeners.exceptionThrown(
      { exceptionDetails: { text: 'Uncaught', exception: { description }, executionContextId } },
      'page',
    );
  for (const [id, frameId, isDefault] of [
    [1, 'top', true],
    [2, 'widget', true],
    [3, 'top', false],
  ]) {
    listeners.executionContextCreated({ context: { id, auxData: { frameId, isDefault } } });
  }

  print('warning', 'Placard: No a.png?token=hush');
  print('warning', 'A library is chatty');
  print('error', 'Placard: from a widget', 2);
  print('error', 'Placard: from another site', 1, 'frame');
  raise('Error: ours', 1);
  raise('Error: theirs', 2);
  expect(log.entries).toEqual(['warn: In the page: No a.png?token=…', 'error: In the page: Uncaught Error: ours']);
});
