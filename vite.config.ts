import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, defineConfig, type Plugin, type Rolldown } from 'vite';
import manifest from './package.json' with { type: 'json' };
import { declarations } from './scripts/declarations.ts';

const at = (path: string) => fileURLToPath(new URL(path, import.meta.url));
const PAGE = at('dist/page');
const ENTRIES = { index: at('src/index.ts'), element: at('src/element.ts'), engine: at('src/engine.ts') };

/** Tells the service worker every file of the built page, so that a build is stored as one unit. */
function precacheManifest(): Plugin {
  const id = 'virtual:precache-manifest';
  return {
    name: 'precache-manifest',
    resolveId: (source) => (source === id ? id : undefined),
    load(source) {
      if (source !== id) return undefined;
      const entries = readdirSync(PAGE, { recursive: true, withFileTypes: true })
        .filter((entry) => entry.isFile())
        .map((entry) => join(entry.parentPath, entry.name))
        .map((file) => ({
          url: relative(PAGE, file).replaceAll(sep, '/'),
          revision: createHash('sha256').update(readFileSync(file)).digest('hex').slice(0, 16),
          sizeBytes: statSync(file).size,
        }));
      return `export default ${JSON.stringify(entries)};`;
    },
  };
}

/** Bundles what runs inside a widget's frame into one text, which the player can hand to a frame with no server. */
function widgetRuntime(): Plugin {
  const id = 'virtual:widget-runtime';
  let bundled: Promise<unknown> | undefined;
  return {
    name: 'widget-runtime',
    resolveId: (source) => (source === id ? id : undefined),
    async load(source) {
      if (source !== id) return undefined;
      bundled ??= build({
        configFile: false,
        logLevel: 'warn',
        build: {
          write: false,
          license: { fileName: 'licenses-widget.md' },
          lib: { entry: at('src/widget/runtime.ts'), formats: ['iife'], name: 'runtime' },
        },
      });
      const [{ output }] = (await bundled) as [Rolldown.RolldownOutput];
      for (const file of output) {
        if (file.type === 'asset') this.emitFile({ type: 'asset', fileName: file.fileName, source: file.source });
      }
      return `export default ${JSON.stringify(output[0].code)};`;
    },
  };
}

/** An HTML entry would have to lie within the screen's folder, so each other page names its files itself. */
function pageIn(folder: string, environment: string): Plugin {
  return {
    name: `${environment}-page`,
    applyToEnvironment: ({ name }) => name === environment,
    buildEnd() {
      this.emitFile({ type: 'asset', fileName: 'index.html', source: readFileSync(at(`${folder}/index.html`)) });
      this.emitFile({ type: 'asset', fileName: 'icon.svg', source: readFileSync(at('public/icon.svg')) });
    },
  };
}

/** Spares the screen's page 18 kB where the browser has Temporal of its own. */
function temporalWhereLacking(): Plugin {
  const id = 'virtual:temporal';
  return {
    name: 'temporal-where-lacking',
    enforce: 'pre',
    applyToEnvironment: ({ name }) => name === 'client',
    resolveId: (source, importer) => (source === 'temporal-polyfill' && importer !== id ? id : undefined),
    load: (source) =>
      source === id
        ? "export const Temporal = globalThis.Temporal ?? (await import('temporal-polyfill')).Temporal;"
        : undefined,
  };
}

/** pixi.js registers its loader of sprite sheets whether or not anything uses it. */
function withoutSpriteSheets(): Plugin {
  return {
    name: 'without-sprite-sheets',
    load: { filter: { id: /pixi\.js\/lib\/spritesheet\/init/ }, handler: () => '' },
  };
}

export default defineConfig({
  root: at('src/app'),
  publicDir: at('public'),
  cacheDir: at('node_modules/.vite'),
  base: './',
  logLevel: 'warn',
  plugins: [
    precacheManifest(),
    declarations(Object.keys(ENTRIES)),
    widgetRuntime(),
    pageIn('src/preview', 'preview'),
    pageIn('src/fleet/dashboard', 'fleet'),
    temporalWhereLacking(),
    withoutSpriteSheets(),
  ],
  worker: { format: 'es' },
  build: { emptyOutDir: true, copyPublicDir: false, reportCompressedSize: false },

  // Built in this order: the service worker needs the finished page.
  builder: {},
  environments: {
    client: {
      build: {
        outDir: PAGE,
        copyPublicDir: true,
        // The largest chunk is hls.js, which is loaded only for a stream.
        chunkSizeWarningLimit: 700,
        license: { fileName: 'licenses.md' },
        rolldownOptions: {
          output: { codeSplitting: { groups: [{ name: 'index', tags: ['$initial'] }] } },
        },
      },
    },
    serviceWorker: {
      consumer: 'client',
      build: {
        outDir: PAGE,
        emptyOutDir: false,
        rolldownOptions: {
          input: at('src/app/service-worker.ts'),
          output: { format: 'iife', entryFileNames: 'service-worker.js' },
        },
      },
    },
    snapshot: {
      consumer: 'client',
      build: {
        outDir: at('dist/snapshot'),
        // It never crosses a network.
        chunkSizeWarningLimit: 1000,
        license: { fileName: 'licenses.md' },
        rolldownOptions: { input: at('src/app/snapshot/index.html') },
      },
    },
    preview: {
      consumer: 'client',
      build: {
        outDir: at('dist/preview'),
        chunkSizeWarningLimit: 1000,
        license: { fileName: 'licenses.md' },
        rolldownOptions: {
          input: { preview: at('src/preview/main.tsx') },
          output: { entryFileNames: '[name].js', assetFileNames: '[name][extname]' },
        },
      },
    },
    fleet: {
      consumer: 'client',
      build: {
        outDir: at('dist/fleet'),
        license: { fileName: 'licenses.md' },
        rolldownOptions: {
          input: { fleet: at('src/fleet/dashboard/main.tsx') },
          output: { entryFileNames: '[name].js', assetFileNames: '[name][extname]' },
        },
      },
    },
    library: {
      consumer: 'client',
      build: {
        outDir: at('dist/library'),
        minify: false,
        license: { fileName: 'licenses.md' },
        lib: { entry: ENTRIES, formats: ['es'] },
        rolldownOptions: {
          // What only a browser runs, such as pixi.js, is bundled, so that a screen's install does without it.
          external: Object.keys(manifest.dependencies).map((name) => new RegExp(`^${name}(/|$)`)),
          // Writing the types takes most of the time, as it must.
          checks: { pluginTimings: false },
        },
      },
    },
    // For pages that have no bundler. Sharing the screen's chunks would split its script.
    standalone: {
      consumer: 'client',
      build: {
        outDir: at('dist/standalone'),
        chunkSizeWarningLimit: 700,
        license: { fileName: 'licenses.md' },
        rolldownOptions: { input: { element: ENTRIES.element }, output: { entryFileNames: '[name].js' } },
      },
    },
    cli: {
      consumer: 'server',
      build: {
        outDir: at('dist/cli'),
        target: 'node20',
        rolldownOptions: {
          // The tests and benchmarks look for a browser in the same way, and plain Node cannot import the source.
          input: { main: at('src/cli/main.ts'), chromium: at('src/server/chromium.ts') },
          output: { chunkFileNames: '[name]-[hash].js' },
        },
      },
    },
  },
});
