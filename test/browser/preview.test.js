import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { fixture, png } from '../fixtures/media.js';
import { folderWith, serving, smil, webServer } from '../fixtures/sites.js';
import { useBrowser } from './support/browser.js';
import { COLORS, colorAt } from './support/pixels.js';

const newPage = useBrowser();
const MEDIA = Object.fromEntries(['red', 'green', 'blue'].map((color) => [`${color}.png`, png(COLORS[color])]));
const MONDAY_NOON = ['--start', '2030-06-03T12:00', '--tz', 'Europe/Berlin'];

const still = (color, attributes) => `<img id="${color}" src="${color}.png" region="main" ${attributes}/>`;
const daily = (from, to) => `begin="wallclock(R/2030-01-01T${from}/P1D)" end="wallclock(R/2030-01-01T${to}/P1D)"`;

/** Opens the preview, paused at the start. */
async function previewOf(address, ...args) {
  const { url } = await serving('preview', address, ...MONDAY_NOON, ...args);
  const page = await newPage({ viewport: { width: 1100, height: 700 } });
  await page.goto(`${url}?paused`);

  const expectText = (selector, text) =>
    expect.poll(() => page.locator(selector).allInnerTexts().then(String)).toContain(text);
  async function colorOnScreen() {
    const { x, y, width, height } = await page.locator('.screen').boundingBox();
    const clip = { x: x + width / 2, y: y + height * 0.6, width: 2, height: 2 };
    return colorAt(PNG.sync.read(await page.screenshot({ clip })), 0, 0);
  }
  return {
    page,
    expectText,
    expectTime: (time) => expectText('[role=timer]', time),
    expectColor: (color) => expect.poll(colorOnScreen).toBe(color),
    button: (name) => page.getByRole('button', { name }),
    async press(...keys) {
      for (const key of keys) await page.keyboard.press(key);
    },
    async goTo(time) {
      await page.getByLabel('Go to', { exact: true }).fill(time);
      await page.keyboard.press('Enter');
    },
  };
}

async function preview(playlist, files = {}, ...args) {
  const folder = folderWith({ ...MEDIA, ...files, 'index.smil': playlist });
  const save = (content, name = 'index.smil') => writeFileSync(join(folder, name), content);
  return { folder, save, ...(await previewOf(join(folder, 'index.smil'), ...args)) };
}

test('the keyboard and the ruler move the real picture both ways, and nothing is stored', async () => {
  const { page, press, expectColor, expectTime, expectText } = await preview(
    smil(`${still('green', 'dur="2s"')}<video src="short.webm" region="main"/>${still('blue', 'dur="1h"')}`),
    { 'short.webm': fixture('short.webm') },
  );
  await expectColor('green');
  await page.locator('.timeline[aria-busy=false]').waitFor();
  await press('ArrowDown');
  await expectTime('Mon 2030-06-03 12:00:02.000');
  await expectColor('red');
  // The video turns blue after a quarter of a second, which is less than a screen would seek for.
  await press(...Array(5).fill('ArrowRight'));
  await expectColor('red');
  await press(...Array(3).fill('ArrowRight'));
  await expectTime('12:00:02.320');
  await expectColor('blue');
  await press(...Array(3).fill('ArrowLeft'));
  await expectColor('red');
  await press('Shift+ArrowLeft');
  await expectColor('green');

  await press('+');
  const ruler = await page.locator('.ruler').boundingBox();
  await page.mouse.click(ruler.x + ruler.width * 0.5, ruler.y + 9);
  await expectTime('12:00:15.');
  await page.mouse.click(ruler.x + ruler.width * 0.5, ruler.y + ruler.height + 15);
  await expectText('.inspector', 'It began at 12:00:02, in its turn as item 3 of 3.');

  const stored = await page.evaluate(async () => [
    localStorage.length,
    ...(await Promise.all([indexedDB.databases(), caches.keys(), navigator.serviceWorker.getRegistrations()])).flat(),
  ]);
  expect(stored).toEqual([0]);
});

test('speed moves both the clock and a video', async () => {
  const { page, press, expectColor } = await preview(smil('<video src="minute.webm" region="main" dur="1h"/>'), {
    'minute.webm': fixture('minute.webm'),
  });
  await expectColor('red');
  await press('l', 'l', 'l', 'l', 'Space');
  await expect.poll(() => page.evaluate(() => document.querySelector('.screen video')?.playbackRate)).toBe(16);
  // At the usual speed that would take twice as long as the test waits.
  await expectColor('blue');
});

