// Kills a browser in the middle of updates, and looks at what it plays when it is started again with no network.

import { setTimeout as sleep } from 'node:timers/promises';
import { png } from '../../fixtures/media.js';
import { TestDevice } from './test-device.js';

const STRIPES = 6;
const SCREEN = { width: 300, height: 100 };

const colorOf = (version) => [40 + 3 * version, 200, 90];

/** Stripes in the version's colour: a brush, three files that keep their URLs, and two that get new ones. */
function releaseOf(version) {
  const names = ['a.png', 'b.png', 'c.png', `d${version}.png`, `e${version}.png`];
  const place = (at) => `left="${at * 50}" width="50" height="100" fit="fill" dur="indefinite"`;
  const images = names.map((name, at) => `<img src="${name}" ${place(at + 1)}/>`).join('');
  const head = '<meta http-equiv="Refresh" content="1"/><layout><root-layout width="300" height="100"/></layout>';
  const body = `<par><brush color="rgb(${colorOf(version)})" ${place(0)}/>${images}</par>`;
  const padded = (at) => Buffer.concat([png(colorOf(version)), Buffer.alloc(at * 700_000, version)]);
  return {
    ...Object.fromEntries(names.map((name, at) => [name, padded(at)])),
    'index.smil': `<smil><head>${head}</head><body>${body}</body></smil>`,
  };
}

/** The version of each stripe, once the first check has failed and the picture has settled. */
async function versionsOn(browser) {
  const hasSettled = () => {
    const { state, faults } = window.placard?.status() ?? { faults: [] };
    return state !== 'loading' && faults.some(({ code }) => code === 'playlist/unreachable');
  };
  await browser.waitFor(hasSettled);
  const { data, width } = await browser.screenshot();
  return Array.from({ length: STRIPES }, (_, stripe) => {
    const [red, green] = data.subarray((50 * width + stripe * 50 + 25) * 4);
    return green === colorOf(0)[1] ? (red - colorOf(0)[0]) / 3 : 'none';
  });
}

/**
 * A cut comes a seeded while after a seeded request of the update. The last of those asks for the playlist once more,
 * just before the write that makes the release current. Yields `old`, `new`, or else what the stripes showed.
 */
export async function* cutPower(cuts, seed) {
  let state = seed;
  const random = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
  const device = new TestDevice();
  try {
    device.files = releaseOf(0);
    await device.startServer();
    await device.startBrowser(SCREEN);
    await device.browser.waitFor(() => window.placard.status().offlineReady);
    await device.browser.shutDown();
    await device.stopServer();
    await versionsOn(await device.startBrowser(SCREEN));

    for (let cut = 0, old = 0; cut < cuts; cut++) {
      // Every other cut is aimed at the write.
      const [filesBefore, delayMs] = [cut % 2 ? Infinity : Math.floor(random() * 6), random() ** 2 * 300];
      const asked = new Set();
      device.files = releaseOf(old + 1);
      await new Promise((resolve) => {
        device.onRequest = (name) => {
          if (name.endsWith('.png')) asked.add(name);
          if (asked.size >= filesBefore || (name === 'index.smil' && asked.size === STRIPES - 1)) resolve();
        };
        // As a network that comes back does, which cuts the back-off short.
        void device
          .startServer()
          .then(() => device.browser.evaluate(() => dispatchEvent(new Event('online'))).catch(() => {}));
      });
      await sleep(delayMs);
      await device.browser.kill();
      await device.stopServer();

      const versions = await versionsOn(await device.startBrowser(SCREEN));
      const shows = (version) => versions.every((each) => each === version);
      yield shows(old) ? 'old' : shows(old + 1) ? 'new' : `${versions.join(' ')} in place of ${old} or ${old + 1}`;
      if (shows(old + 1)) old++;
    }
  } finally {
    await device.destroy();
  }
}
