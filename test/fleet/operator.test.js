import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { describe, expect, it, onTestFinished } from 'vitest';
import { folderWith, placard } from '../fixtures/sites.js';
import { Collector, PASSWORD } from './support/collector.js';
import { connect, eventually, fleetOf } from './support/rig.js';
import { playWith, statusWith } from './support/samples.js';

const DIST = fileURLToPath(new URL('../../dist', import.meta.url));

describe('the door', () => {
  it('opens with no set-up, to a password that is printed and not stored', async () => {
    const env = { ...process.env, XDG_STATE_HOME: folderWith() };
    const child = spawn(process.execPath, [join(DIST, 'cli/main.js'), 'fleet', '--port', '0'], { env });
    const exit = once(child, 'exit');
    onTestFinished(() => child.kill() && exit);
    const [[url], [advice]] = await Promise.all([once(child.stdout, 'data'), once(child.stderr, 'data')]);
    const [, password] = /only now: (\S+)/.exec(advice);
    const body = JSON.stringify({ password });
    const response = await fetch(`${String(url).trim()}api/sign-in`, { method: 'POST', body });
    expect(response.headers.get('Set-Cookie')).toMatch(/HttpOnly; SameSite=Strict/);

    child.kill();
    await exit;
    const file = join(env.XDG_STATE_HOME, 'placard/fleet/fleet.sqlite');
    expect(readFileSync(file).includes(password)).toBe(false);
    expect(statSync(file).mode & 0o077).toBe(0);
  });

  it('answers only the time and the page to someone who has not signed in', async () => {
    const { collector } = await fleetOf(['shop/left']);
    const gets = ['fleet', 'screens', 'screen', 'picture', 'totals', 'totals.csv', 'plays.csv'].map((path) => [path]);
    for (const [path, body] of [...gets, ['commands', {}], ['enrol', {}], ['remove', {}]]) {
      expect((await collector.fetch(path, body, {})).status, path).toBe(401);
    }
    const beforeMs = Date.now();
    const time = await fetch(`${collector.url}time`, { headers: { Origin: 'https://signs.example' } });
    expect(time.headers.get('Access-Control-Allow-Origin')).toBe('*');
    expect((await time.json()).epochMs).toSatisfy((ms) => ms >= beforeMs && ms <= Date.now());
    expect((await collector.fetch('sign-in', { password: PASSWORD }, { Origin: 'https://signs.example' })).status).toBe(
      403,
    );
  });

  it('ends a session at sign-out and at a new password, and slows guessing down', async () => {
    const { collector } = await fleetOf([]);
    const signIn = (password) => collector.fetch('sign-in', { password }, {});
    const headers = { Cookie: (await signIn(PASSWORD)).headers.get('Set-Cookie') };
    await collector.fetch('sign-out', {}, headers);
    expect([(await collector.fetch('fleet', null, headers)).status, (await collector.fetch('fleet')).status]).toEqual([
      401, 200,
    ]);

    const [password] = await collector.run('password');
    expect([(await collector.fetch('fleet')).status, (await signIn(PASSWORD)).status]).toEqual([401, 401]);
    expect((await signIn(password)).status).toBe(200);
    const guesses = await Promise.all(Array.from({ length: 21 }, () => signIn('guess')));
    expect(guesses.map(({ status }) => status)).toContain(429);
  });
});

describe('keys', () => {
  it('work at once, and end with their connections when replaced or removed', async () => {
    const { collector, brokerUrl } = await fleetOf([]);
    const [leftKey, rightKey] = await collector.run('enrol', 'shop/left', 'shop/right');
    const [left, right] = await Promise.all([leftKey, rightKey].map((key) => connect(brokerUrl, key)));
    right.say('status', statusWith({}), { retain: true });
    await eventually(async () => (await collector.ask('screens')).counts).toMatchObject({ all: 2, online: 1 });

    const { keys } = await collector.ask('enrol', { screens: ['shop/left'], replace: true });
    await collector.run('remove', 'shop/right');
    await eventually(() => [left.client.connected, right.client.connected]).toEqual([false, false]);
    for (const key of [leftKey, rightKey]) await expect(connect(brokerUrl, key)).rejects.toThrow(/Not authorized/);
    await connect(brokerUrl, keys[0]);
    expect((await collector.ask('screens')).screens.map(({ name }) => name)).toEqual(['shop/left']);
  });

  it('are made for all or none', async () => {
    const data = ['--data', folderWith()];
    const enrol = (...names) => placard('fleet', 'enrol', ...names, ...data);
    expect(await enrol('shop/left', 'lobby')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/"lobby".*group\/screen/),
    });
    expect(await enrol('shop/left')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^shop\/left:[\w-]{24}\n$/),
    });
    expect(await enrol('shop/left')).toMatchObject({ status: 2, stderr: 'error: shop/left is already enrolled.\n' });
  });

  it.each([
    [['play', '--broker', 'mqtt://127.0.0.1'], /WebSockets/],
    [['play', '--broker', 'ws://a:hush@127.0.0.1'], /without credentials/],
    [['play', '--key', 'shop/left:hush'], /needs --broker/],
    [['play', '--broker', 'ws://127.0.0.1', '--key', 'hush'], /looks like/],
    [['play', '--broker', 'ws://127.0.0.1', '--key', 'shop/left:hush', '--host', '0.0.0.0'], /#key=/],
  ])('are kept out of sight: %j', async (args, message) => {
    const { status, stderr } = await placard(...args, '--port', '0');
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
    expect(stderr).not.toContain('hush');
  });
});

