// npm run fuzz [-- SECONDS [SEED]]: runs each property of test/fuzz for that long. A failure prints its smallest input.

import { spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';

const [seconds = '30', seed = String(randomInt(2 ** 31))] = process.argv.slice(2);
if (!(Number(seconds) > 0) || !Number.isInteger(Number(seed))) {
  console.error('Usage: npm run fuzz [-- SECONDS [SEED]]');
  process.exit(2);
}

console.log(`${seconds} s for each property, with the seed ${seed}`);
const env = { ...process.env, FUZZ_SECONDS: seconds, FUZZ_SEED: seed };
process.exitCode = spawnSync('npx vitest run test/fuzz', { env, shell: true, stdio: 'inherit' }).status ?? 1;
