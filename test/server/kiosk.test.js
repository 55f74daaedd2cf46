import { existsSync, lstatSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DisplayPower } from '../../src/server/kiosk/display.ts';
import { prepareProfile } from '../../src/server/kiosk/profile.ts';
import { folderWith, placard } from '../fixtures/sites.js';
import { fakeClock } from '../support/fake-clock.js';
import { fakeLog } from '../support/fake-log.js';
import { running } from './support/running.js';

test('without a browser, --kiosk says how to get one', async () => {
  await expect(running(['--kiosk'], { CHROME_PATH: join(folderWith(), 'none') })).rejects.toThrow(
    /apt install chromium/,
  );
});

test('a display cannot be switched off with no way to switch it on', async () => {
  expect(await placard('play', '--display-off', 'true')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--display-on'),
  });
});

test('a browser that will not start is tried less and less often, and its words are passed on', async () => {
  // Node stands in for it, and refuses its arguments.
  const folder = folderWith();
  const command = await running(['--kiosk'], { CHROME_PATH: process.execPath, XDG_STATE_HOME: folder });
  await expect.poll(command.log, { timeout: 30_000 }).toMatch(/in 0.5 s.*bad option.*in 1 s.*in 2 s/s);
  expect(await command.stop()).toEqual([0, null]);
  expect(existsSync(join(folder, 'placard/kiosk-0/Default/Preferences'))).toBe(true);
});

test('a profile is made ready after a power cut, and keeps its other preferences', async () => {
  const profile = folderWith({
    'Default/Preferences': '{"profile":{"exit_type":"Crashed","name":"A"},"mine":1,"browser":{"window_placement":{}}}',
  });
  symlinkSync('an-earlier-name-123', join(profile, 'SingletonLock'));
  await prepareProfile(profile);
  expect(lstatSync(join(profile, 'SingletonLock'), { throwIfNoEntry: false })).toBeUndefined();
  const preferences = JSON.parse(readFileSync(join(profile, 'Default/Preferences')));
  expect(preferences).toMatchObject({ profile: { exit_type: 'Normal', name: 'A' }, mine: 1 });
  expect(preferences.browser).toEqual({});
  await prepareProfile(folderWith({ 'Default/Preferences': '{"prof' }));
});

test('the display ends up as last wanted, without the switches in between, and a failure is told', async () => {
  const [log, warnings] = [join(folderWith(), 'log'), fakeLog()];
  const commands = { off: `echo off >> "${log}" && exit 3`, on: `echo on >> "${log}"` };
  const display = new DisplayPower(commands, fakeClock(), warnings);
  await Promise.all(['on', 'off', 'on', 'off'].map((state) => display.switchTo(state)));
  await display.switchTo('off');
  await display.leaveOn();
  expect(readFileSync(log, 'utf8').match(/\w+/g)).toEqual(['off', 'on']);
  expect(warnings.entries).toEqual([expect.stringContaining('not switched off')]);
});

test('a display command that failed is run again after half a minute, until it works', async () => {
  const clock = fakeClock();
  const log = join(folderWith({ log: '' }), 'log');
  const display = new DisplayPower({ on: `printf x >> "${log}" && grep -q xx "${log}"` }, clock, fakeLog());
  const runs = [];
  for (const ms of [0, 29_000, 1000, 60_000]) {
    await clock.advance(ms);
    await display.switchTo('on');
    runs.push(readFileSync(log).length);
  }
  expect(runs).toEqual([1, 1, 2, 2]);
});
