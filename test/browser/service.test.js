import { expect, test } from 'vitest';
import { smil } from '../fixtures/sites.js';
import { expectPlaying, useBrowser } from './support/browser.js';
import { onlineSiteWith } from './support/shortcuts.js';

const newPage = useBrowser();
const BODY = '<img src="gone.png" dur="5s"/><brush id="green" color="lime" dur="1h"/>';

async function open(settings, query = '', body = BODY) {
  const site = await onlineSiteWith({
    'index.smil': smil(body),
    'settings.json': JSON.stringify({ playlist: 'index.smil', ...settings }),
  });
  const page = await newPage({ viewport: { width: 800, height: 480 }, hasTouch: true });
  await page.addInitScript(() => {
    window.locks = [];
    navigator.wakeLock.request = async () => window.locks[window.locks.push(new EventTarget()) - 1];
  });
  await page.clock.install();
  await page.goto(`${site.url}?${query}`);
  await expectPlaying(page, 'green');
  return { page, overlay: page.locator('#service') };
}

async function press(page, x, y, ms) {
  const session = await page.context().newCDPSession(page);
  await session.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: [{ x, y }] });
  await page.clock.fastForward(ms);
  await session.send('Input.dispatchTouchEvent', { type: 'touchCancel', touchPoints: [] });
}

test('the key chord opens the service overlay, which tells the state and closes by itself', async () => {
  const { page, overlay } = await open({}, 'tz=Asia/Tokyo&pin=1');
  await page.keyboard.press('Control+Alt+KeyS');
  for (const text of ['Playing', 'canvas', 'Asia/Tokyo', 'index.smil', 'media/missing', 'gone.png is skipped']) {
    expect(await overlay.textContent()).toContain(text);
  }
  await page.clock.runFor(61_000);
  expect(await overlay.isVisible()).toBe(false);
});

test('a long press in a corner asks for the site’s PIN, which touch alone can give', async () => {
  const { page, overlay } = await open({ pin: '0417' }, 'pin=9');
  await press(page, 400, 240, 4000);
  await press(page, 790, 470, 100);
  await page.clock.fastForward(4000);
  expect(await overlay.isVisible()).toBe(false);

  await press(page, 790, 470, 3000);
  await page.evaluate(() => addEventListener('keydown', () => Object.assign(window, { wasHeard: true }), true));
  await page.keyboard.type('9\n');
  expect(await overlay.textContent()).toMatch(/Wrong PIN/);
  expect(await overlay.textContent()).not.toMatch(/gone\.png/);
  expect(await page.evaluate('window.wasHeard')).toBeUndefined();

  const tap = (name) => overlay.getByRole('button', { name, exact: true }).tap();
  for (const name of ['0', '4', '2', 'Delete', '1', '7', 'OK']) await tap(name);
  expect(await overlay.textContent()).toMatch(/gone\.png/);
  await tap('Close');
  expect(await overlay.isVisible()).toBe(false);
  await page.keyboard.press('Control+Alt+KeyS');
  expect(await overlay.textContent()).toMatch(/Enter the PIN/);
});

test('the page keeps the screen awake, hides a resting cursor, and keeps the browser’s gestures away', async () => {
  const { page } = await open({});
  await page.evaluate(() => window.locks[0].dispatchEvent(new Event('release')));
  await page.clock.fastForward(30_000);
  expect(await page.evaluate('locks.length')).toBe(2);

  const cursor = () => page.evaluate(() => getComputedStyle(document.elementFromPoint(99, 99)).cursor);
  expect(await cursor()).toBe('none');
  await page.mouse.move(99, 99);
  expect(await cursor()).not.toBe('none');
  await page.clock.fastForward(3000);
  expect(await cursor()).toBe('none');

  const areAllowed = await page.evaluate(() => {
    const init = { bubbles: true, cancelable: true };
    return [
      new MouseEvent('contextmenu', init),
      new Event('selectstart', init),
      new WheelEvent('wheel', { ...init, ctrlKey: true }),
      new KeyboardEvent('keydown', { ...init, key: '+', ctrlKey: true }),
      new KeyboardEvent('keydown', { ...init, key: 'ArrowLeft', altKey: true }),
      new KeyboardEvent('keydown', { ...init, key: '+' }),
    ].map((event) => document.body.dispatchEvent(event));
  });
  expect(areAllowed).toEqual([false, false, false, false, false, true]);

  const session = await page.context().newCDPSession(page);
  await session.send('Input.synthesizePinchGesture', { x: 400, y: 240, scaleFactor: 2, gestureSourceType: 'touch' });
  expect(await page.evaluate('visualViewport.scale')).toBe(1);
});

test('an alarm outlasts a reload, and the overlay shows it above the fold with the faults, and clears it', async () => {
  const alarm = '<brush id="alarm" color="red" begin="notify(fire)" end="notify(clear)"/>';
  const { page, overlay } = await open({}, '', `<par><seq>${BODY}</seq>${alarm}</par>`);
  await page.evaluate(() => window.placard.notify('fire'));
  await expectPlaying(page, 'green', 'alarm');
  await page.reload();
  await expectPlaying(page, 'green', 'alarm');

  await page.keyboard.press('Control+Alt+KeyS');
  const { y, height } = await overlay.getByText('gone.png is skipped').first().boundingBox();
  expect(y + height).toBeLessThan(440);
  await overlay.getByRole('button', { name: 'Clear fire' }).tap();
  await expectPlaying(page, 'green');
  expect(await overlay.locator('.notifications').isVisible()).toBe(false);
});