it('searches, filters and orders screens', async () => {
  const statuses = {
    'shop-10/a': { clockOffsetMs: -90_000 },
    'shop-2/a': { faults: [{ code: 'media/missing', message: 'Soup.png is missing' }] },
    'shop-2/b': { storage: { usageBytes: 95, quotaBytes: 100 }, clockOffsetMs: null, sentEpochMs: Date.now() - 3.6e6 },
    'shop-3/a': { storage: { usageBytes: 95, quotaBytes: 100, isQuotaNominal: true } },
  };
  const { collector, ...fleet } = await fleetOf([...Object.keys(statuses), 'shop-4/new']);
  for (const [name, changes] of Object.entries(statuses))
    (await fleet.connect(name)).say('status', statusWith(changes));
  const counts = { all: 5, online: 4, offline: 1, trouble: 4, faults: 1, clock: 2, storage: 1 };
  await eventually(async () => (await collector.ask('screens')).counts).toEqual(counts);

  const find = async (query) => (await collector.ask(`screens?${query}`)).screens.map(({ name }) => name).join(' ');
  expect(await find('page=7')).toBe('shop-2/a shop-2/b shop-3/a shop-4/new shop-10/a');
  expect(await find('words=SOUP+shop-2')).toBe('shop-2/a');
  expect(await find('scope=shop-2&filter=storage')).toBe('shop-2/b');
  expect(await find('filter=clock&order=clock')).toBe('shop-2/b shop-10/a');
  await expect(find('filter=constructor')).rejects.toThrow(/^400: filter/);
});

it("totals plays by item and by the screen's own day, and exports them as text", async () => {
  const { collector, ...fleet } = await fleetOf(['east/a', 'west/a']);
  const beganAtMs = Date.UTC(2026, 5, 1, 20);
  const plays = [
    playWith({ id: '1', beganAtMs }),
    playWith({ id: '2', beganAtMs, shownMs: 500, completed: false, fault: 'media/stalled' }),
    playWith({ id: '3', beganAtMs, contentId: '=1+1,"é"' }),
  ];
  (await fleet.connect('east/a')).say('plays', { timeZone: 'Asia/Tokyo', plays });
  (await fleet.connect('west/a')).say('plays', { timeZone: 'Nowhere/Known', plays: plays.slice(0, 1) });
  await eventually(() => collector.select('SELECT id FROM plays').length).toBe(4);

  const csv = async (path) =>
    (await (await collector.fetch(`${path}&from=2026-06-01&to=2026-06-02`)).text()).split('\r\n');
  expect(await csv('totals.csv?scope=')).toEqual([
    'day,item,plays,completed,seconds',
    '2026-06-01,spot.mp4,1,1,10',
    `2026-06-02,"'=1+1,""é""",1,1,10`,
    '2026-06-02,spot.mp4,2,1,10.5',
    '',
  ]);
  expect(await csv('totals.csv?scope=west')).toHaveLength(3);
  expect((await csv('plays.csv?scope=east/a')).slice(2)).toEqual([
    '2026-06-02,east/a,,spot.mp4,spot,main,2026-06-01T20:00:00.000Z,2026-06-01T20:00:10.000Z,0.5,false,media/stalled,2',
    expect.stringContaining(`,"'=1+1`),
    '',
  ]);
});

it('needs better-sqlite3 only for the fleet, and says how to get it', async () => {
  const folder = folderWith({
    'package.json': '{"type":"module"}',
    'a.smil': '<smil><body><brush dur="1s"/></body></smil>',
  });
  cpSync(join(DIST, 'cli'), join(folder, 'cli'), { recursive: true });
  const modules = join(DIST, '../node_modules');
  mkdirSync(join(folder, 'node_modules'));
  for (const name of readdirSync(modules)) {
    if (name !== 'better-sqlite3') symlinkSync(join(modules, name), join(folder, 'node_modules', name));
  }
  const run = async (...args) => {
    const child = spawn(process.execPath, [join(folder, 'cli/main.js'), ...args]);
    return Promise.all([once(child, 'exit').then(([status]) => status), text(child.stderr)]);
  };
  expect((await run('check', join(folder, 'a.smil')))[0]).toBe(0);
  expect(await run('fleet', '--data', folder)).toEqual([2, expect.stringContaining('npm install better-sqlite3@12')]);
});

it('leaves a damaged file alone, and says so', async () => {
  const folder = folderWith();
  writeFileSync(join(folder, 'fleet.sqlite'), 'Not a database, but long enough to be read as the beginning of one.');
  expect(await placard('fleet', '--data', folder)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/not a database/),
  });
  expect(readFileSync(join(folder, 'fleet.sqlite'), 'utf8')).toMatch(/^Not a database/);
});

it.each([
  ['warn', /^warning: The broker cannot be used: .*ECONNREFUSED.*\n$/],
  ['debug', /sign in.*debug: POST \/api\/sign-in 200/s],
])('logs at the level %s, and neither password', async (level, expected) => {
  const collector = new Collector(folderWith());
  onTestFinished(() => collector.kill());
  await collector.start('--log-level', level, '--broker', 'mqtt://fleet:hush@127.0.0.1:1');
  await eventually(() => collector.log).toContain('ECONNREFUSED');
  expect(collector.log).toMatch(expected);
  expect(collector.log).not.toMatch(new RegExp(`hush|${PASSWORD}`));
});
