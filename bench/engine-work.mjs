// One measurement for engine.mjs: `work NAME ITEMS` prints its figures as JSON.

import { sceneOf } from '../src/scene/scene.ts';
import { readPlaylist } from '../src/smil/read.ts';
import { Timeline } from '../src/timing/timeline.ts';

const DAY_MS = 86_400_000;
const YEAR_MS = 365 * DAY_MS;
const SCREEN = { width: 1920, height: 1080 };
const ZONES = 20;

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('\n');
const slide = (n, region, more = '') =>
  `<img id="z${region}i${n}" src="media/${region}/${n}.jpg" region="r${region}" dur="${7 + (n % 5)}s" fit="meet" ${more}/>`;
const loop = (items, region = 0, attributes = '') =>
  `<seq repeatCount="indefinite" ${attributes}>${times(items, (n) => slide(n, region))}</seq>`;
const daily = (from, to) => `begin="wallclock(R/2020-01-01T${from}/P1D)" end="wallclock(R/2020-01-01T${to}/P1D)"`;

const dayparts = (items) => `<excl>
  <priorityClass>
    ${loop(5, 1, daily('07:00', '10:00'))}${loop(5, 2, daily('11:30', '14:00'))}${loop(5, 3, daily('22:00', '02:00'))}
  </priorityClass>
  <priorityClass higher="pause">${loop(items, 0, 'begin="0"')}</priorityClass>
</excl>`;

function bytesOf(body) {
  const regions = times(ZONES, (n) => `<region id="r${n}" left="${n * 5}%" width="5%"/>`);
  const head = `<head><layout><root-layout width="1920" height="1080"/>${regions}</layout></head>`;
  return new TextEncoder().encode(`<smil>${head}<body>${body}</body></smil>`);
}

async function open(bytes) {
  const { document } = await readPlaylist(bytes, { url: 'http://localhost/index.smil' });
  const facts = { state: 'ready', width: 1600, height: 900 };
  const mediaFacts = { factsOf: () => facts, isComplete: () => true };
  const timeline = new Timeline(document, {
    startEpochMs: Date.UTC(2026, 5, 1, 14),
    timeZone: 'Europe/Berlin',
    mediaFacts: mediaFacts,
  });
  show(timeline, 0);
  return timeline;
}

function show(timeline, ms) {
  timeline.advanceTo(ms);
  if (sceneOf(timeline, SCREEN).layers.length === 0) throw new Error(`Nothing is on screen at ${ms} ms.`);
}

function heapBytes() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

async function timed(work) {
  const beganMs = performance.now();
  const result = await work();
  return { result, ms: performance.now() - beganMs };
}

async function jump(body) {
  const timeline = await open(bytesOf(body));
  return timed(() => show(timeline, YEAR_MS));
}

const WORK = {
  async read(items) {
    const bytes = bytesOf(loop(items));
    const beforeBytes = heapBytes();
    const first = await timed(() => open(bytes));
    const heldBytes = heapBytes() - beforeBytes;
    const again = await timed(() => open(bytes));
    return { ms: first.ms, againMs: again.ms, bytes: heldBytes, stillHeld: first.result.nowMs };
  },

  /** The mean of ten minutes of frames, item changes included. */
  async frame(items) {
    const timeline = await open(bytesOf(`<par>${times(ZONES, (zone) => loop(items / ZONES, zone))}</par>`));
    const frames = 36_000;
    const beganMs = performance.now();
    for (let frame = 1; frame <= frames; frame++) show(timeline, (frame * 1000) / 60);
    return { ms: (performance.now() - beganMs) / frames };
  },

  loop: (items) => jump(loop(items)),
  dayparts: (items) => jump(dayparts(items)),
  varying(items) {
    const expr = `expr="adapi-compare(substring-after(adapi-date(),'T'),'12:00:00')&lt;0"`;
    return jump(`<seq repeatCount="indefinite">${times(items, (n) => slide(n, 0, n % 2 ? expr : ''))}</seq>`);
  },

  /** Every change of the year is stepped through, as on a screen. */
  async uptime(items) {
    const timeline = await open(bytesOf(dayparts(items)));
    const heapAt = (untilMs) => {
      while (timeline.nextChangeMs < untilMs) timeline.advanceTo(timeline.nextChangeMs);
      show(timeline, untilMs);
      return heapBytes();
    };
    return { dayBytes: heapAt(DAY_MS), yearBytes: heapAt(YEAR_MS), stillHeld: timeline.nowMs };
  },
};

const [name, items] = process.argv.slice(2);
console.log(JSON.stringify(await WORK[name](Number(items))));