test('it goes to a date and a zone, shows the week, and says why not', async () => {
  const { page, press, goTo, button, expectColor, expectText, expectTime } = await preview(
    smil(`<par>
      ${still('red', daily('08:00', '14:00'))}
      ${still('green', daily('17:00', '22:00'))}
      ${still('blue', 'begin="wallclock(2030-06-07T06:30Z)" dur="1h"')}
    </par>`),
  );
  await expectColor('red');
  await press('/', 'g', 'r', 'ArrowDown', 'Escape');
  await expectText('.inspector', 'Its window is closed until 17:00.');
  await expectText('.source [aria-current]', '<img id="green"');
  await button('Go to its next turn').click();
  await expectColor('green');
  await expectText('.inspector', 'Its window is open until 22:00.');

  await goTo('2030-06-07T08:45');
  await expectColor('blue');
  await page.getByLabel('Time zone').selectOption('Asia/Tokyo');
  await expectColor('red');
  await expectTime('Fri 2030-06-07 08:45:00');

  await press('w');
  await page.locator('.week[aria-busy=false]').waitFor();
  const tuesday = page.locator('.day').nth(1).getByRole('button');
  expect(await tuesday.allInnerTexts()).toEqual([
    'Nothing plays 00:00–08:00',
    'red 08:00–14:00',
    'Nothing plays 14:00–17:00',
    'green 17:00–22:00',
    'Nothing plays 22:00–24:00',
  ]);
  await tuesday.nth(2).press('Enter');
  await expectTime('Tue 2030-06-04 14:00:00');
  await expectText('.blank-note', 'Nothing plays');

  await page.getByRole('tab', { name: 'Problems' }).click();
  await expectText('.problems', 'from 22:00 to 08:00');
  await expectText('.problems', 'from 14:00 to 17:00');
  await expectText('.problems', '2030-06-03 to 2030-06-09, in Asia/Tokyo');

  await expect.poll(() => page.url()).toContain('at=2030-06-04T14:00');
  await page.reload();
  await expectTime('Tue 2030-06-04 14:00:00.000');
  expect(await page.getByLabel('Time zone').inputValue()).toBe('Asia/Tokyo');

  // Typing the day 15 passes through the 1st, which is before the start.
  await page.clock.install();
  await page.getByLabel('Go to', { exact: true }).fill('2030-06-01T14:00');
  await page.clock.runFor(1000);
  await goTo('2030-06-15T14:00');
  await expectTime('Sat 2030-06-15 14:00:00');
  expect(await page.getByLabel('Screen started').inputValue()).toBe('2030-06-03T12:00');

  await goTo('2030-05-01T18:00');
  await expectColor('green');
  expect(await page.getByLabel('Screen started').inputValue()).toBe('2030-05-01T00:00');
});

test('a save keeps the position, the selection and the touches, and a mistake keeps the last picture', async () => {
  const playlist = (color, before = '') =>
    smil(`${before}<par>${still('red', 'dur="1h"')}
      <img id="top" src="${color}.png" region="main" begin="red.activateEvent" dur="1h"/></par>`);
  const { page, folder, save, press, expectColor, expectText, expectTime } = await preview(playlist('green'));
  await expectColor('red');
  await press('Shift+ArrowRight', 't');
  await page.locator('.screen').click();
  await expectColor('green');
  await press('Shift+ArrowRight', 't');
  await page.locator('.screen').click();

  save(playlist('blue', '<!-- Everything moves down. -->\n'));
  await expectColor('blue');
  await expectText('.inspector', 'It began at 12:00:01, on a touch on red.');
  await expectText('.source [aria-current]', 'blue.png');
  await expectTime('12:00:02.000');

  save(playlist('blue').slice(0, -9));
  await expectText('.notices', 'This is the last version that played.');
  await expectColor('blue');
  save('<smil>\n<body>', 'inner.smil');
  save(playlist('green').replace('<par>', '<par><ref src="inner.smil" region="main"/>'));
  await expectText('.notices', 'inner.smil');
  save(playlist('green'));
  await expectColor('green');

  save(png(COLORS.yellow, 40), 'green.png');
  await expectColor('yellow');
  rmSync(join(folder, 'green.png'));
  await expectColor('red');
  await expectText('.inspector', "green.png is skipped: there is no such file in the playlist's folder.");
  await page.getByRole('tab', { name: 'Problems' }).click();
  await expectText('.problems', 'missing-media');
});

test('it has buttons for keys and triggers, which stay at their time, and it turns the screen', async () => {
  const inputs = join(folderWith({ 'in.json': '{"events":[{"at":5000,"key":"k"}]}' }), 'in.json');
  const { page, press, goTo, button, expectColor, expectText } = await preview(
    smil(`<excl dur="indefinite">
      <priorityClass>${still('blue', 'begin="notify(fire)" dur="2s"')}${still('green', 'begin="accesskey(k)" dur="2s"')}</priorityClass>
      <priorityClass><switch>
        <brush color="white" begin="0s" dur="1h" systemScreenSize="1900X1000"/>${still('red', 'begin="0s" dur="1h"')}
      </switch></priorityClass></excl>`),
    {},
    '--inputs',
    inputs,
  );
  await expectColor('red');
  await page.locator('.screen').click();
  await press('Shift+ArrowRight');
  await button('Trigger fire').click();
  await expectColor('blue');
  await expectText('.inspector', 'It is paused for blue, which has a higher priority.');
  await press('ArrowLeft');
  await expectColor('red');
  await press('ArrowRight');
  await expectColor('blue');
  await goTo('2030-06-03T12:00:06');
  await expectColor('green');
  await button('Remove the key k').click();
  await expectColor('red');

  await press('o');
  await expectText('.outline', 'main');
  await press('r');
  await expectColor('white');
  await expectText('.inspector', 'A switch or a test attribute leaves it out');
  await page.getByLabel('Screen size').selectOption('HD');
  await expectText('.centre .figures', '720 × 1280');
  await expectColor('red');
  await page.getByLabel('Screen size').selectOption('As the layout');
  await expectText('.centre .figures', '320 × 180');
});

