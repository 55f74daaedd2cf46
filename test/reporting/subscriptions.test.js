import 'fake-indexeddb/auto';
import { beforeEach, expect, test, vi } from 'vitest';
import { PeriodicJob } from '../../src/reporting/vendors/periodic-job.ts';
import { SubscriptionReporter } from '../../src/reporting/vendors/subscription-reporter.ts';
import { entriesIn } from '../fixtures/reports.js';
import { playWith } from '../fleet/support/samples.js';
import { fakeClock } from '../support/fake-clock.js';
import { fakeLog } from '../support/fake-log.js';
import { fakePlayer } from './support/fake-player.js';

const MINUTE_MS = 60_000;

beforeEach(() => {
  vi.stubGlobal('indexedDB', new IDBFactory());
  vi.stubGlobal('navigator', {});
  vi.stubGlobal('document', new EventTarget());
});

/** The imitation of IndexedDB works in real time, if very little of it. */
const soon = (read) => expect.poll(read, { interval: 5, timeout: 10_000 });

function reporterOf(subscription, earlyPlays = []) {
  const server = { isDown: false, taken: [], refused: [] };
  const player = fakePlayer({
    subscriptions: [
      { url: 'http://localhost/logs', method: 'PUT', refreshMs: 60 * MINUTE_MS, retryMs: MINUTE_MS, ...subscription },
    ],
    async ask(url, { body }) {
      (server.isDown ? server.refused : server.taken).push({ url, text: body.text });
      if (server.isDown) throw new Error('the server answered 503');
      return new Response();
    },
  });
  const clock = fakeClock();
  const start = () =>
    new SubscriptionReporter(player, { earlyPlays, isFirstDownload: false }, { clock, log: fakeLog() });
  return { server, player, clock, start };
}

test('a play log that was refused is sent again under the same name, and then never again', async () => {
  const { server, player, clock, start } = reporterOf({ type: 'PlaylogCollection' }, [
    playWith({ id: '1', contentId: 'first' }),
  ]);
  const logged = () =>
    server.taken.map(({ text }) => entriesIn(text, 'contentPlayed').map(({ contentId }) => contentId));
  server.isDown = true;
  start();
  await soon(() => [...player.faults.values()]).toEqual([
    'Could not send the PlaylogCollection to http://localhost/logs: the server answered 503',
  ]);

  server.isDown = false;
  player.endPlay(playWith({ id: '2', contentId: 'second' }));
  await clock.advance(1.05 * MINUTE_MS);
  await soon(() => player.faults.size).toBe(0);
  expect(logged()).toEqual([['first', 'second']]);
  expect(server.taken[0].url).toBe(server.refused[0].url);

  player.endPlay(playWith({ id: '3', contentId: null }));
  player.endPlay(playWith({ id: '4', contentId: 'third' }));
  await clock.advance(63 * MINUTE_MS);
  await soon(logged).toEqual([['first', 'second'], ['third']]);
});

test("signageOS's records go at once, or when their batch is full", async () => {
  const { server, player, start } = reporterOf({ type: 'ProofOfPlay', method: 'POST', batchSize: 2 });
  const posted = () =>
    server.taken.map(({ text }) =>
      JSON.parse(text)
        .map(({ customId }) => customId)
        .join(),
    );
  const end = (id, isBatched) => player.endPlay(playWith({ id, pop: { customId: id, tags: [], isBatched } }));
  start();
  end('now', false);
  await soon(posted).toEqual(['now']);
  end('b1', true);
  end('again', false);
  await soon(posted).toEqual(['now', 'again']);
  end('b2', true);
  await soon(posted).toEqual(['now', 'again', 'b1,b2']);
});

test('a job waits for its interval, or after a failure for its retry, and stops with its signal', async () => {
  const [clock, log, stop, outcomes] = [fakeClock(), fakeLog(), new AbortController(), []];
  const work = vi
    .fn()
    .mockRejectedValueOnce(new Error('down'))
    .mockRejectedValueOnce(new TypeError('a bug'))
    .mockResolvedValue();
  const options = { refreshMs: 60_000, retryMs: 1000, signal: stop.signal, onOutcome: (each) => outcomes.push(each) };
  new PeriodicJob(work, options, { clock, log });

  await clock.advance(999);
  expect(outcomes).toEqual(['down']);
  await clock.advance(61_000);
  expect(outcomes).toEqual(['down', 'a bug', undefined]);
  expect(log.entries).toEqual([expect.stringMatching(/^error: .*TypeError: a bug\n\s+at /s)]);
  await clock.advance(3200);
  expect(outcomes).toHaveLength(4);
  stop.abort();
  expect(clock.timerCount()).toBe(0);
});
