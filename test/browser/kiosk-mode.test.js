import { readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { runKiosk } from '../../src/server/kiosk/kiosk.ts';
import { systemClock } from '../../src/shared/clock.ts';
import { png } from '../fixtures/media.js';
import { folderWith, smil, webServer } from '../fixtures/sites.js';
import { running } from '../server/support/running.js';
import { fakeLog } from '../support/fake-log.js';
import { findChromium, LAUNCH_ARGS } from './support/find-chromium.js';
import { findXvfb, startDisplay } from './support/xvfb.js';

const [RED, GREEN, BLACK] = [
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 0],
];
const SLOW = { timeout: 60_000 };
/** Loopback only, and with a port for the test to look in by. */
const BROWSER_ARGS = [...LAUNCH_ARGS, '--remote-debugging-port=0'];

const browserPidOf = (profile) => Number(readlinkSync(join(profile, 'SingletonLock')).split('-').at(-1));

/** Looks into the kiosk's browser from the side. */
async function playerPageOf(profile) {
  const [port] = readFileSync(join(profile, 'DevToolsActivePort'), 'utf8').split('\n');
  const [context] = (await chromium.connectOverCDP(`http://127.0.0.1:${port}`)).contexts();
  return context.pages()[0];
}

async function kioskWith(playlist, ...flags) {
  const [display, folder] = [await startDisplay(640, 360), folderWith()];
  const [profile, switched] = [join(folder, 'profile'), join(folder, 'switched')];
  const command = await running(
    [
      ...[playlist, '--kiosk', '--profile', profile, ...flags, ...BROWSER_ARGS.map((arg) => `--browser-arg=${arg}`)],
      ...['off', 'on'].flatMap((state) => [`--display-${state}`, `printf '${state} ' >> '${switched}'`]),
    ],
    { DISPLAY: display.name, WAYLAND_DISPLAY: '', CHROME_PATH: findChromium() },
  );
  const expectFilled = (color) => expect.poll(display.corners, SLOW).toEqual([color, color]);
  return {
    command,
    profile,
    corners: () => display.corners(),
    expectFilled,
    switches: () => readFileSync(switched, 'utf8').trim(),
  };
}

describe.runIf(findXvfb())('under Xvfb', () => {
  test('the screen comes back after its browser is killed or its page crashes, and stops cleanly', async () => {
    const blank = '<ref src="adapi:blankScreen" begin="notify(night)" end="notify(day)" dur="indefinite"/>';
    const body = `<par><img src="a.png" dur="indefinite"/>${blank}</par>`;
    const folder = folderWith({ 'index.smil': smil(body), 'a.png': png(RED) });
    const { command, profile, corners, switches } = await kioskWith(join(folder, 'index.smil'), '--token', 't');
    const post = async (name) =>
      (await fetch(`${command.url}notify?name=${name}&access_token=t`, { method: 'POST' })).status;
    /** It repeats the notification, since a page that has just started may not be listening yet. */
    const expectAfter = (name, color, power) =>
      expect
        .poll(async () => [await post(name), await corners(), switches().split(' ').at(-1)], SLOW)
        .toEqual([200, [color, color], power]);
    const night = async () => {
      await expectAfter('day', RED, 'on');
      await expectAfter('night', BLACK, 'off');
    };

    await night();
    process.kill(browserPidOf(profile), 'SIGKILL');
    await expect.poll(command.log).toContain('SIGKILL');
    await night();
    const page = await playerPageOf(profile);
    (await page.context().newCDPSession(page)).send('Page.crash').catch(() => {});
    await expect.poll(command.log, SLOW).toContain('in a crash');
    await night();

    const pid = browserPidOf(profile);
    expect(await command.stop('SIGINT')).toEqual([0, null]);
    expect(() => process.kill(pid, 0)).toThrow('ESRCH');
    expect(switches()).toMatch(/^on( off on){3,}$/);
    expect(command.log()).toMatch(/again in 0.5 s, because it was ended by SIGKILL.*lost the page in a crash/s);
  }, 240_000);

  test('a visitor cannot leave or zoom the player, and input inside a page reaches it', async () => {
    const site = await webServer({ 'page.html': '<body style="background: #0f0">', 'away.html': 'Away' });
    const pageUrl = `${site.url.replace('127.0.0.1', 'insecure.test')}page.html`;
    const folder = folderWith({ 'index.smil': smil(`<ref src="${pageUrl}" type="text/html" dur="indefinite"/>`) });
    const { command, profile, expectFilled } = await kioskWith(join(folder, 'index.smil'));
    await expectFilled(GREEN);
    const page = await playerPageOf(profile);

    await page.evaluate(() => {
      window.noted = 0;
      window.placard.noteActivity = () => window.noted++;
    });
    const touch = () => page.mouse.click(300, 200).then(() => page.evaluate(() => window.noted));
    await expect.poll(touch).toBeGreaterThan(0);

    await page.evaluate(() => {
      console.warn('Placard: A warning about /a.png?token=hush');
      setTimeout(() => null.length);
    });
    await expect.poll(command.log).toMatch(/^warning: In the page: A warning about \/a.png\?token=…$/m);
    await expect.poll(command.log).toMatch(/^error: In the page: Uncaught TypeError.*\n\s+at /m);

    // The browser would zoom the whole player, and its profile would remember that.
    const frame = page.frames().find((each) => each.url() === pageUrl);
    await frame.evaluate(() => {
      window.blocked = [];
      const note = ({ type, key = type, defaultPrevented }) =>
        key !== 'Control' && window.blocked.push([key, defaultPrevented]);
      for (const type of ['keydown', 'wheel']) addEventListener(type, note, { passive: false });
    });
    for (const key of ['-', 'Control+-']) await page.keyboard.press(key);
    await page.keyboard.down('Control');
    await page.mouse.wheel(0, -120);
    await page.keyboard.up('Control');
    await expect
      .poll(() => frame.evaluate('blocked'))
      .toEqual([
        ['-', false],
        ['-', true],
        ['wheel', true],
      ]);
    expect(await page.evaluate('devicePixelRatio')).toBe(1);

    await page.evaluate((url) => {
      window.popup = open(url);
      location.href = url;
    }, `${site.url}away.html`);
    await expect.poll(() => page.evaluate(() => window.popup.closed)).toBe(true);
    expect([page.url(), await page.evaluate(() => window.noted > 0)]).toEqual([command.url, true]);

    const wasBlank = page.waitForEvent('framenavigated', (frame) => frame.url() === 'about:blank');
    await page.evaluate(() => location.assign('about:blank'));
    await wasBlank;
    await expect.poll(() => page.url()).toBe(command.url);
  }, 180_000);

  test('a browser whose page hangs is started again', async () => {
    const hangs = `<script>placard = Object.assign(new EventTarget(), { status() { for (;;); } })</script>`;
    const site = await webServer({ 'index.html': hangs });
    vi.stubEnv('DISPLAY', (await startDisplay(640, 360)).name);
    const [stop, log] = [new AbortController(), fakeLog()];
    const args = [...LAUNCH_ARGS, '--no-sandbox'];
    const browser = { executable: findChromium(), profile: folderWith(), url: site.url, args };
    const stopped = runKiosk({ browser, display: {}, hungMs: 5000, clock: systemClock, log }, stop.signal);
    onTestFinished(async () => {
      stop.abort();
      await stopped;
      vi.unstubAllEnvs();
    });

    await expect.poll(() => site.requests.filter((each) => each === 'GET index.html').length, SLOW).toBeGreaterThan(1);
    expect(log.entries.find((entry) => entry.startsWith('warn'))).toContain('has not answered for 5 s');
  });
});
