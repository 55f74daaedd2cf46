// What the templates and the manual's playlists show, whenever the screen was started.

import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { samplesIn } from '../docs/manual.js';
import { png } from '../fixtures/media.js';
import { siteWith } from '../fixtures/sites.js';
import { useBrowser } from './support/browser.js';
import { COLORS, expectPixels } from './support/pixels.js';

const TEMPLATES = new URL('../../playlists/templates/', import.meta.url);
const newPage = useBrowser();

/** Days before the times that are looked at, in the middle of a lunch, and in the middle of a night. */
const STARTS = ['2027-02-24T09:00', '2027-02-26T12:30', '2027-02-28T23:00'];
const epochMsOf = (localTime) => Date.parse(`${localTime}+01:00`);

/** Points on a screen of 320×180 that no text reaches. */
const [TOP_LEFT, BOTTOM_LEFT, CORNER_BUTTON] = ['8,8', '4,176', '293,163'];

const TEMPLATE_COLORS = {
  green: [0x16, 0x38, 0x2f],
  blue: [0x23, 0x3a, 0x5e],
  amber: [0x7a, 0x4a, 0x12],
  plum: [0x4a, 0x25, 0x45],
  night: [0x10, 0x14, 0x48],
};

/**
 * By template, or by page and the playlist's number on it. `shows` is by local time, or by seconds since the start; a
 * colour alone is that of the top left. `files` gives the colour that stands in for each file, videos included.
 */
const EXPECTED = {
  'loop.smil': { shows: { 3: 'green', 8: 'blue', 603: 'green' } },
  'zones.smil': { shows: { 3: { [TOP_LEFT]: 'green', [BOTTOM_LEFT]: 'amber' }, 9: 'blue' } },
  'kiosk.smil': { shows: { 1: { [TOP_LEFT]: 'green', '30,148': 'amber', '170,148': 'amber' } } },
  'schedule.smil': {
    shows: {
      '2027-03-01T06:59': 'night',
      '2027-03-01T08:00': 'plum',
      '2027-03-01T12:30': 'amber',
      '2027-03-01T23:00': 'night',
      '2027-03-05T12:30': 'amber',
    },
  },
  'docs/schedules.md 1': {
    files: { 'lunch.png': 'red', 'one.png': 'blue', 'two.png': 'blue', 'offer.png': 'blue' },
    shows: {
      '2027-03-01T11:29': 'blue',
      '2027-03-01T11:30': 'red',
      '2027-03-05T13:59': 'red',
      '2027-03-06T12:00': 'blue',
    },
  },
  'docs/schedules.md 2': {
    files: { 'offer.png': 'red', 'one.png': 'green', 'two.png': 'blue', 'three.png': 'yellow' },
    shows: { 5: 'red', 15: 'green', 25: 'red', 35: 'blue', 45: 'red', 55: 'yellow' },
  },
  'docs/schedules.md 3': {
    files: { 'alert.png': 'red', 'offer.png': 'yellow', 'one.png': 'blue', 'two.png': 'blue' },
    shows: { '2027-03-01T08:45:10': 'blue', '2027-03-01T09:00:10': 'yellow', '2027-03-01T09:00:30': 'blue' },
  },
  'docs/playlists.md 1': {
    files: { 'welcome.jpg': 'green', 'offer.mp4': 'blue', 'lunch.jpg': 'red' },
    shows: { 4: { [TOP_LEFT]: 'black', '160,8': 'green' }, 12: { '160,8': 'blue' } },
  },
  'docs/checking.md 1': {
    files: { 'soup.jpg': 'red', 'cake.jpg': 'yellow' },
    shows: { '2027-03-01T06:00:05': 'red', '2027-03-01T06:00:15': 'yellow', '2027-03-01T17:00': 'black' },
  },
  'docs/kiosks.md 1': {
    files: { 'map-button.png': 'yellow', 'map.png': 'red', 'loop.mp4': 'blue' },
    shows: { 25: { [TOP_LEFT]: 'blue', [CORNER_BUTTON]: 'yellow' } },
  },
  'docs/layout.md 1': {
    files: { 'film.mp4': 'blue', 'logo.svg': 'yellow', 'paper.png': 'white', 'long-menu.png': 'red' },
    shows: { 1: { [TOP_LEFT]: 'blue', '212,165': 'yellow', '242,1': 'red', '300,170': 'white' } },
  },
  'docs/proof-of-play.md 1': { files: { 'spot.mp4': 'green' }, shows: { 1: 'green' } },
};

const samples = samplesIn('xml').filter(({ text }) => text.startsWith('<smil'));
const PLAYLISTS = new Map([
  ...readdirSync(TEMPLATES).map((name) => [name, readFileSync(new URL(name, TEMPLATES), 'utf8')]),
  ...samples.map((sample) => {
    const number = samples.filter(({ page }) => page === sample.page).indexOf(sample) + 1;
    // Reports go to the test's own server.
    return [`${sample.page} ${number}`, sample.text.replace('https://cms.example/', '')];
  }),
]);

test('every template and every whole playlist of the manual is looked at', () => {
  expect([...PLAYLISTS.keys()].sort()).toEqual(Object.keys(EXPECTED).sort());
});

test.each(Object.entries(EXPECTED))('%s shows the right thing from each start', async (name, { files, shows }) => {
  const pictures = Object.entries(files ?? {}).map(([file, color]) => [file, png(() => COLORS[color], 320, 180)]);
  const { url } = await siteWith({ 'index.smil': PLAYLISTS.get(name), ...Object.fromEntries(pictures) });
  const page = await newPage({ timezoneId: 'Europe/Berlin' });

  const isScheduled = Object.keys(shows).some((when) => when.includes('T'));
  for (const start of isScheduled ? STARTS : STARTS.slice(1)) {
    await page.clock.setFixedTime(epochMsOf(start));
    await page.goto(`${url}?anchor=${new Date(epochMsOf(start)).toISOString()}`);
    for (const [when, expected] of Object.entries(shows)) {
      await page.clock.setFixedTime(when.includes('T') ? epochMsOf(when) : epochMsOf(start) + when * 1000);
      const points = typeof expected === 'string' ? { [TOP_LEFT]: expected } : expected;
      await expectPixels(page, points, files ? COLORS : TEMPLATE_COLORS);
    }
  }
});
