// The interactive playlists of the corpus do what their authors say, or plainly mean. SMIL_CORPUS names its folder.

import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Simulation } from '../../src/timing/simulation.ts';
import { read, SECOND, timelineFor } from '../support/engine.js';

const CORPUS = process.env.SMIL_CORPUS;
if (!CORPUS) test.skip('the corpus tests are skipped: SMIL_CORPUS is not set');

/** By region: when each item starts to play there, with the file's name or the element's id. */
async function startsIn(file, untilSeconds, events = []) {
  const { document } = await read(readFileSync(join(CORPUS, file)));
  const inputs = events.map(({ at, ...input }) => ({ atMs: at * SECOND, input }));
  const starts = {};
  for (const { element, state, beginMs } of new Simulation(timelineFor(document), inputs).spans(
    0,
    untilSeconds * SECOND,
  )) {
    if (state !== 'playing') continue;
    const name = basename(element.source?.url ?? element.id).replace(/^0+|_\w{32}|\.\w+$/g, '');
    const region = element.regions[0].regionName;
    starts[region] = `${starts[region] ?? ''} ${name}@${beginMs / SECOND}`.trim();
  }
  return starts;
}

describe.runIf(CORPUS)("garlic's", () => {
  const counts = { screen3: 'stand-by@0 stand-by@2', screen4: '1@3 2@4 3@5 1@6 2@7' };
  test.each([
    ['1_indefinite', 6, [], { screen1: 'stand-by@0', screen2: '1@0 2@1 3@2 4@3 5@4 1@5' }],
    // Each of the four ends of `standby` begins the count 5 s later. From then on it runs undisturbed.
    [
      '2_indefinite_with_clock',
      17,
      [],
      {
        screen3: 'stand-by@0 stand-by@2 stand-by@4 stand-by@6',
        screen4: '1@7 2@8 1@9 2@10 1@11 1@12 2@13 3@14 1@15 2@16',
      },
    ],
    ['3_activate_event', 7, [{ at: 1, activate: 'standby' }], { ...counts, screen4: '1@3 2@4 3@5 1@6' }],
    ['4_accesskey', 8, [3, 6].map((at) => ({ at, key: 'w' })), counts],
    ['5_priority_ping_pong', 11, [], { screen: '1@0 2@1.1 video@2 2@3 4@3.2 5@4.3 1@5.4 stand-by@6 1@10' }],
    [
      '6_priority_realworld',
      13,
      [],
      { screen: '1@0 2@1 interupt@2 3@3 4@4 5@5 6@6 7@7 8@8 9@9 10@10 1@11 interupt@12' },
    ],
    ['7_notify', 8, [3, 6].map((at) => ({ at, notify: 'heidewitzka' })), counts],
  ])('%s', async (name, seconds, events, starts) => {
    expect(await startsIn(`garlic/tests/data/smil/excl/trigger/${name}.smil`, seconds, events)).toEqual(starts);
  });
});

describe.runIf(CORPUS)("signageOS's", () => {
  const typed = (text, from) => [...text].map((key, index) => ({ at: from + index / 8 - 0.25, key }));
  const file = (name) => `signageos/cypress/testFiles/${name}.smil`;

  test('triggersKeyboard plays each block in a slot of its own, and the loop waits for both', async () => {
    expect(await startsIn(file('triggersKeyboard'), 42, [...typed('456', 3), ...typed('789', 5)])).toEqual({
      video: 'video-test-1@0 video-test-1@33 img_2@40',
      video1: 'video-test-2@3 img_2@13 video-test-2@18 img_2@28',
      video2: 'video-test-1@5 img_4@15',
    });
  });

  test('triggersMouse plays its block twice for a click, and not again for a second click meanwhile', async () => {
    expect(
      await startsIn(
        file('triggersMouse'),
        42,
        [3, 9].map((at) => ({ at, activate: null })),
      ),
    ).toEqual({
      video: 'video-test-1@0 video-test-1@33 img_2@40',
      video1: 'video-test-2@3 img_2@13 video-test-2@18 img_2@28',
    });
  });

  test("widgetTriggers replaces one endless block with the next, while the widget's zone goes on", async () => {
    const starts = await startsIn(
      file('widgetTriggers'),
      16,
      [2, 3].map((n) => ({ at: n, notify: `trigger${n}` })),
    );
    const timesOf = (region) => starts[region].match(/@\d+/g).join('');
    expect(['triggerRegion', 'triggerSubRegion', 'widgetRegion'].map(timesOf)).toEqual(['@0', '@2@3@13', '@0@15']);
  });
});
