// Whether anything piles up over 100,000 item changes. `CHANGES` and `RENDERER` choose others.

import { COUNTS, findingsOf, soak } from '../test/browser/support/soak.js';

const LAPS = 10;
const MAX_GROWTH = 0.1;
const MEMORY = { heap: 'heapBytes', processes: 'processBytes' };

export default async function run() {
  const changes = Number(process.env.CHANGES ?? 100_000);
  const samples = [];
  for await (const sample of soak({ changes, laps: LAPS, renderer: process.env.RENDERER ?? 'canvas' })) {
    samples.push(sample);
    const counts = ['changes', 'updates', ...COUNTS].map((name) => `${sample[name]} ${name}`);
    const sizes = Object.entries(MEMORY).map(([name, key]) => `${name} ${(sample[key] / 1e6).toFixed(1)} MB`);
    console.log([...counts, ...sizes].join(', '));
  }

  const findings = findingsOf(samples);
  // The first lap is the warm-up.
  for (const [name, key] of Object.entries(MEMORY)) {
    const growth = samples.at(-1)[key] / samples[0][key] - 1;
    if (Number.isFinite(growth)) console.log(`Growth of the ${name}: ${(growth * 100).toFixed(1)}%`);
    if (growth >= MAX_GROWTH) findings.push(`The ${name} grew by more than ${MAX_GROWTH * 100}%`);
  }
  for (const finding of findings) console.error(finding);
  if (findings.length > 0) process.exitCode = 1;
}
