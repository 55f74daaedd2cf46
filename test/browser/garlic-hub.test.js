import { expect, test } from 'vitest';
import { png } from '../fixtures/media.js';
import { webServer } from '../fixtures/sites.js';
import { garlicHub } from '../server/support/garlic-hub.js';
import { running } from '../server/support/running.js';
import { expectStatus, statusOf, useBrowser } from './support/browser.js';

const newPage = useBrowser();

test("a screen registers with garlic-hub, follows its push, and is still itself after the command's restart", async () => {
  const cdn = await webServer({ 'a.png': png([0, 255, 0]) }, { cors: false });
  const hub = await garlicHub({}, { 'new.png': png([255, 0, 0]) });
  const args = [hub.indexUrl, '--agent', 'garlic', '--player-name', 'Café'];
  const command = await running(args);
  const page = await newPage();
  await page.goto(command.url);
  await expectStatus(page, { playing: [{ src: 'new.png' }], faults: [] });
  const { playerId } = await statusOf(page);

  // The playlist's own interval is 15 minutes.
  hub.playlists[playerId] = [`${cdn.url}a.png`];
  await hub.push(`${command.url}v2`);
  await expectStatus(page, { playing: [{ src: `${cdn.url}a.png` }], faults: [] });

  await command.stop();
  await running([...args, '--port', new URL(command.url).port]);
  const ask = async (url) => (await window.placard.ask(url, { method: 'GET', signal: window.placard.signal })).status;
  expect(await page.evaluate(ask, `${cdn.url}a.png`)).toBe(200);
  expect([...hub.players]).toEqual([[playerId, { name: 'Café', model: 'Garlic', isSimple: false }]]);
});
