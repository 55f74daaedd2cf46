// Plays quick changes of every kind of media, with updates in between, and measures what the page holds.

import { existsSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { fixture, png } from '../../fixtures/media.js';
import { zip } from '../../widget/zip.js';
import { TestDevice } from './test-device.js';

const SCREEN = { width: 320, height: 160 };
const CELL_PX = 40;
/** More files than the player loads ahead, so that each item is decoded afresh. */
const STILLS = 20;
const VIDEOS = ['short.webm', 'short.mp4', 'with-sound.webm', 'half-clear.webm', 'minute.webm'];
const OTHER_IMAGES = ['halves.jpg', 'halves.webp', 'halves.avif', 'lights.gif', 'lights.webp', 'shape.svg'];
const STILL_LANES = 26;
const UPDATE_EVERY_CHANGES = 2000;

/** What is counted, by the class whose living instances it is. */
const CLASSES = {
  textures: 'WebGLTexture',
  bitmaps: 'ImageBitmap',
  canvases: 'HTMLCanvasElement',
  'media elements': 'HTMLMediaElement',
  frames: 'HTMLIFrameElement',
};
export const COUNTS = [...Object.keys(CLASSES), 'listeners', 'object URLs', 'stored files'];

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** Lanes of items side by side, which the element `rest` stops, so that each sample is taken in the same state. */
function playlistOf(edition) {
  const still = (lane, at) =>
    `<img src="${(2 * at + (lane % 2)) % STILLS}.png" dur="125ms" ${lane < 2 ? `transIn="t${at % 2}"` : ''}/>`;
  const lanes = [
    ...times(STILL_LANES, (lane) => times(STILLS / 2, (at) => still(lane, at))),
    OTHER_IMAGES.map((src) => `<img src="${src}" dur="250ms"/>`),
    times(20, (at) =>
      at % 4 ? `<text src="data:,${edition % 10}${at}" dur="250ms"/>` : '<brush color="red" dur="250ms"/>',
    ),
    times(3, (at) => `<ticker dur="500ms"><text>News ${at}</text></ticker>`),
    VIDEOS.map((src, at) => `<video src="${src}" dur="750ms" ${at % 2 ? 'transIn="t0"' : ''}/>`),
    ['tone.ogg', 'tone.mp3'].map((src) => `<audio src="${src}" dur="1s"/>`),
    ['<ref src="a.wgt" dur="2s"/>', '<ref src="a.html" dur="2s"/>'],
  ];
  const place = (lane) => `left="${(lane % 8) * CELL_PX}" top="${(lane >> 3) * CELL_PX}"`;
  const regions = lanes.map(
    (_, lane) => `<region id="r${lane}" ${place(lane)} width="${CELL_PX}" height="${CELL_PX}" fit="fill"/>`,
  );
  const loops = lanes.map((items, lane) => {
    const placed = items.map((item, at) =>
      item.replace(/^<\w+/, `$& id="e${edition}-${lane}-${at}" region="r${lane}"`),
    );
    return `<seq repeatCount="indefinite">${placed.join('')}</seq>`;
  });
  return `<smil><head><meta http-equiv="Refresh" content="2"/><meta name="placard:dialect" content="signage"/>
    <layout><root-layout width="${SCREEN.width}" height="${SCREEN.height}"/>${regions.join('')}</layout>
    <transition id="t0" type="fade" dur="40ms"/><transition id="t1" type="irisWipe" dur="40ms"/></head>
    <body><excl dur="indefinite"><par id="lanes" begin="0">${loops.join('')}</par>
    <brush id="rest" color="blue" region="r0" begin="indefinite" dur="indefinite"/></excl></body></smil>`;
}

function firstFiles() {
  const copied = [...VIDEOS, ...OTHER_IMAGES.slice(0, -1), 'tone.ogg', 'tone.mp3'];
  return {
    ...Object.fromEntries(copied.map((name) => [name, fixture(name)])),
    ...Object.fromEntries(times(STILLS, (at) => [`${at}.png`, png([at * 6, 0, 0])])),
    'shape.svg':
      '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2"><circle cx="1" cy="1" r="1" fill="red"/></svg>',
    'a.wgt': zip({ 'index.html': '<body style="background: lime">' }),
    'a.html': '<body style="background: cyan">',
    'index.smil': playlistOf(0),
  };
}

/** Runs in the page. An item counts once it is on the screen, so one that was skipped for being late does not. */
function keepTally() {
  if (window !== top) return;
  const tally = { changes: 0, objectUrls: new Set(), errors: [] };
  window.tally = tally;
  const { createObjectURL, revokeObjectURL } = URL;
  URL.createObjectURL = (object) => {
    const url = createObjectURL(object);
    tally.objectUrls.add(url);
    return url;
  };
  URL.revokeObjectURL = (url) => {
    tally.objectUrls.delete(url);
    revokeObjectURL(url);
  };
  addEventListener('error', ({ message }) => tally.errors.push(message));
  addEventListener('unhandledrejection', ({ reason }) => tally.errors.push(String(reason)));

  let ids = new Set();
  addEventListener('load', () =>
    window.placard.addEventListener('statuschange', () => {
      const before = ids;
      ids = new Set(window.placard.status().playing.map(({ id }) => id));
      tally.changes += ids.difference(before).size;
    }),
  );
}

async function countInstances(browser, name) {
  const objectGroup = 'count';
  const { result } = await browser.send('Runtime.evaluate', { expression: `${name}.prototype`, objectGroup });
  const { objects } = await browser.send('Runtime.queryObjects', { prototypeObjectId: result.objectId, objectGroup });
  const counted = await browser.send('Runtime.callFunctionOn', {
    objectId: objects.objectId,
    // The prototypes of subclasses are found too.
    functionDeclaration: "function () { return this.filter((each) => !Object.hasOwn(each, 'constructor')).length; }",
  });
  await browser.send('Runtime.releaseObjectGroup', { objectGroup });
  return counted.result.value;
}

/** The least of several counts, since a poll that is under way has a few of its own. */
async function countListeners(browser) {
  let least = Infinity;
  for (let count = 0; count < 4; count++) {
    await sleep(400);
    await browser.send('HeapProfiler.collectGarbage');
    least = Math.min(least, (await browser.send('Memory.getDOMCounters')).jsEventListeners);
  }
  return least;
}

/** What the browser's processes hold that no file backs. Undefined where the system does not say. */
async function processBytes(browser) {
  const paths = (await browser.processIds()).map((id) => `/proc/${id}/smaps_rollup`).filter(existsSync);
  const kilobytes = paths.flatMap((path) => readFileSync(path, 'utf8').match(/(?<=^Pss_(Anon|Shmem): +)\d+/gm) ?? []);
  return kilobytes.reduce((sum, each) => sum + each * 1024, 0) || undefined;
}

async function takeSample(device) {
  const { browser } = device;
  await browser.waitFor(() => {
    if (
      window.placard
        .status()
        .playing.map(({ id }) => id)
        .join() === 'rest'
    )
      return true;
    window.placard.beginElement('rest');
  });
  // By the third poll from now the last update is in, and the files that it replaced have been deleted.
  let polls = 0;
  await new Promise((resolve) => {
    device.onRequest = (name) => name === 'index.smil' && ++polls === 3 && resolve();
  });
  await browser.send('HeapProfiler.collectGarbage');
  const sample = {};
  for (const [name, className] of Object.entries(CLASSES)) sample[name] = await countInstances(browser, className);
  sample.listeners = await countListeners(browser);
  const { usedSize, embedderHeapUsedSize, backingStorageSize } = await browser.send('Runtime.getHeapUsage');
  const inPage = await browser.evaluate(async () => ({
    changes: window.tally.changes,
    'object URLs': window.tally.objectUrls.size,
    'stored files': (await (await caches.open(`placard ${location.origin}/index.smil`)).keys()).length,
    troubles: [...window.tally.errors, ...window.placard.faultHistory().map(({ message }) => message)],
  }));
  const heapBytes = usedSize + embedderHeapUsedSize + backingStorageSize;
  return { ...inPage, ...sample, heapBytes, processBytes: await processBytes(browser) };
}

/**
 * Yields a sample after each of `laps` equal shares of the changes. Every update replaces a still and a video. In the
 * first half it replaces the playlist too, but not later, or whatever a playlist gathers would never show.
 */
export async function* soak({ changes, laps, renderer }) {
  const device = new TestDevice();
  try {
    device.files = firstFiles();
    await device.startServer();
    const browser = await device.startBrowser({ ...SCREEN, query: `renderer=${renderer}`, script: keepTally });
    await browser.waitFor(() => window.placard.status().offlineReady);

    let updates = 0;
    for (let lap = 1, done = 0; lap <= laps; lap++) {
      while (done < (changes * lap) / laps) {
        updates++;
        device.files[`${updates % STILLS}.png`] = png([updates % 256, 255, 0]);
        device.files['short.webm'] = fixture(updates % 2 ? 'minute.webm' : 'short.webm');
        if (done < changes / 2) device.files['index.smil'] = playlistOf(updates);
        const edition = /id="e\d+-/.exec(device.files['index.smil'])[0].slice(4);
        await browser.waitFor(
          (start) => window.placard.status().playing.some(({ id }) => id.startsWith(start)),
          edition,
        );
        const goal = Math.min(done + UPDATE_EVERY_CHANGES, (changes * lap) / laps);
        await browser.waitFor((count) => window.tally.changes >= count, goal);
        done = await browser.evaluate(() => window.tally.changes);
      }
      yield { updates, ...(await takeSample(device)) };
      await browser.evaluate(() => window.placard.beginElement('lanes'));
    }
  } finally {
    await device.destroy();
  }
}

/** What went wrong, and the counts that ended above all of the first half's. */
export function findingsOf(samples) {
  const [early, last] = [samples.slice(0, Math.ceil(samples.length / 2)), samples.at(-1)];
  const risen = COUNTS.filter((name) => early.every((sample) => last[name] > sample[name]));
  return [...last.troubles, ...risen.map((name) => `${name} rose: ${samples.map((sample) => sample[name])}`)];
}
