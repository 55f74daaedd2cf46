import { expect, test } from 'vitest';
import { JoinedLanes } from '../../src/preview/joined-lanes.ts';
import { remapInputs } from '../../src/preview/scenario.ts';
import { img, SECOND, w3c } from '../support/engine.js';
import { open } from './support.js';

const BILINGUAL = w3c(
  `<par>
    <a href="placard:set?systemLanguage=de" accesskey="d"><img id="flag" src="c.png" region="flag" dur="1h"/></a>
    <a href="placard:set?systemLanguage=en" accesskey="e"><img src="c.png" region="flag" dur="1h"/></a>
    <switch>${img('b', 'region="main" dur="1h" systemLanguage="de"')}${img('a', 'region="main" dur="1h"')}</switch>
  </par>`,
  '<layout><region id="main"/><region id="flag" width="10" height="10"/></layout>',
);

/** The clips of the region `main` in the first minute, like `a 0-10`. */
function clipsOf(scenarios) {
  const lanes = new JoinedLanes(scenarios, 0);
  while (lanes.untilMs < 60 * SECOND) lanes.step(60 * SECOND);
  const { rows } = lanes.join().find(({ name }) => name === 'main');
  return rows.flat().map(({ element, beginMs, endMs }) => `${element.id} ${beginMs / SECOND}-${endMs / SECOND}`);
}

test('a touch that changes the language applies from its own time, and no longer once it is cleared', async () => {
  const { scenarios, orderOf } = await open(BILINGUAL);
  const toGerman = { atMs: 10 * SECOND, input: { activate: orderOf('flag') } };
  const toEnglish = { atMs: 25 * SECOND, input: { key: 'e' } };
  expect(clipsOf(await scenarios({ inputs: [toGerman] }))).toEqual(['a 0-10', 'b 10-60']);
  expect(clipsOf(await scenarios({ inputs: [toGerman, toEnglish] }))).toEqual(['a 0-10', 'b 10-25', 'a 25-60']);
  expect(clipsOf(await scenarios({ inputs: [] }))).toEqual(['a 0-60']);
});

test('of two choices at one instant, as while paused, the later holds', async () => {
  const { scenarios } = await open(BILINGUAL);
  const inputs = ['e', 'd'].map((key) => ({ atMs: 10 * SECOND, input: { key } }));
  expect(clipsOf(await scenarios({ inputs }))).toEqual(['a 0-10', 'b 10-60']);
});

test('after an edit a touch follows its element, or is dropped with it', async () => {
  const before = await open(w3c(img('a', 'dur="1s"') + img('b', 'dur="1s"')));
  const after = await open(w3c(`<par>${img('c', 'dur="1s"')}</par>${img('b', 'dur="1s"')}`));
  const inputs = [{ activate: before.orderOf('a') }, { activate: before.orderOf('b') }, { key: 'k' }];
  const timed = inputs.map((input) => ({ atMs: 5, input }));
  expect(remapInputs(timed, before.playable, after.playable).map(({ input }) => input)).toEqual([
    { activate: after.orderOf('b') },
    { key: 'k' },
  ]);
});
