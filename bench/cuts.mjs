// How punctual and how clean the player's cuts are. `CUTS` sets how many are filmed.

import { PNG } from 'pngjs';
import { inBrowser, medianOf, openPlayer, percentileOf, playlistOf, printTable, serve } from './support/harness.mjs';
import { makeMedia } from './support/media.mjs';

const { CUTS = 500, RENDERER = 'auto' } = process.env;
const SETTLE_MS = 3000;
/** Four cuts and a loop point. Its length is no multiple of a frame's, so that cuts fall at every phase of one. */
const MIXED = `<img id="0" src="media/red.jpg" dur="107ms"/><video id="107" src="media/blue.mp4" repeatCount="2"/>
  <img id="507" src="media/green.jpg" dur="100ms"/><video id="607" src="media/yellow.mp4"/>`;
const MIXED_MS = 807;
const QUICK = '<img id="0" src="media/red.jpg" dur="23ms"/><img id="23" src="media/green.jpg" dur="23ms"/>';
const QUICK_MS = 46;
const LARGE = ['a', 'b', 'c'].flatMap((name) =>
  [1, 2, 3, 4].map((copy) => `<img src="media/large-${name}.jpg?${copy}" dur="2s" transIn="fade" fill="transition"/>`),
);
const TOUCHED = `<excl dur="indefinite">
  <img id="menu" src="media/red.jpg" begin="0; image.end; video.end" dur="indefinite"/>
  <img id="image" src="media/a.jpg" begin="accesskey(i)" dur="300ms"/>
  <video id="video" src="media/1080p.mp4" begin="accesskey(v)" dur="300ms"/></excl>`;

async function playing(items, work) {
  const head = '<transition id="fade" type="fade" dur="1s"/>';
  const playlist = playlistOf(`<seq repeatCount="indefinite">${items}</seq>`, { head });
  const site = await serve({ 'index.smil': playlist, 'settings.json': '{}' });
  try {
    return await inBrowser(async (page) => {
      await openPlayer(page, `${site.url}?playlist=index.smil&renderer=${RENDERER}`);
      await page.waitForTimeout(SETTLE_MS);
      return work(page);
    });
  } finally {
    site.stop();
  }
}

/**
 * In the page: from each item's due time to the start of the frame that shows it. An item's id is its time in the loop.
 * Due times are counted from one reading of the player's clock, so that any drift of that clock would show.
 */
function timeCuts([count, loopMs]) {
  const originMs = performance.now() - window.placard.currentTimeMs;
  const cuts = [];
  let lastId = window.placard.status().playing[0].id;
  return new Promise((resolve) => {
    window.placard.addEventListener('statuschange', () => {
      const { id, src } = window.placard.status().playing[0];
      if (id === lastId) return;
      lastId = id;
      requestAnimationFrame(() => {
        cuts.push({ isVideo: src.endsWith('.mp4'), lateMs: (performance.now() - originMs - id) % loopMs });
        if (cuts.length === count) resolve(cuts);
      });
    });
  });
}

/** In the page: from the next key to the start of the frame that shows this item. */
function timeAnswer(id) {
  window.answerMs = new Promise((resolve) => {
    let pressedMs;
    const note = ({ timeStamp }) => {
      pressedMs = timeStamp;
    };
    addEventListener('keydown', note, { once: true, capture: true });
    window.placard.addEventListener('statuschange', function look() {
      if (!window.placard.status().playing.some((item) => item.id === id)) return;
      window.placard.removeEventListener('statuschange', look);
      requestAnimationFrame(() => resolve(performance.now() - pressedMs));
    });
  });
}

async function answersOf(page, id) {
  const timesMs = [];
  while (timesMs.length < 20) {
    await page.evaluate(timeAnswer, id);
    await page.keyboard.press(id[0]);
    timesMs.push(await page.evaluate(() => window.answerMs));
    await page.waitForTimeout(800);
  }
  return timesMs;
}

/** Every item is bright, and the screen beneath them is black. */
async function film(page, durationMs) {
  const session = await page.context().newCDPSession(page);
  const frames = [];
  session.on('Page.screencastFrame', ({ data, sessionId }) => {
    session.send('Page.screencastFrameAck', { sessionId }).catch(() => {});
    frames.push(data);
  });
  await session.send('Page.startScreencast', { format: 'png', maxWidth: 32, maxHeight: 18 });
  await page.waitForTimeout(durationMs);
  const colors = frames.map((data) => {
    const image = PNG.sync.read(Buffer.from(data, 'base64'));
    const centre = ((image.height >> 1) * image.width + (image.width >> 1)) * 4;
    return [...image.data.subarray(centre, centre + 3)].map((value) => Number(value > 128)).join('');
  });
  const blank = colors.filter((color) => color === '000').length;
  return {
    blank,
    frames: frames.length,
    cuts: colors.filter((color, index) => color !== colors[index - 1]).length - 1,
  };
}

/** In the page: the longest that a task kept a timer waiting. */
async function longestTaskMs(durationMs) {
  let longestMs = 0;
  for (const endMs = performance.now() + durationMs; performance.now() < endMs; ) {
    const fromMs = performance.now();
    await new Promise((resolve) => setTimeout(resolve, 4));
    longestMs = Math.max(longestMs, performance.now() - fromMs - 4);
  }
  return longestMs;
}

const latenessOf = (cuts) => cuts.map(({ lateMs }) => lateMs);
const ms = (value) => `${value.toFixed(1)} ms`;

const MEASURES = {
  async lateness() {
    const cuts = await playing(MIXED, (page) => page.evaluate(timeCuts, [120, MIXED_MS]));
    return ['an image', 'a video'].map((kind, isVideo) => {
      const lateMs = percentileOf(latenessOf(cuts.filter((cut) => cut.isVideo === Boolean(isVideo))), 95);
      return [`A cut to ${kind}, after its due time, at the 95th percentile`, ms(lateMs), '17 ms'];
    });
  },
  answers: () =>
    playing(TOUCHED, async (page) => [
      ['A key to an image, the slowest of 20', ms(Math.max(...(await answersOf(page, 'image')))), '33 ms'],
      ['A key to a video, the slowest of 20', ms(Math.max(...(await answersOf(page, 'video')))), '200 ms'],
    ]),
  async blanks() {
    const { blank, frames, cuts } = await playing(MIXED, (page) => film(page, (CUTS / 5) * MIXED_MS));
    return [[`Blank frames in ${CUTS} cuts and loop points (${frames} frames filmed, ${cuts} cuts seen)`, blank, 0]];
  },
  async drift() {
    const lateMs = latenessOf(await playing(QUICK, (page) => page.evaluate(timeCuts, [1000, QUICK_MS])));
    const driftMs = medianOf(lateMs.slice(-100)) - medianOf(lateMs.slice(0, 100));
    return [['Drift: how much later the last 100 of 1,000 items come than the first', ms(driftMs), 'none']];
  },
  async tasks() {
    const longestMs = await playing(LARGE.join(''), (page) => page.evaluate(longestTaskMs, 12_000));
    return [['Longest main-thread task while 24-megapixel photos load', ms(longestMs), '50 ms']];
  },
};

export default async function cuts() {
  makeMedia();
  const rows = [['', 'Measured', 'Target']];
  for (const [name, measure] of Object.entries(MEASURES)) {
    if (new RegExp(process.env.SCENES ?? '').test(name)) rows.push(...(await measure()));
  }
  console.log('Cuts at 1920×1080');
  printTable(rows);
}
