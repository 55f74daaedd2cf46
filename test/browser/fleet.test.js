import { describe, expect, it } from 'vitest';
import { fixture, png } from '../fixtures/media.js';
import { filesIn, folderWith, placard, play, smil, webServer } from '../fixtures/sites.js';
import { PASSWORD } from '../fleet/support/collector.js';
import { eventually, fleetOf } from '../fleet/support/rig.js';
import { playWith, statusWith } from '../fleet/support/samples.js';
import { expectPlaying, expectStatus, useBrowser } from './support/browser.js';

const newPage = useBrowser();
const NAME = 'shop/left';
const RED = [255, 0, 0];

const MENU = {
  'index.smil': smil(`<par>
    <img id="menu" src="red.png" region="main" dur="1s" repeatCount="indefinite"/>
    <brush id="alarm" color="blue" region="main" begin="notify(fire)" dur="indefinite"/>
  </par>`),
  'red.png': png(RED),
};
const loopOf = (id) => smil(`<img id="${id}" src="red.png" region="main" dur="1s"/>`);

/** A screen under `placard play`, once its fleet has heard that it plays. */
async function screenInFleet(files, query = '') {
  const fleet = await fleetOf([NAME]);
  const { url } = await play(`${folderWith(files)}/index.smil`, '--broker', fleet.brokerUrl, '--key', fleet.keys[NAME]);
  const page = await newPage();
  await page.goto(url + query);
  await expectReported(fleet.collector, { state: 'playing', offlineReady: true });
  return { ...fleet, page };
}

const expectReported = (collector, status) =>
  eventually(() => collector.screen(NAME)).toMatchObject({ isOnline: true, status });

/** Sends a command, and gives its result. */
async function sendCommand(collector, scope, command, more) {
  await eventually(() => collector.screen(NAME)).toMatchObject({ isOnline: true });
  await collector.command(scope, command, more);
  const latest = async () => (await collector.ask('fleet')).dispatches[0];
  await eventually(latest).toSatisfy(({ done, failed }) => done + failed === 1);
  return (await latest()).errors[0]?.error ?? 'done';
}

async function expectReload(page, cause) {
  const loaded = page.waitForEvent('load');
  expect(await cause()).toBe('done');
  await loaded;
}

