// Whatever is written, reading ends in a document or a located error, and the engine can play what was read.
// `npm run fuzz` runs this for longer, with new seeds.

import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sceneOf } from '../../src/scene/scene.ts';
import { sourcesOf } from '../../src/smil/sources.ts';
import { mendXml } from '../../src/smil/xml/mend.ts';
import { bare, read, signageos, timelineFor, w3c } from '../support/engine.js';
import { inputOf, swollenOf } from './inputs.js';

const SECONDS = Number(process.env.FUZZ_SECONDS ?? 0);
const RUNS = SECONDS ? { numRuns: Infinity, interruptAfterTimeLimit: SECONDS * 1000 } : { numRuns: 400 };
const PARAMETERS = { ...RUNS, seed: Number(process.env.FUZZ_SEED ?? 1) };
const NO_TIMEOUT = 0;
const HUNG_MS = 30_000;

const escaped = (text) => text.replace(/[&<"\n\t]/g, (character) => `&#${character.charCodeAt(0)};`);
const holding = (attribute, text) =>
  `<par><video id="a" src="a.mp4" ${attribute}="${escaped(text)}"/><img id="b" src="b.png" dur="1s" repeatCount="3"/></par>`;

const dialect = fc.constantFrom(w3c, bare, signageos);
const inAttribute = (names, wrap = (text) => text) =>
  fc.tuple(dialect, fc.constantFrom(...names)).map(([smil, name]) => {
    const place = (text) => smil(holding(name, wrap(text)));
    return Object.assign(place, { [fc.toStringMethod]: () => `${smil.name} ${name}` });
  });

/** By grammar, the ways to make a playlist of an input. */
const PLACES = {
  time: inAttribute(['begin', 'end', 'dur', 'repeatDur', 'repeatCount', 'min', 'max', 'clipBegin', 'clipEnd']),
  wallclock: inAttribute(['begin', 'end'], (text) => `wallclock(${text})`),
  expr: inAttribute(['expr']),
  xml: fc.constant((text) => text),
};
const GRAMMARS = Object.keys(PLACES);

async function expectSound(playlist) {
  const { document, diagnostics } = await read(playlist);
  expect(diagnostics.some(({ severity }) => severity === 'error')).toBe(document === undefined);
  const lines = playlist.split(/\r\n?|\n/).length;
  expect(diagnostics.filter(({ line, column }) => !(line >= 1 && line <= lines && column >= 1))).toEqual([]);
  if (!document) return;

  function rehearse() {
    const timeline = timelineFor(document, { tz: 'Europe/Berlin' });
    for (const ms of [0, 1000, 2500]) {
      timeline.advanceTo(ms);
      sceneOf(timeline, { width: 1920, height: 1080 });
      expect(timeline.presences().filter(({ mediaTimeMs }) => Number.isNaN(mediaTimeMs))).toEqual([]);
    }
  }
  // Nothing else can stop a loop that never yields, and say which input it was.
  runInNewContext('rehearse()', { rehearse }, { timeout: HUNG_MS });
}

test.each(GRAMMARS)('any %s is read or refused, and can be played', { timeout: NO_TIMEOUT }, (grammar) =>
  fc.assert(
    fc.asyncProperty(PLACES[grammar], inputOf(grammar), (place, text) => expectSound(place(text))),
    PARAMETERS,
  ),
);

test('mending moves nothing', { timeout: NO_TIMEOUT }, () => {
  const shapeOf = (text) => text.split('\n').map((line) => line.length);
  const mend = (text) =>
    mendXml(
      text,
      (name) => name === 'amp',
      () => {},
    );
  fc.assert(
    fc.property(inputOf('xml'), (text) => void expect(shapeOf(mend(text))).toEqual(shapeOf(text))),
    PARAMETERS,
  );
});

test('a raw & or < in a value means itself', { timeout: NO_TIMEOUT }, () => {
  const raw = fc.string({ unit: fc.constantFrom(...'&<a1=?/!-#'), minLength: 1 });
  const property = fc.asyncProperty(raw, async (src) => {
    const { document } = await read(bare(`<img src="${src}"/>`));
    expect(sourcesOf(document)[0].source.src).toBe(src);
  });
  return fc.assert(property, PARAMETERS);
});

// This one looks at the clock, so it is no part of the quick run.
test.runIf(SECONDS).each(GRAMMARS)('a swollen %s is read in time', { timeout: NO_TIMEOUT }, (grammar) => {
  const property = fc.asyncProperty(PLACES[grammar], swollenOf(grammar, 40_000), async (place, { text }) => {
    const before = process.cpuUsage();
    await read(place(text));
    expect(process.cpuUsage(before).user / 1e6, 'seconds').toBeLessThan(1.5);
  });
  return fc.assert(property, { ...PARAMETERS, endOnFailure: true });
});
