import { expect, test } from 'vitest';
import { fixture, png } from '../fixtures/media.js';
import { entriesIn, reportServer, subscribing } from '../fixtures/reports.js';
import { folderWith, siteWith, smil, webServer } from '../fixtures/sites.js';
import { running } from '../server/support/running.js';
import { expectPlaying, expectShown, expectStatus, statusOf, switchOn, useBrowser } from './support/browser.js';

const newPage = useBrowser();
const PICTURE = png([0, 255, 0]);

const logged = (id, attributes, src = 'a.png') =>
  `<img id="${id}" src="${src}" ${attributes}><param name="logContentId" value="${id}"/></img>`;
const current = (page) => page.evaluate(() => window.placard.currentPlays().map(({ itemId }) => itemId));
const notify = (page, name) => page.evaluate((each) => window.placard.notify(each), name);

/** Returns a function that gives the plays that have ended. */
async function listenForPlays(page) {
  await page.evaluate(() => {
    window.plays = [];
    window.placard.addEventListener('playend', ({ detail }) => window.plays.push(detail));
  });
  return () => page.evaluate(() => window.plays);
}

test('only what is in sight has a play, and nothing of reporting is loaded for it', async () => {
  const regions = `<region id="main" fit="fill"/><region id="left" width="50%" fit="fill"/>
    <region id="top" fit="fill" z-index="1"/><region id="outside" left="400" width="10"/>`;
  const body = `<par>
    <excl dur="indefinite"><priorityClass peers="pause">
      <video id="spot" src="minute.webm" region="main" begin="notify(go)"/>
      <img id="news" src="a.png" region="left" begin="notify(news)" end="notify(over)"/>
    </priorityClass></excl>
    <img id="logo" src="a.png" region="left" begin="notify(go)" dur="indefinite"/>
    <img id="gone" src="gone.png" region="left" dur="indefinite"/>
    <img id="unseen" src="a.png" region="outside" dur="indefinite"/>
    <img id="poster" src="halves.jpg" region="top" begin="notify(cover)" end="notify(uncover)"/>
    <ref src="adapi:blankScreen" begin="notify(off)" end="notify(on)"/>
  </par>`;
  const files = { 'a.png': PICTURE, 'minute.webm': fixture('minute.webm'), 'halves.jpg': fixture('halves.jpg') };
  const site = await siteWith({ 'index.smil': smil(body, { regions }), ...files });
  const page = await newPage();
  await page.goto(site.url);
  await expectStatus(page, { state: 'playing' });
  const ended = await listenForPlays(page);
  await notify(page, 'go');
  await expect.poll(async () => (await current(page)).sort()).toEqual(['logo', 'spot']);

  /** Whether the spot's time goes on being counted while the player looks twice. */
  const isCounted = () =>
    page.evaluate(async () => {
      const shownMs = () => window.placard.currentPlays().find(({ itemId }) => itemId === 'spot').shownMs;
      const aWhile = () => new Promise((resolve) => setTimeout(resolve, 600));
      const beforeMs = shownMs();
      await aWhile();
      return shownMs() > beforeMs;
    });
  for (const [start, stop] of [
    ['news', 'over'],
    ['cover', 'uncover'],
    ['off', 'on'],
  ]) {
    await notify(page, start);
    await expect.poll(isCounted, { message: start }).toBe(false);
    await notify(page, stop);
    await expect.poll(isCounted, { message: stop }).toBe(true);
  }

  await page.evaluate(() => window.placard.endElement('spot'));
  await expect.poll(async () => (await ended()).map(({ itemId }) => itemId)).toEqual(['news', 'poster', 'spot']);
  expect(await ended()).toMatchObject([
    { src: 'a.png', region: 'left', completed: true, fault: null },
    { completed: true },
    { src: 'minute.webm', region: 'main', completed: false },
  ]);
  const stored = await page.evaluate(async () => (await indexedDB.databases()).map(({ name }) => name).join());
  expect(stored).not.toMatch(/plays|events/);
  expect(
    await page.evaluate(() =>
      performance
        .getEntriesByType('resource')
        .map(({ name }) => name)
        .join(),
    ),
  ).not.toContain('reporter');
});

