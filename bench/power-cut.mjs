// Whether a screen comes back whole from 50 power cuts in the middle of updates. `CUTS` and `SEED` choose others.

import { cutPower } from '../test/browser/support/power-cut.js';

export default async function run() {
  const counts = new Map();
  for await (const outcome of cutPower(Number(process.env.CUTS ?? 50), Number(process.env.SEED ?? 1))) {
    counts.set(outcome, (counts.get(outcome) ?? 0) + 1);
    if (outcome !== 'old' && outcome !== 'new') process.exitCode = 1;
  }
  console.table([...counts].map(([plays, restarts]) => ({ 'plays the release': plays, restarts })));
}
