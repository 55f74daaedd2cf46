// `npm run bench [engine] [startup] [photos]`: prints figures beside their targets. Run it on a quiet machine.

import { cpus } from 'node:os';

const names = process.argv.length > 2 ? process.argv.slice(2) : ['engine', 'startup', 'photos'];
console.log(`Node ${process.version} on ${cpus().length} × ${cpus()[0].model}`);
for (const name of names) await (await import(`./${name}.mjs`)).default();
