// What a browser spends and delivers, over all of its processes.

import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

/** Measures CPU and memory first, and frames afterwards, since tracing has a cost of its own. */
export async function measure(page, durationMs) {
  const session = await page.context().browser().newBrowserCDPSession();
  const processes = async () => (await session.send('SystemInfo.getProcessInfo')).processInfo;

  const [before, fromMs, lostBefore] = [await processes(), performance.now(), await droppedVideoFrames(page)];
  await page.waitForTimeout(durationMs);
  const [after, toMs, lostAfter] = [await processes(), performance.now(), await droppedVideoFrames(page)];

  const percents = {};
  for (const { id, type, cpuTime } of after) {
    const seconds = cpuTime - (before.find((process) => process.id === id)?.cpuTime ?? 0);
    percents[type] = (percents[type] ?? 0) + (seconds * 1e5) / (toMs - fromMs);
  }
  return {
    cpuPercent: sumOf(Object.values(percents)),
    percents,
    megabytes: sumOf(after.map(({ id }) => kilobytesOf(id))) / 1024,
    droppedFrames: lostAfter - lostBefore,
    fps: await framesPerSecond(page, durationMs / 2),
  };
}

const sumOf = (values) => values.reduce((sum, value) => sum + value, 0);

const droppedVideoFrames = (page) =>
  page
    .evaluate(() => [...document.querySelectorAll('video')].map((v) => v.getVideoPlaybackQuality().droppedVideoFrames))
    .then(sumOf);

/** On Linux, memory that processes share is counted once. */
function kilobytesOf(pid) {
  const rollup = `/proc/${pid}/smaps_rollup`;
  if (existsSync(rollup)) return Number(/^Pss:\s+(\d+)/m.exec(readFileSync(rollup, 'utf8'))[1]);
  return Number(execFileSync('ps', ['-o', 'rss=', '-p', String(pid)]));
}

/** The frames that the display compositor has drawn. */
async function framesPerSecond(page, durationMs) {
  const browser = page.context().browser();
  await browser.startTracing(page, { categories: ['viz', 'blink.user_timing'] });
  await page.evaluate(() => void performance.mark('from'));
  await page.waitForTimeout(durationMs);
  await page.evaluate(() => void performance.mark('to'));
  const { traceEvents } = JSON.parse(await browser.stopTracing());
  const [fromUs, toUs] = ['from', 'to'].map((mark) => traceEvents.find(({ name }) => name === mark).ts);
  const frames = traceEvents.filter(
    ({ name, ts }) => name === 'DirectRenderer::DrawFrame' && ts >= fromUs && ts < toUs,
  );
  return (frames.length * 1e6) / (toUs - fromUs);
}
