// `npm run bench -- [NAME...]`: prints figures beside their targets. Run it on a quiet machine. Each name is a file here;
// docs/performance.md lists the long ones, which run only when they are named.

import { cpus } from 'node:os';

const names =
  process.argv.length > 2 ? process.argv.slice(2) : ['versus', 'cuts', 'startup', 'engine', 'preview', 'step'];
console.log(`Node ${process.version} on ${cpus().length} × ${cpus()[0].model}`);
for (const name of names) await (await import(`./${name}.mjs`)).default();
