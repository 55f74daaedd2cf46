import { defineConfig } from 'vitest/config';

/** The main paths through the product, which `npm test` follows in a browser. `npm run test:slow` has the others. */
const QUICK_IN_BROWSER = ['test/browser/{examples,picture,offline,input,element,stored-format}.test.js'];

/** These install the package, start real brokers, or try the engine's laws on thousands of playlists. */
const SLOW_IN_NODE = ['test/package/install.test.js', 'test/fleet/brokers.test.js', 'test/timing/properties.test.js'];

/** These watch every frame of real playback, so they run one at a time. */
const FRAME_BY_FRAME = ['test/browser/{animated,continuity,hls,in-step,keeping-place,stall,work}.test.js'];

const IN_NODE = { maxWorkers: '100%', testTimeout: 60_000, hookTimeout: 120_000 };

/** These run after the others, since real playback needs the processor. The files of one worker share a browser. */
const IN_BROWSER = {
  maxWorkers: 2,
  isolate: false,
  // A busy machine can starve a real decoder. The report marks a test that needed its second try.
  retry: 1,
  sequence: { groupOrder: 1 },
  testTimeout: 90_000,
  hookTimeout: 60_000,
  expect: { poll: { timeout: 20_000, interval: 50 } },
};

export default defineConfig({
  test: {
    projects: [
      { ...IN_NODE, name: 'quick-node', include: ['test/**/*.test.js'], exclude: ['test/browser/**', ...SLOW_IN_NODE] },
      { ...IN_BROWSER, name: 'quick-browser', include: QUICK_IN_BROWSER },
      { ...IN_NODE, name: 'slow-node', include: SLOW_IN_NODE },
      {
        ...IN_BROWSER,
        name: 'slow-browser',
        include: ['test/browser/**/*.test.js'],
        exclude: [...QUICK_IN_BROWSER, ...FRAME_BY_FRAME],
      },
      { ...IN_BROWSER, name: 'slow-frames', include: FRAME_BY_FRAME, maxWorkers: 1, sequence: { groupOrder: 2 } },
    ].map((test) => ({ test })),
  },
});
