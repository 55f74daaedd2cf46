import 'fake-indexeddb/auto';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { openDB } from 'idb';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { drain } from '../../src/reporting/queue/drain.ts';
import { pack } from '../../src/reporting/queue/pages.ts';
import { DurableQueue } from '../../src/reporting/queue/queue.ts';
import { QueueWriter } from '../../src/reporting/queue/queue-writer.ts';
import { fakeClock } from '../support/fake-clock.js';

beforeEach(() => {
  vi.stubGlobal('indexedDB', new IDBFactory());
  vi.stubGlobal('navigator', {});
});

const range = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => from + index);

async function takeAll(outbox, delivery) {
  const sent = [];
  await drain(outbox, { limit: 700, entryOf: (n) => n, send: async (entries) => sent.push(...entries), ...delivery });
  return sent;
}

async function rowCounts() {
  const database = await openDB('q');
  return { recent: await database.count('recent'), pages: await database.count('pages') };
}

function writerOf(queue, current) {
  const [faults, lifetime] = [{}, new AbortController()];
  onTestFinished(() => lifetime.abort());
  const setFault = (code, _, message) => Object.assign(faults, { [code]: message });
  return {
    faults,
    writer: new QueueWriter(queue, {
      current,
      noun: 'plays',
      player: { setFault, signal: lifetime.signal },
      clock: fakeClock(),
    }),
  };
}

test('a record leaves once every destination has acknowledged it, and not before', async () => {
  const queue = new DurableQueue('q', 10_000);
  const [a, b] = [queue.outbox('a'), queue.outbox('b')];
  await b.backlog();
  await queue.add(range(1, 2500));
  expect(await rowCounts()).toEqual({ recent: 500, pages: 2 });

  expect(await a.peek(2)).toEqual(await a.peek(2));
  expect(await takeAll(a)).toEqual(range(1, 2500));
  await a.acknowledge({ through: 5 });
  expect([await a.backlog(), await b.backlog()]).toMatchObject([{ waiting: 0 }, { waiting: 2500, lost: 0 }]);

  expect(await takeAll(new DurableQueue('q', 10_000).outbox('b'))).toEqual(range(1, 2500));
  expect(await rowCounts()).toEqual({ recent: 0, pages: 0 });
  await queue.add([2501]);
  expect(await takeAll(queue.outbox('new'))).toEqual([2501]);
});

test('after a failed delivery the same entries come again, and those before it do not', async () => {
  const queue = new DurableQueue('q', 10_000);
  await queue.add(range(1, 1200));
  const entryOf = (n) => (n % 100 === 0 ? n : undefined);
  const send = vi.fn().mockResolvedValueOnce().mockRejectedValueOnce(new Error('down'));
  await expect(drain(queue.outbox('a'), { limit: 5, entryOf, send })).rejects.toThrow('down');
  await drain(queue.outbox('a'), { limit: 5, entryOf, send });
  const second = [600, 700, 800, 900, 1000];
  expect(send.mock.calls.flat()).toEqual([[100, 200, 300, 400, 500], second, second, [1100, 1200]]);
});

test('a full queue drops its oldest records, and says so until the destination has caught up', async () => {
  const queue = new DurableQueue('q', 1500);
  const [behind, ahead] = [queue.outbox('behind'), queue.outbox('ahead')];
  await behind.backlog();
  await queue.add(range(1, 1000));
  await takeAll(ahead);
  await queue.add(range(1001, 2000));
  expect(await ahead.backlog()).toEqual({ waiting: 1000, lost: 0, isOverflowing: false });

  const { writer, faults } = writerOf(queue);
  writer.outbox('behind');
  await expect.poll(() => faults['reports/overflow']).toBe('500 plays were dropped before "behind" had taken them');
  expect(await takeAll(behind)).toEqual(range(501, 2000));
  expect(await behind.backlog()).toEqual({ waiting: 0, lost: 500, isOverflowing: false });
});