describe('a screen in a fleet', () => {
  it('reports, and takes commands for itself, its group and the fleet', async () => {
    const { collector, page } = await screenInFleet(MENU);
    await expectReported(collector, { playing: [{ id: 'menu' }], faults: [], release: { files: 1 } });
    await eventually(async () => (await collector.screen(NAME)).pictureEpochMs).not.toBeNull();

    expect(await sendCommand(collector, 'shop', 'notify', { name: 'fire' })).toBe('done');
    await expectPlaying(page, 'menu', 'alarm');
    await page.evaluate(() => {
      window.placard.betweenItems = async () => {};
    });
    await expectReload(page, () => sendCommand(collector, '', 'reload'));
    // An alarm lasts through a reload.
    await expectPlaying(page, 'menu', 'alarm');
  });

  it('changes its playlist, keeps it when its cache is cleared, and goes back', async () => {
    const { collector, page } = await screenInFleet({ ...MENU, 'index.smil': loopOf('menu') });
    const server = await webServer({ ...MENU, 'sale.smil': loopOf('sale') });
    const change = (path) => sendCommand(collector, NAME, 'playlist', { url: path && server.url + path });
    await expectReload(page, () => change('sale.smil'));
    await expectStatus(page, { playing: [{ id: 'sale' }], offlineReady: true });
    const downloads = () => server.log.filter(({ path, status }) => path.endsWith('red.png') && status === 200).length;
    const before = downloads();
    await expectReload(page, () => sendCommand(collector, NAME, 'clear-cache'));
    await expectStatus(page, { playing: [{ id: 'sale' }], offlineReady: true });
    expect(downloads()).toBeGreaterThan(before);

    await expectReload(page, () => change(null));
    await expectPlaying(page, 'menu');
  });

  it.each(['canvas', 'webgl'])('sends a screenshot with its video in it, on %s', async (renderer) => {
    const body = `<par><video src="minute.webm" region="main"/><img src="red.png" region="side" dur="indefinite"/></par>`;
    const regions = '<region id="main" fit="fill"/><region id="side" width="80" z-index="1" fit="fill"/>';
    const files = { ...MENU, 'index.smil': smil(body, { regions }), 'minute.webm': fixture('minute.webm') };
    const { collector, page } = await screenInFleet(files, `?renderer=${renderer}`);
    await page.evaluate(() => window.placard.pause());
    const colorsOf = (picture) =>
      page.evaluate(
        async (bytes) => {
          const context = new OffscreenCanvas(320, 180).getContext('2d');
          context.drawImage(await createImageBitmap(new Blob([new Uint8Array(bytes)])), 0, 0);
          return [40, 280].flatMap((x) => [...context.getImageData(x, 30, 1, 1).data].slice(0, 3));
        },
        [...picture],
      );

    expect(await sendCommand(collector, NAME, 'screenshot')).toBe('done');
    const sent = await colorsOf(new Uint8Array(await (await collector.fetch(`picture?screen=${NAME}`)).arrayBuffer()));
    const seen = await colorsOf(await page.screenshot());
    expect(Math.max(...seen.slice(3))).toBeGreaterThan(100);
    expect(Math.max(...sent.map((value, index) => Math.abs(value - seen[index])))).toBeLessThan(24);
  });

  it('takes its key from its address once, on a built site, and keeps it against a false one', async () => {
    const { collector, brokerUrl, keys } = await fleetOf([NAME]);
    const site = folderWith();
    await placard('build', `${folderWith(MENU)}/index.smil`, '-o', site, '--broker', brokerUrl);
    const url = `${(await webServer(filesIn(site))).url}index.html`;
    const page = await newPage();
    await page.goto(url);
    await expectStatus(page, { state: 'playing', faults: [{ message: expect.stringContaining('#key=') }] });

    for (const key of [keys[NAME], `${NAME}:false`]) {
      await page.goto('about:blank');
      await eventually(() => collector.screen(NAME)).toMatchObject({ isOnline: false });
      await page.goto(`${url}#key=${key}`);
      await expectReported(collector, { state: 'playing', faults: [] });
      expect(page.url()).toBe(url);
    }
  });

  it('is no such thing for a query string', async () => {
    const { brokerUrl, keys } = await fleetOf([NAME]);
    const page = await newPage({ serviceWorkers: 'block' });
    const requests = [];
    page
      .on('request', (request) => requests.push(request.url()))
      .on('websocket', (socket) => requests.push(socket.url()));
    await page.goto(`${(await play(`${folderWith(MENU)}/index.smil`)).url}?broker=${brokerUrl}&key=${keys[NAME]}`);
    await expectPlaying(page, 'menu');
    expect(requests.filter((url) => /^ws:|\/join-/.test(url))).toEqual([]);
  });
});

it("lets the operator sign in, enrol, find a screen, command it and see its plays, with the screens' text as text", async () => {
  const { collector, ...fleet } = await fleetOf([NAME, 'shop/right']);
  const markup = '<img src=x onerror="document.title=1">';
  const left = await fleet.connect(NAME);
  await left.listen('placard/shop/commands');
  left.say('status', statusWith({ faults: [{ code: 'media/missing', message: markup }] }));
  left.say('plays', { timeZone: 'UTC', plays: [playWith({ id: 'a', src: markup, beganAtMs: Date.now() })] });

  const page = await newPage({ viewport: { width: 1280, height: 720 } });
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  const rows = () => page.locator('tbody tr').allInnerTexts();
  await page.goto(collector.url);
  await page.getByLabel('Password').fill('wrong');
  await press('Sign in');
  await page.getByText('That is not the password').waitFor();
  await page.getByLabel('Password').fill(PASSWORD);
  await press('Sign in');

  await press('Enrol screens');
  await page.getByRole('textbox').fill('depot/door');
  await press('Make keys');
  await page
    .getByText(`--broker ${collector.brokerUrl} --time-source ${collector.url}time --key depot/door:`)
    .waitFor();
  await press('Close');
  await eventually(rows).toHaveLength(3);
  await page.getByRole('searchbox').fill('onerror');
  await eventually(rows).toEqual([expect.stringContaining(markup)]);

  await page.getByRole('link', { name: 'shop', exact: true }).click();
  await page.getByText('To the group shop').waitFor();
  await press('Notify');
  await page.getByLabel('Name').fill('fire');
  await press('Send');
  await eventually(() => left.heard.map(([, text]) => JSON.parse(text))).toMatchObject([
    { command: 'notify', name: 'fire' },
  ]);
  left.say('results', JSON.parse(left.heard[0][1]));
  await page.getByText('1 of 1 done').waitFor();

  await page.getByRole('link', { name: NAME }).click();
  await page.getByRole('link', { name: 'Show its plays' }).click();
  await eventually(rows).toEqual([expect.stringMatching(/^<img src=x.*\t1\t10 sec\t1$/)]);
  await press('Sign out');
  await page.getByLabel('Password').waitFor();
});
