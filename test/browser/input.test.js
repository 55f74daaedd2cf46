import { expect, test } from 'vitest';
import { fixture, png } from '../fixtures/media.js';
import { siteWith, smil } from '../fixtures/sites.js';
import { expectPlaying, expectShown, useBrowser } from './support/browser.js';
import { COLORS, expectCentre, expectPixels, filmCentre } from './support/pixels.js';

const REGIONS = `<region id="main" fit="fill"/>
  <region id="left" width="100" height="60" fit="fill" z-index="1"/>
  <region id="right" left="220" width="100" height="60" fit="fill" z-index="1"/>`;

const newPage = useBrowser();

async function opened(body, files = {}, query = '') {
  const page = await newPage({ hasTouch: true });
  const site = await siteWith({ 'index.smil': smil(body, { regions: REGIONS }), ...files });
  await page.goto(site.url + query);
  return page;
}

test('the mouse raises inBoundsEvent, activateEvent and outOfBoundsEvent', async () => {
  const page = await opened(`<par dur="1h"><brush id="button" color="red" region="left"/>
    <brush id="over" color="green" region="main" begin="button.inBoundsEvent" end="button.outOfBoundsEvent"/>
    <brush id="pressed" color="blue" region="right" begin="button.activateEvent"/></par>`);
  await expectPlaying(page, 'button');
  await page.mouse.move(50, 30);
  await expectShown(page, ['over'], ['pressed']);
  await page.mouse.down();
  await page.mouse.move(160, 90);
  await expectShown(page, ['pressed'], ['over']);
});

test.each(['canvas', 'webgl'])('a touch passes through transparent pixels (%s)', async (renderer) => {
  const page = await opened(
    `<par dur="1h"><brush id="under" color="blue" region="main"/><img id="over" src="half.png" region="left" sensitivity="1%"/>
      <brush id="hitUnder" color="red" region="right" begin="under.activateEvent"/>
      <brush id="hitOver" color="red" region="right" begin="over.activateEvent"/></par>`,
    { 'half.png': png((x) => (x < 16 ? COLORS.green : [0, 0, 0, 0])) },
    `?renderer=${renderer}`,
  );
  await expectPixels(page, { '25,30': 'green', '75,30': 'blue' });
  await page.touchscreen.tap(75, 30);
  await expectShown(page, ['hitUnder'], ['hitOver']);
  await page.touchscreen.tap(25, 30);
  await expectShown(page, ['hitOver']);
});

test('a hand that rests on the screen does not keep a finger from being felt', async () => {
  const page = await opened(`<par dur="1h"><brush id="button" color="red" region="left"/>
    <brush id="pressed" color="blue" region="right" begin="button.activateEvent"/></par>`);
  await expectPlaying(page, 'button');
  const session = await page.context().newCDPSession(page);
  const [hand, finger] = [
    { id: 0, x: 160, y: 150 },
    { id: 1, x: 50, y: 30 },
  ];
  for (const touchPoints of [[hand], [hand, finger]]) {
    await session.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints });
  }
  await expectShown(page, ['pressed']);
});

test('a touch finds what an animation has moved', async () => {
  const page = await opened(`<par dur="1h"><brush id="button" color="red" region="left"/>
    <set targetElement="left" attributeName="top" to="120"/>
    <brush id="missed" color="blue" region="right" begin="ground.activateEvent"/>
    <brush id="hit" color="blue" region="right" begin="button.activateEvent"/>
    <brush id="ground" color="white" region="main"/></par>`);
  await expectPixels(page, { '50,150': 'red' });
  await page.touchscreen.tap(50, 30);
  await expectShown(page, ['missed'], ['hit']);
  await page.touchscreen.tap(50, 150);
  await expectShown(page, ['hit']);
});

test('Tab shows a ring and raises the focus events, and Enter activates', async () => {
  const page = await opened(`<par dur="1h">
    <brush id="second" color="blue" region="left" tabindex="2"/><brush id="first" color="blue" region="right" tabindex="1"/>
    <brush id="focused" color="red" region="main" begin="first.focusInEvent" end="first.focusOutEvent"/>
    <brush id="chosen" color="green" region="main" begin="second.activateEvent"/></par>`);
  const plain = async () => (await page.screenshot({ clip: { x: 220, y: 0, width: 100, height: 60 } })).toString('hex');
  await expectPixels(page, { '270,30': 'blue' });
  const before = await plain();
  await page.keyboard.press('Tab');
  await expectCentre(page, 'red');
  expect(await plain()).not.toBe(before);

  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await expectShown(page, ['chosen'], ['focused']);
  await expect.poll(plain).toBe(before);
});

test('a storm of touches leaves the last page showing, with never a blank', async () => {
  const page = await opened(
    `<par dur="1h"><brush id="l" color="white" region="left"/><brush id="r" color="white" region="right"/>
      <excl dur="indefinite"><img id="red" src="red.png" region="main" begin="0s; l.activateEvent" dur="1h"/>
      <img id="blue" src="blue.png" region="main" begin="r.activateEvent" dur="1h"/></excl></par>`,
    { 'red.png': png(COLORS.red), 'blue.png': png(COLORS.blue) },
  );
  await expectCentre(page, 'red');
  const film = await filmCentre(page);
  await page.evaluate(() => {
    const press = (clientX) =>
      document
        .elementFromPoint(clientX, 30)
        .dispatchEvent(new PointerEvent('pointerdown', { clientX, clientY: 30, isPrimary: true, bubbles: true }));
    for (let touches = 0; touches < 5000; touches++) press(touches % 2 ? 270 : 50);
  });
  await expectShown(page, ['blue'], ['red']);
  await expect.poll(() => film.at(-1)).toBe('blue');
  expect(film).not.toContain('black');
});

test('a video that a key brings up plays in the element that was loaded for it, each time', async () => {
  const page = await opened(
    `<excl dur="indefinite"><brush id="menu" color="blue" region="main" begin="0s; accesskey(m)" dur="1h"/>
      <video id="film" src="minute.webm" region="main" begin="accesskey(v)"/></excl>`,
    { 'minute.webm': fixture('minute.webm') },
  );
  for (let turn = 0; turn < 2; turn++) {
    await expectPlaying(page, 'menu');
    const waiting = await page.waitForFunction(() =>
      [...document.querySelectorAll('video')].find((v) => !v.played.length),
    );
    await page.keyboard.press('v');
    await expect.poll(() => waiting.evaluate((video) => video.paused)).toBe(false);
    await expectCentre(page, 'red');
    await page.keyboard.press('m');
  }
});

test('alt and readIndex reach assistive technology', async () => {
  const page = await opened(`<par dur="1h"><brush color="red" region="left" alt="Later" readIndex="2"/>
    <brush color="red" region="main" alt="Last"/><brush color="red" region="right" alt="&lt;b>First" readIndex="1"/></par>`);
  await expect.poll(() => page.getByRole('img').allTextContents()).toEqual(['<b>First', 'Later', 'Last']);
});