test('a damaged page is counted as lost, and holds nothing up', async () => {
  const queue = new DurableQueue('q', 10_000);
  await queue.add(range(1, 1002));
  await (await openDB('q')).put('pages', new Uint8Array([1, 2, 3]), 1000);
  expect(await takeAll(queue.outbox('a'))).toEqual([1001, 1002]);
  expect(await queue.outbox('a').backlog()).toMatchObject({ lost: 1000 });
});

test('what a dead page had under way is added once, and what it had finished is not added again', async () => {
  let current = ['a, so far', 'b, so far'];
  const { writer } = writerOf(new DurableQueue('q', 100), () => current);
  await writer.save();
  current = ['b, so far'];
  writer.add('a');
  await writer.save();

  await Promise.all([1, 2].map(() => writerOf(new DurableQueue('q', 100)).writer.save()));
  expect(await takeAll(new DurableQueue('q', 100).outbox('a'))).toEqual(['a', 'b, so far']);
});

test('records wait in memory while storage fails', async () => {
  const queue = new DurableQueue('q', 100);
  const { writer, faults } = writerOf(queue);
  const failing = vi.spyOn(IDBObjectStore.prototype, 'add').mockImplementation(() => {
    throw new DOMException('The disk is full', 'QuotaExceededError');
  });
  writer.add(1);
  await writer.save();
  expect(faults['reports/unstored']).toContain('The disk is full');

  failing.mockRestore();
  writer.add(2);
  await writer.save();
  expect(faults['reports/unstored']).toBeUndefined();
  expect(await takeAll(queue.outbox('a'))).toEqual([1, 2]);
});

// What screens in the field have stored, spelled out without the queue's own code. Add formats; change none.
test('a queue of format 1 opens whole', async () => {
  const database = await openDB('q', 1, {
    upgrade(created) {
      created.createObjectStore('recent', { autoIncrement: true });
      for (const name of ['pages', 'destinations', 'wills', 'state']) created.createObjectStore(name);
    },
  });
  await database.put('state', 5, 'gone');
  await database.put('pages', new Uint8Array(gzipSync('[[5,"gone"],[6,"had"],[7,"paged"]]')), 7);
  await database.put('recent', 'recent', 8);
  await database.put('destinations', { through: 6, lost: 3, isOverflowing: true }, 'a');
  await database.put('wills', ['under way'], 'placard writer 1');
  database.close();

  const { writer } = writerOf(new DurableQueue('q', 100));
  await writer.save();
  const outbox = writer.outbox('a');
  expect(await outbox.backlog()).toEqual({ waiting: 3, lost: 3, isOverflowing: true });
  expect(await takeAll(outbox)).toEqual(['paged', 'recent', 'under way']);
});

test('a page of plays takes under 30 bytes for each', async () => {
  let endedAtMs = 1_800_000_000_000;
  const plays = fc
    .sample(fc.tuple(fc.nat(59), fc.nat(40)), { seed: 1, numRuns: 1000, unbiased: true })
    .map(([item, lateMs], index) => {
      const [beganAtMs, shownMs] = [endedAtMs, 10_000 + lateMs];
      endedAtMs += shownMs;
      const names = {
        itemId: `spot-${item}`,
        src: `https://cdn.example/media/spot-${item}.mp4`,
        region: `zone-${item % 4}`,
      };
      const times = { beganAtMs, endedAtMs, shownMs, completed: true, fault: null };
      return [
        1_000_000 + index,
        { id: `0k3v9x21b7mq4e0zt8w5c-${1_000_000 + index}`, ...names, contentId: `ad-${item}`, ...times },
      ];
    });
  const { length } = await pack(plays);
  expect(length).toBeLessThan(30_000);
});

test('an open that never answers holds up no later call', async () => {
  const queue = new DurableQueue('q', 10_000);
  const unanswered = Object.assign(Object.create(IDBOpenDBRequest.prototype), { addEventListener() {} });
  vi.spyOn(indexedDB, 'open').mockReturnValueOnce(unanswered);
  void queue.add([1]);
  await queue.add([2]);
  expect(await rowCounts()).toEqual({ recent: 1, pages: 0 });
});