test('the keyboard alone works links and keys, and a change of language keeps to its time', async () => {
  const { page, press, button, expectColor, expectTime } = await preview(
    smil(`<par>
      <a href="placard:set?systemLanguage=de" alt="Deutsch">
        <switch>${still('green', 'dur="1h" systemLanguage="de"')}${still('red', 'dur="1h"')}</switch>
      </a>
      ${still('blue', 'begin="accesskey(k)" dur="1s"')}
    </par>`),
  );
  await expectColor('red');
  await press('Shift+ArrowRight', 'p', 'Tab');
  expect(await page.locator(':focus').getAttribute('aria-label')).toBe('Touch Deutsch');
  await press('Enter');
  await expectColor('green');
  await press('ArrowLeft');
  await expectColor('red');
  await press('ArrowRight');
  await expectColor('green');

  // The page's own K would play.
  await press('k');
  await expectColor('blue');
  await expectTime('12:00:01.000');
  await button('Clear the inputs').press('Enter');
  await expectColor('red');
});

test('beside an editor, nothing is cut off and the page does not scroll sideways', async () => {
  const { page, press, expectColor } = await preview(smil(still('red', 'dur="1h"')));
  await expectColor('red');
  const cutOff = () =>
    [document.documentElement, ...document.querySelectorAll('.timecode, .bar')]
      .filter((element) => element.scrollWidth > element.clientWidth)
      .map((element) => element.className || element.tagName);
  for (const width of [1440, 1100, 960, 720]) {
    await page.setViewportSize({ width, height: 800 });
    for (const panel of ['timeline', 'week']) {
      await page.locator(`.${panel}`).waitFor();
      await expect.poll(() => page.evaluate(cutOff), { message: `${panel} at ${width} px` }).toEqual([]);
      await press('w');
    }
  }
});

test('it follows a link to another playlist and comes back, on a web server', async () => {
  const { url, files } = await webServer({
    ...MEDIA,
    'index.smil': smil(`<a href="other.smil" accesskey="1">${still('red', 'dur="1h"')}</a>`),
    'other.smil': smil(still('green', 'dur="1h"')),
  });
  const { press, button, expectColor, expectText, expectTime } = await previewOf(`${url}index.smil`);
  await expectColor('red');
  await press('Shift+ArrowRight');
  await button('Key 1').click();
  await expectColor('green');
  await expectText('.source', 'green.png');
  await press('Shift+ArrowRight');
  await button('Back to the main playlist').click();
  await expectColor('red');
  await expectTime('12:00:01.000');
  files['index.smil'] = smil(still('blue', 'dur="1h"'));
  await expectColor('blue');
});

test("an item with a mistyped date is listed, and the inspector has its warning but not its neighbour's", async () => {
  const items = [
    still('red', 'dur="5s"'),
    still('blue', 'begin="wallclock(03/04/2031)"'),
    still('green', 'dur="2,5s"'),
  ];
  const { page, expectText } = await preview(smil(items.join('')));
  await page.getByRole('option', { name: 'blue' }).click();
  await expectText('.inspector', 'Its begin has a mistake');
  await expectText('.inspector', 'could be 2031-03-04 or 2031-04-03');
  expect(await page.locator('.inspector').innerText()).not.toContain('2.5s');
});

test('of 10,000 items it draws only those in sight, and it starts with a broken file', async () => {
  const { page, save, press, expectColor, expectText } = await preview('<smil><body>');
  await expectText('.notices', 'Line 1');
  const items = Array.from(
    { length: 10_000 },
    (_, at) => `<img id="i${at}" src="${at < 9999 ? 'red' : 'blue'}.png" dur="5s"/>`,
  );
  save(smil(items.join('\n')));
  await expectColor('red');
  await page.getByRole('listbox').press('End');
  await expectText('.inspector', 'Plays next on Tue 2030-06-04 01:53:15');
  await press(...Array(11).fill('-'));
  await page.getByRole('button', { name: 'Go to its next turn' }).click();
  await expectColor('blue');
  expect(await page.locator('body *').count()).toBeLessThan(2000);
});
