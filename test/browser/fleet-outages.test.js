import { expect, it, onTestFinished } from 'vitest';
import { png } from '../fixtures/media.js';
import { folderWith, play, smil } from '../fixtures/sites.js';
import { BROKERS, eventually, fleetOf } from '../fleet/support/rig.js';
import { BareBrowser } from './support/bare-browser.js';

const NAME = 'shop/left';
const SPOTS = [...'abcdefghij'];
const redOf = (spot) => 20 * (SPOTS.indexOf(spot) + 1);

const imageOf = (spot) =>
  `<img id="${spot}" src="${spot}.png" region="main" begin="notify(${spot})" dur="indefinite"/>`;
const FILES = {
  'index.smil': smil(`<excl dur="indefinite">${SPOTS.map(imageOf).join('')}</excl>`),
  ...Object.fromEntries(SPOTS.map((spot) => [`${spot}.png`, png([redOf(spot), 0, 0])])),
};

async function isNotedAsUnderWay(spot) {
  const answerTo = (request) =>
    new Promise((resolve) => request.addEventListener('success', () => resolve(request.result)));
  const database = await answerTo(indexedDB.open(`placard plays ${window.placard.status().playerId}`));
  const wills = await answerTo(database.transaction('wills').objectStore('wills').getAll());
  database.close();
  return wills.flat().some(({ itemId }) => itemId === spot);
}

it.runIf(BROKERS.includes('Mosquitto'))(
  'stores each play that was shown once, with the broker, the collector and the browser killed in turn',
  { timeout: 180_000 },
  async () => {
    const { collector, mosquitto, ...fleet } = await fleetOf([NAME, 'watcher'], 'Mosquitto');
    const { url } = await play(
      `${folderWith(FILES)}/index.smil`,
      '--broker',
      fleet.brokerUrl,
      '--key',
      fleet.keys[NAME],
    );
    const profile = folderWith();
    let browser;
    onTestFinished(() => browser?.kill());
    async function switchOn() {
      browser = await BareBrowser.open(profile, url, { width: 320, height: 180 });
      await browser.waitFor(() => window.placard.status().offlineReady);
    }

    /** What was shown is judged by the pixels, and not by the player's word. */
    const shown = [];
    async function expectShown(spot) {
      await eventually(async () => (await browser.screenshot()).data[0]).toBe(redOf(spot));
      shown.push(spot);
    }
    async function show(...spots) {
      for (const spot of spots) {
        await browser.evaluate((name) => window.placard.notify(name), spot);
        await expectShown(spot);
      }
    }
    const stored = () => collector.select('SELECT item_id FROM plays ORDER BY rowid').map((row) => row.item_id);

    let watcher;
    async function watch() {
      watcher = await fleet.connect('watcher');
      await watcher.listen(`placard/${NAME}/plays`);
    }
    const timesSent = (spot) => watcher.heard.filter(([, text]) => text.includes(`"${spot}.png"`)).length;
    const hurry = (read) =>
      eventually(() => {
        watcher.client.publish('placard/commands', '{"command":"report"}');
        return read();
      });

    await Promise.all([switchOn(), watch()]);
    await show('a', 'b');
    await hurry(stored).toEqual(['a']);

    await mosquitto.kill();
    await show('c', 'd');
    await mosquitto.start();
    await watch();
    await hurry(stored).toEqual(['a', 'b', 'c']);

    // The collector dies with plays that have reached it and are not written.
    process.kill(collector.pid, 'SIGSTOP');
    await show('e', 'f');
    await hurry(() => timesSent('e')).toBeGreaterThan(0);
    await collector.kill();
    expect(stored()).toEqual(['a', 'b', 'c']);
    await fleet.startCollector();
    await hurry(stored).toEqual(['a', 'b', 'c', 'd', 'e']);

    // The browser dies in the middle of a play, and before the receipt for others that are then written.
    process.kill(collector.pid, 'SIGSTOP');
    await show('g', 'h');
    await hurry(() => timesSent('g')).toBeGreaterThan(0);
    // No page can write at the very instant at which a picture appears.
    await browser.waitFor(isNotedAsUnderWay, 'h');
    await browser.kill();
    process.kill(collector.pid, 'SIGCONT');
    await eventually(stored).toContain('g');
    const sentBefore = timesSent('g');
    await switchOn();
    // What a notification began comes back after a restart, and that is another showing.
    await expectShown('h');
    await show('i', 'j');

    await hurry(async () => [stored(), (await collector.screen(NAME)).status.queuedPlays]).toEqual([
      shown.slice(0, -1),
      0,
    ]);
    expect(timesSent('g')).toBeGreaterThan(sentBefore);
    expect(collector.select('SELECT item_id, fault FROM plays WHERE NOT completed')).toEqual([
      { item_id: 'h', fault: 'play/stopped' },
    ]);
    expect(collector.select("SELECT sum(plays) AS sum FROM totals WHERE scope = ''")).toEqual([{ sum: 10 }]);
  },
);
