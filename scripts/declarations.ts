import { execSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Plugin } from 'vite';

const ROOT = join(import.meta.dirname, '..');
const ALL = 'dist/all-types';
const SHIPPED = 'dist/types';

/** Writes the library's types. `tsc` declares every module that runs, and few of them can be reached from an entry. */
export function declarations(entries: readonly string[]): Plugin {
  return {
    name: 'declarations',
    applyToEnvironment: ({ name }) => name === 'library',
    writeBundle() {
      execSync(`npx tsc --project tsconfig.types.json --outDir ${ALL}`, { cwd: ROOT, stdio: 'inherit' });
      rmSync(join(ROOT, SHIPPED), { recursive: true, force: true });

      const reached = new Set(entries.map((name) => `${name}.d.ts`));
      for (const file of reached) {
        cpSync(join(ROOT, ALL, file), join(ROOT, SHIPPED, file));
        const imports = readFileSync(join(ROOT, ALL, file), 'utf8').matchAll(/['"](\.[^'"]+)\.ts['"]/g);
        for (const [, path] of imports) reached.add(join(dirname(file), `${path}.d.ts`));
      }
      rmSync(join(ROOT, ALL), { recursive: true });
    },
  };
}
