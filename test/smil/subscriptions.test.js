import { expect, test } from 'vitest';
import { subscribing } from '../fixtures/reports.js';
import { bare, codesOf, HOUR, img, MINUTE, read, timelineOf } from '../support/engine.js';

const withHead = (head) => bare(img('a', 'dur="5s"'), head);
const subscriptionsIn = async (head) => (await read(withHead(head))).document.subscriptions;

test('subscriptions are read with their defaults', async () => {
  const head = subscribing(
    { PlaylogCollection: ' /logs/ ', taskschedule: 'tasks.xml?a=1&amp;b=2', SystemReport: '' },
    '',
  );
  expect(await codesOf(withHead(head))).toEqual([]);
  expect(await subscriptionsIn(head)).toEqual([
    { type: 'PlaylogCollection', url: 'http://localhost/logs', method: 'PUT', refreshMs: HOUR, retryMs: 10 * MINUTE },
    expect.objectContaining({ type: 'TaskSchedule', url: 'http://localhost/lists/tasks.xml?a=1&b=2', method: 'GET' }),
  ]);
});

test('early files have a plain <server>, and intervals are in seconds', async () => {
  const more = '<method>post</method><refreshInterval>120</refreshInterval><retryInterval>30</retryInterval>';
  const head = subscribing({ SystemReport: '/s' }, more).replace(/x-server( xmlns="[^"]*")?/g, 'server');
  expect(await subscriptionsIn(head)).toMatchObject([{ method: 'POST', refreshMs: 120_000, retryMs: 30_000 }]);
});

test.each([
  [subscribing({ Gossip: '/s' }), 'bad-value'],
  [subscribing({ SystemReport: 'ftp://localhost/s' }), 'bad-url'],
  ['<meta log="true" endpoint="javascript:1"/>', 'bad-url'],
  ['<meta log="true"/>', 'unsupported'],
  ['<meta log="true" endpoint="/pop"/>', 'unsupported'],
  ['<meta log="true" type="standard" endpoint="/pop"/>', 'unsupported'],
])('%s is warned of and ignored', async (head, code) => {
  expect(await codesOf(withHead(head))).toEqual([code]);
  expect(await subscriptionsIn(head)).toEqual([]);
});

test("signageOS's endpoint holds even with log off", async () => {
  const meta = '<meta log="false" type="standard, manual" endpoint="/pop" reportFileLimit="50"/>';
  expect(await codesOf(withHead(meta))).toEqual([]);
  expect(await subscriptionsIn(meta)).toMatchObject([
    { type: 'ProofOfPlay', url: 'http://localhost/pop', method: 'POST', batchSize: 50 },
  ]);
});

test('popName may be left out, as in later releases of signageOS', async () => {
  const playlist = bare(`<par>${img('a', 'dur="5s" popCustomId="7" reportMode="batch"')}</par>`);
  expect(await codesOf(playlist)).toEqual([]);
  expect((await timelineOf(playlist)).presences()[0].element.pop).toMatchObject({ customId: '7', isBatched: true });
});

test('pop attributes stay with their medium', async () => {
  const pop = 'popName="n" popCustomId="7" popTags=" x, y,," reportMode="batch"';
  const timeline = await timelineOf(bare(`<par>${img('a', `dur="5s" ${pop}`)}</par>`));
  expect(timeline.presences()[0].element.pop).toEqual({ customId: '7', tags: ['x', 'y'], isBatched: true });
});
