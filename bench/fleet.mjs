// 10,000 simulated screens, or FLEET_SCREENS, on a Mosquitto that this starts on loopback. Linux only.

import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from 'playwright-core';
import { findChromium, LAUNCH_ARGS } from '../test/browser/support/find-chromium.js';
import { Collector, PASSWORD } from '../test/fleet/support/collector.js';
import { Mosquitto } from '../test/fleet/support/mosquitto.js';
import { REPORT_EVERY_MS, Screens } from './fleet-screens.mjs';

const COUNT = Math.min(Number(process.env.FLEET_SCREENS) || 10_000, 15_000);
const HOLD_MS = 2 * REPORT_EVERY_MS;
const COMMANDS = 5;
const COMMAND_PATIENCE_MS = 20_000;
const SEARCHES = 10;
/** It stops by then, whatever has hung. */
const DEADLINE_MS = Number(process.env.FLEET_DEADLINE_MS) || 600_000;

const say = (name, figure, target = '') => console.log(`${name.padEnd(44)} ${figure.padEnd(36)} ${target}`);
const percentile = (values, share, count = values.length) =>
  values.toSorted((a, b) => a - b)[Math.ceil(count * share) - 1] ?? Infinity;
const ms = (value) => `${Math.round(value)} ms`;
const peakMegabytesOf = (pid) => Math.round(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`))[1] * 0.001024);

function cpuMsOf(pid) {
  const [userTicks, systemTicks] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ').slice(11);
  return (Number(userTicks) + Number(systemTicks)) * 10;
}

export default async function bench() {
  const folder = mkdtempSync(join(tmpdir(), 'placard-'));
  const rig = {
    collector: new Collector(folder),
    mosquitto: new Mosquitto(join(folder, 'mosquitto')),
    screens: new Screens(),
    browser: await chromium.launch({ executablePath: findChromium(), args: LAUNCH_ARGS }),
    signal: AbortSignal.timeout(DEADLINE_MS),
  };
  try {
    const deadline = new Promise((_, reject) => rig.signal.addEventListener('abort', () => reject(rig.signal.reason)));
    await Promise.race([measure(rig, join(folder, 'mosquitto')), deadline]);
  } finally {
    await Promise.all([rig.collector.kill(), rig.mosquitto.kill(), rig.browser.close()]);
    rig.screens.stop();
    rmSync(folder, { recursive: true });
  }
}

async function measure({ collector, mosquitto, screens, browser, signal }, mosquittoFolder) {
  const until = async (holds) => {
    const fromMs = performance.now();
    while (!(await holds())) await sleep(100, undefined, { signal });
    return performance.now() - fromMs;
  };
  const areAllOnline = async () => (await collector.ask('screens')).counts.online === COUNT;

  const names = Array.from(
    { length: COUNT },
    (_, at) => `shop-${Math.floor(at / 3)}/${['left', 'middle', 'right'][at % 3]}`,
  );
  const keys = await collector.run('enrol', ...names);
  await collector.run('mosquitto', mosquittoFolder);
  await mosquitto.start();
  await collector.start('--broker', mosquitto.url);
  const connectedAtMs = performance.now();
  await screens.connect(mosquitto.webSocketUrl, keys);
  await until(areAllOnline);
  say(`${COUNT} screens connect`, ms(performance.now() - connectedAtMs));

  const heldAtMs = performance.now();
  const cpuBefore = [collector.pid, mosquitto.pid, process.pid].map((pid) => [pid, cpuMsOf(pid)]);
  const page = await browser.newPage();
  const { openMs, searchesMs, longestTaskMs } = await usePage(page, collector.url);
  say('The page: signing in to its first rows', ms(openMs));
  say(
    'The page: a search to its rows',
    `median ${ms(percentile(searchesMs, 0.5))}, worst ${ms(Math.max(...searchesMs))}`,
  );
  say('The page: longest task', longestTaskMs ? ms(longestTaskMs) : 'under 50 ms');

  const [reachesMs, answersMs] = [[], []];
  for (let round = 0; round < COMMANDS; round++) {
    await sleep(Math.max(0, heldAtMs + HOLD_MS - performance.now()) / (COMMANDS + 1 - round), undefined, { signal });
    const sentAtMs = performance.now();
    const { id } = await collector.command('', 'notify', { name: 'bench' });
    const answered = async () => (await collector.ask('fleet')).dispatches[0].done;
    const isOverdue = () => performance.now() - sentAtMs > COMMAND_PATIENCE_MS;
    await until(async () => isOverdue() || (await answered()) >= COUNT - screens.connectionsLost);
    answersMs.push(performance.now() - sentAtMs);
    reachesMs.push(percentile(screens.commandsHeardAtMs.get(id) ?? [], 0.99, COUNT) - sentAtMs);
  }
  say(
    `A command reaches 99%, ${COMMANDS} times`,
    `median ${ms(percentile(reachesMs, 0.5))}, worst ${ms(Math.max(...reachesMs))}`,
    'target 2000 ms',
  );
  say(
    'The collector has every result',
    `median ${ms(percentile(answersMs, 0.5))}, worst ${ms(Math.max(...answersMs))}`,
  );

  await until(() => performance.now() - heldAtMs >= HOLD_MS);
  const shares = cpuBefore.map(
    ([pid, before]) => `${Math.round((100 * (cpuMsOf(pid) - before)) / (performance.now() - heldAtMs))}%`,
  );
  say('Of one core: collector, Mosquitto, screens', shares.join(', '));
  screens.isPlaying = false;
  await until(() => screens.playsAcknowledged === screens.playsMade);
  const [{ stored }] = collector.select('SELECT count(*) AS stored FROM plays');
  const [{ bytes }] = collector.select("SELECT sum(pgsize) AS bytes FROM dbstat WHERE name LIKE '%plays%'");
  say('Plays made, and stored', `${screens.playsMade}, ${stored}, of ${Math.round(bytes / stored)} bytes`);
  say('Connections lost', String(screens.connectionsLost));
  say(
    'Peak memory: collector, Mosquitto',
    `${peakMegabytesOf(collector.pid)} MB, ${peakMegabytesOf(mosquitto.pid)} MB`,
    'target 500 MB',
  );
  if (stored !== screens.playsMade || screens.connectionsLost > 0) process.exitCode = 1;

  await page.close();
  await collector.kill();
  const restartedAtMs = performance.now();
  await collector.start('--broker', mosquitto.url);
  await until(areAllOnline);
  say('A killed collector knows all again', ms(performance.now() - restartedAtMs));
}

/** Timed within the page, since this process is busy with the screens. */
async function usePage(page, url) {
  await page.goto(url);
  await page.getByLabel('Password').fill(PASSWORD);
  return page.evaluate(async (searches) => {
    let longestTaskMs = 0;
    new PerformanceObserver((list) => {
      longestTaskMs = Math.max(longestTaskMs, ...list.getEntries().map(({ duration }) => duration));
    }).observe({ type: 'longtask' });
    async function timed(act, text) {
      const fromMs = performance.now();
      act();
      while (!document.querySelector('tbody tr')?.textContent.includes(text)) await new Promise(requestAnimationFrame);
      await new Promise(requestAnimationFrame);
      return performance.now() - fromMs;
    }

    const openMs = await timed(() => document.querySelector('form').requestSubmit(), 'shop-0');
    const field = document.querySelector('[type=search]');
    const searchesMs = [];
    for (let turn = 0; turn < searches; turn++) {
      const value = `shop-${10 + turn}`;
      searchesMs.push(await timed(() => Object.assign(field, { value }).dispatchEvent(new Event('input')), value));
      await new Promise((resolve) => setTimeout(resolve, 500));
    }
    return { openMs, searchesMs, longestTaskMs };
  }, SEARCHES);
}