test('each repeat is a play, a hidden page shows nothing, and a new release cuts an item short', async () => {
  const body = `<excl dur="indefinite"><seq begin="notify(go)">
    <img id="loop" src="a.png" dur="1.5s" repeatCount="2"/><img id="long" src="a.png" dur="1h"/></seq></excl>`;
  const head = '<meta http-equiv="Refresh" content="1"/>';
  const site = await siteWith({ 'index.smil': smil(body, { head }), 'a.png': PICTURE });
  const page = await newPage();
  await page.goto(site.url);
  await expectStatus(page, { state: 'playing' });
  const ended = await listenForPlays(page);
  await notify(page, 'go');
  await expect.poll(() => current(page)).toEqual(['long']);

  const setHidden = (value) =>
    page.evaluate((hidden) => {
      Object.defineProperty(document, 'hidden', { value: hidden, configurable: true });
      document.dispatchEvent(new Event('visibilitychange'));
    }, value);
  await setHidden(true);
  site.files['index.smil'] = smil('<img id="next" src="a.png" dur="1h"/>');
  await expectPlaying(page, 'next');
  expect(await current(page)).toEqual([]);
  await setHidden(false);
  await expect.poll(() => current(page)).toEqual(['next']);

  const plays = await ended();
  expect(plays).toMatchObject([{ itemId: 'loop' }, { itemId: 'loop' }, { itemId: 'long', fault: 'play/cut-short' }]);
  expect(Math.abs(plays[1].beganAtMs - plays[0].endedAtMs)).toBeLessThanOrEqual(2);
});

test('plays outlast a dead server and a killed browser: none is lost, none comes twice', async () => {
  const mock = await reportServer();
  mock.status = 503;
  const body = `${logged('first', 'dur="1s"')}${logged('gone', 'dur="1s"', 'gone.png')}<img src="a.png" dur="1s"/>
    ${logged('last', 'dur="1h"')}`;
  const head = subscribing({ PlaylogCollection: `${mock.url}logs` });
  const site = await siteWith({ 'index.smil': smil(body, { head }), 'a.png': PICTURE });
  const profile = folderWith();
  let page = await switchOn(profile);
  await page.goto(`${site.url}?playerId=shop`);
  await expectPlaying(page, 'last');
  const savedMs = () =>
    page.evaluate(async () => {
      const result = (request) =>
        new Promise((resolve) => request.addEventListener('success', () => resolve(request.result)));
      const database = await result(indexedDB.open('placard plays shop', 1));
      const wills = await result(database.transaction('wills').objectStore('wills').getAll());
      return wills.flat().find(({ itemId }) => itemId === 'last')?.shownMs ?? 0;
    });
  await expect.poll(async () => (await statusOf(page)).faults.map(({ code }) => code)).toContain('reports/unsent');
  await expect.poll(savedMs).toBeGreaterThan(1000);

  const session = await page.context().browser().newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  const closed = page.context().waitForEvent('close');
  process.kill(processInfo.find(({ type }) => type === 'browser').id, 'SIGKILL');
  await closed;

  mock.status = 201;
  page = await switchOn(profile);
  await page.goto(`${site.url}?playerId=shop`);
  const played = () => entriesIn(mock.bodiesAt('logs/playlog-'), 'contentPlayed');
  await expect.poll(() => played().map(({ contentId }) => contentId)).toEqual(['first', 'last', 'first']);
  expect(mock.taken[0].path).toBe(mock.refused[0].path);
  expect(Date.parse(played()[1].endTime)).toBeGreaterThan(Date.parse(played()[1].startTime));
  await expectStatus(page, { faults: [{ code: 'media/missing' }] });
});

