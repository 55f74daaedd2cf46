import { defineConfig } from 'vitest/config';

const TESTS = '**/*.test.{js,ts}';

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: 'node',
          include: [`test/${TESTS}`],
          exclude: ['test/browser/**'],
          testTimeout: 60_000,
          hookTimeout: 120_000,
        },
      },
      {
        // One browser at a time, after the rest: real playback wants the processor to itself.
        test: {
          name: 'browser',
          include: [`test/browser/${TESTS}`],
          globalSetup: 'test/browser/support/find-chromium.js',
          fileParallelism: false,
          isolate: false,
          sequence: { groupOrder: 1 },
          testTimeout: 90_000,
          hookTimeout: 60_000,
          expect: { poll: { timeout: 20_000, interval: 50 } },
        },
      },
    ],
  },
});
