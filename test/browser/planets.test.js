// The kiosk example, walked through as a visitor would.

import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { folderWith, placard, play } from '../fixtures/sites.js';
import { expectShown, expectStatus, restartOffline, statusOf, switchOn, useBrowser } from './support/browser.js';

const PLANETS = fileURLToPath(new URL('../../playlists/planets/index.smil', import.meta.url));
/** The middles of the buttons, in the layout's pixels. */
const LYING = { german: [390, 100], english: [200, 100], home: [760, 100], mars: [180, 880], saturn: [560, 880] };
const STANDING = { german: [390, 100], neptune: [878, 1720] };

const newPage = useBrowser();

async function touch(page, [x, y]) {
  const session = await page.context().newCDPSession(page);
  await session.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: [{ x, y }] });
  await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  await session.detach();
}

test('a visitor browses offline by touch and by a remote control, in both languages', async () => {
  const [profile, server] = [folderWith(), await play(PLANETS)];
  const online = await switchOn(profile);
  await online.goto(server.url);
  const page = await restartOffline(online, profile, server);
  const press = ([x, y]) => touch(page, [x / 6, y / 6]);
  await page.goto(server.url);
  await expectShown(page, ['welcome-en']);

  await press(LYING.mars);
  await expectShown(page, ['mars-picture', 'mars-en'], ['welcome-en']);
  await press(LYING.german);
  await expectShown(page, ['mars-picture', 'mars-de'], ['mars-en']);
  await press(LYING.saturn);
  await expectShown(page, ['saturn-de'], ['mars-picture']);
  await page.keyboard.press('2');
  await expectShown(page, ['jupiter-de'], ['saturn-picture']);

  // The focus is where the last touch was.
  for (const key of ['ArrowRight', 'Enter']) await page.keyboard.press(key);
  await expectShown(page, ['neptune-de'], ['jupiter-picture']);
  for (const key of ['Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
  await expectShown(page, ['neptune-en'], ['neptune-de']);

  await page.evaluate(() => window.placard.seek(window.placard.currentTimeMs + 60_000));
  await expectShown(page, ['welcome-en'], ['neptune-picture']);
  await expectStatus(page, { faults: [{ code: 'playlist/unreachable' }] });
});

test("a page's home button leads back to the welcome each time", async () => {
  const page = await newPage();
  const press = ([x, y]) => touch(page, [x / 6, y / 6]);
  await page.goto((await play(PLANETS)).url);
  for (const goHome of [() => press(LYING.home), () => page.keyboard.press('0'), () => press(LYING.home)]) {
    await expectShown(page, ['welcome-en'], ['mars-en', 'saturn-en']);
    await press(LYING.mars);
    await expectShown(page, ['mars-en']);
    await press(LYING.saturn);
    await expectShown(page, ['saturn-en']);
    await goHome();
  }
  await expectShown(page, ['welcome-en'], ['mars-en', 'saturn-en']);
});

test('on a screen that hangs on its side it takes the standing layout, and touches turn with it', async () => {
  const page = await newPage({ viewport: { width: 480, height: 270 } });
  const press = ([x, y]) => touch(page, [480 - y / 4, x / 4]);
  await page.goto(`${(await play(PLANETS)).url}?rotate=90`);
  await expectShown(page, ['welcome-en']);

  await press(STANDING.neptune);
  await expectShown(page, ['neptune-en']);
  await press(STANDING.german);
  await expectShown(page, ['neptune-de']);
  expect(await page.getByRole('img').allTextContents()).toEqual(['Neptune']);
});

test.each([
  ['2160X3840', 1920],
  ['1200X1920', 1920],
  ['1024X600', 1080],
])('a screen of %s takes the layout that is %i wide', async (size, width) => {
  const { stdout } = await placard('scene', PLANETS, '--at', '1s', '--test', `systemScreenSize=${size}`, '--json');
  expect(JSON.parse(stdout)).toMatchObject([{ width }]);
});

test('the large planet of the loop answers to a touch too', async () => {
  const page = await newPage();
  await page.goto((await play(PLANETS)).url);
  await expectShown(page, ['welcome-en']);
  await page.evaluate(() => {
    window.placard.pause();
    window.placard.seek(10_000);
  });
  await expect
    .poll(() => touch(page, [235, 88]).then(() => statusOf(page)))
    .toMatchObject({ playing: expect.arrayContaining([expect.objectContaining({ id: 'mars-en' })]) });
});