test('every report goes through the relay, and each task is done once', async () => {
  const mock = await reportServer({ cors: false });
  const types = 'PlaylogCollection EventlogCollection SystemReport InventoryReport TaskExecutionReport TaskSchedule';
  const head = subscribing(Object.fromEntries(types.split(' ').map((type) => [type, mock.url + type])));
  const body = `${logged('ad', 'dur="1s"')}<img src="gone.png" dur="1s"/><img id="rest" src="a.png" dur="1h"/>`;
  const origin = await webServer({ 'index.smil': smil(body, { head }), 'a.png': PICTURE }, { cors: false });
  const command = await running([
    `${origin.url}index.smil`,
    '--reports',
    'iadea',
    '--player-name',
    'Till',
    '--tz',
    'Asia/Tokyo',
  ]);
  const page = await newPage();
  await page.goto(command.url);

  const sent = (type, name) => entriesIn(mock.bodiesAt(type), name);
  const latest = (type, name) => entriesIn(mock.bodiesAt(type).slice(-1), name);
  await expect.poll(() => sent('PlaylogCollection/playerlog-', 'contentPlayed')).toMatchObject([{ contentId: 'ad' }]);
  await expect
    .poll(() =>
      sent('EventlogCollection/event-', 'event')
        .map(({ eventName }) => eventName)
        .sort(),
    )
    .toEqual(['FETCH_FAILED', 'OBJECT_UPDATED', 'OBJECT_UPDATED', 'PLAYER_STARTED']);
  await expect
    .poll(() => latest('InventoryReport', 'object').sort((a, b) => a.state.localeCompare(b.state)))
    .toMatchObject([
      {
        resourceURI: `${origin.url}a.png`,
        state: 'COMPLETE',
        contentType: 'image/png',
        contentLength: `${PICTURE.length}`,
      },
      { resourceURI: `${origin.url}gone.png`, state: 'ERROR' },
    ]);
  expect(latest('SystemReport', 'systemInfo')).toMatchObject([{ systemTimeZone: 'Asia/Tokyo' }]);
  expect(latest('SystemReport', 'prop')).toContainEqual({ name: 'info.playerName', value: 'Till' });

  let loads = 0;
  page.on('load', () => loads++);
  mock.answer = `<taskSchedule xmlns="http://schemas.adfotain.org/adapi-1.0">
    <timedTaskList at="0" abortOnError="true"><firmwareUpdate id="1"/><shutdownPlayer id="2"/></timedTaskList>
    <timedTaskList at="2999-01-01T00:00:00Z"><shutdownPlayer id="3"/></timedTaskList>
    <timedTaskList at="0"><shutdownPlayer id="4"><type>reboot</type></shutdownPlayer></timedTaskList>
  </taskSchedule>`;
  await expect
    .poll(() => latest('TaskExecutionReport', 'task').map(({ id, state }) => `${id} ${state}`))
    .toEqual(['1 aborted', '2 aborted', '3 pending', '4 completed']);
  await expect.poll(() => loads).toBe(1);
  const polls = mock.bodiesAt('TaskSchedule').length;
  await expect.poll(() => mock.bodiesAt('TaskSchedule').length).toBeGreaterThan(polls + 2);
  expect(loads).toBe(1);
});

test("signageOS's records go at once, or when their batch is full", async () => {
  const mock = await reportServer();
  const item = (id, more) =>
    `<img id="${id}" src="a.png" region="main" dur="1s" popName="n" popCustomId="${id}" ${more}/>`;
  const batched = ['b1', 'b2', 'b3'].map((id) => item(id, 'reportMode="batch"')).join('');
  const body = `<seq>${item('now', 'popTags="x,y"')}${batched}${item('end', '')}
    <img src="gone.png" region="main" dur="1s" popName="n" popCustomId="gone"/><img id="rest" src="a.png" region="main" dur="1h"/></seq>`;
  const head = `<meta log="true" type="manual" endpoint="${mock.url}pop" reportFileLimit="2"/>`;
  const site = await siteWith({ 'index.smil': smil(body, { head }), 'a.png': PICTURE });
  const page = await newPage();
  await page.goto(site.url);
  await expectShown(page, ['rest']);

  const posts = (name) =>
    mock
      .bodiesAt('pop')
      .map(JSON.parse)
      .map((records) => records.filter((each) => each.name === name));
  const played = () =>
    posts('media-playback').flatMap((records) => records.map(({ customId }) => customId).join() || []);
  await expect.poll(played).toEqual(['now', 'b1,b2', 'end']);
  expect(posts('media-playback').flat()[0].tags).toEqual(['x', 'y', `${site.url}a.png`]);
  expect(
    posts('media-download')
      .flat()
      .map(({ customId, status }) => `${customId} ${status}`)
      .sort(),
  ).toEqual(['gone 404', 'now 200']);
  expect(mock.taken[0]).toMatchObject({ method: 'POST', headers: { 'content-type': 'application/json' } });
});
