// The same promises hold on the embedded broker, and on Mosquitto with the access list that Placard writes.

import { once } from 'node:events';
import { describe, expect, it, onTestFinished } from 'vitest';
import { BrokerConnection } from '../../src/fleet/agent/broker-connection.ts';
import { BrokerPeers } from '../../src/fleet/agent/broker-peers.ts';
import { readKey } from '../../src/fleet/protocol/key.ts';
import { systemClock } from '../../src/shared/clock.ts';
import { BROKERS, connect, eventually, fleetOf } from './support/rig.js';
import { playWith, statusWith } from './support/samples.js';

const NAMES = ['shop/left', 'shop/right', 'depot/door', 'node-red'];

describe.each(BROKERS)('on %s', (broker) => {
  it('lets nobody in without a key', async () => {
    const { brokerUrl, keys } = await fleetOf(NAMES, broker);
    for (const key of [undefined, 'shop/left:guess', keys['shop/left'].replace('left', 'right'), 'no/one:x']) {
      await expect(connect(brokerUrl, key)).rejects.toThrow(/not authori[sz]ed/i);
    }
  });

  it("keeps a screen out of the others' topics", async () => {
    const fleet = await fleetOf(NAMES, broker);
    const [watcher, right, door] = await Promise.all(['node-red', 'shop/right', 'depot/door'].map(fleet.connect));
    await watcher.listen('placard/#');
    await door.listen('#', 'placard/#', 'placard/shop/+/peers/+', 'placard/shop/right/status', 'placard/commands');

    for (const topic of [
      'shop/right/status',
      'shop/right/receipts',
      'shop/commands',
      'commands',
      'depot/door/peers/a',
    ]) {
      const { client } = await connect(fleet.brokerUrl, fleet.keys['shop/left'], { will: undefined });
      // One broker hangs up, and the other acknowledges and drops it.
      client.publish(`placard/${topic}`, 'forged', { qos: 1 });
      await Promise.race([once(client, 'close'), once(client, 'packetreceive')]);
      await client.endAsync(true);
    }
    right.say('status', 'true');
    right.say('peers/a', 'true');
    await eventually(() => watcher.heard.map(([, text]) => text)).toEqual(['true', 'true']);
    watcher.client.publish('placard/commands', 'last');
    await eventually(() => door.heard).toEqual([['placard/commands', 'last']]);
  });

  it("does not let a screen disconnect another by taking its client's id", async () => {
    const fleet = await fleetOf(NAMES, broker);
    const right = await fleet.connect('shop/right');
    await connect(fleet.brokerUrl, fleet.keys['shop/left'], { clientId: 'shop/right' }).catch(() => {});
    right.say('status', statusWith({ version: 'still here' }));
    await eventually(() => fleet.collector.screen('shop/right')).toMatchObject({ status: { version: 'still here' } });
  });

  it('follows a screen from its first status to its last will, across a restart', async () => {
    const { collector, startCollector, ...fleet } = await fleetOf(NAMES, broker);
    expect(await collector.screen('shop/left')).toMatchObject({ isOnline: false, seenEpochMs: null });
    const left = await fleet.connect('shop/left');
    left.say('status', statusWith({ state: 'fallback' }), { retain: true });
    await eventually(() => collector.screen('shop/left')).toMatchObject({ isOnline: true });

    left.client.stream.destroy();
    await eventually(() => collector.screen('shop/left')).toMatchObject({ isOnline: false });
    const before = await collector.screen('shop/left');
    expect(await collector.kill('SIGTERM')).toEqual([0, null]);
    await startCollector();
    expect(await collector.screen('shop/left')).toEqual(before);
  });

  it('acknowledges plays only once they are written, and stores a repeat once', async () => {
    const { collector, ...fleet } = await fleetOf(NAMES, broker);
    const left = await fleet.connect('shop/left');
    await left.listen('placard/shop/left/receipts');
    const send = (...ids) => left.say('plays', { timeZone: 'UTC', plays: ids.map((id) => playWith({ id })) });

    const database = collector.database();
    onTestFinished(() => database.close());
    database.exec("CREATE TRIGGER no_room BEFORE INSERT ON totals BEGIN SELECT RAISE(FAIL, 'the disk is full'); END");
    send('a', 'b');
    await eventually(async () => (await collector.ask('fleet')).troubles.join()).toMatch(/the disk is full/);
    expect(collector.select('SELECT id FROM plays')).toEqual([]);

    database.exec('DROP TRIGGER no_room');
    send('a');
    send('a', 'b');
    await eventually(() => left.heard.map(([, text]) => JSON.parse(text).ids)).toEqual([['a'], ['a', 'b']]);
    expect(collector.select('SELECT id FROM plays')).toEqual([{ id: 'a' }, { id: 'b' }]);
    expect(await collector.ask('totals?from=2026-06-01&to=2026-06-01')).toMatchObject([{ plays: 2 }]);
  });

  it('drops and counts what is malformed or oversized', async () => {
    const { collector, ...fleet } = await fleetOf(NAMES, broker);
    const left = await fleet.connect('shop/left');
    left.say('status', '{"state":');
    left.say('status', statusWith({ faults: 'many' }));
    left.say('presence', 'perhaps');
    left.say('plays', { timeZone: 'UTC', plays: [playWith({ id: 'a', beganAtMs: 1e300 })] });
    left.say('picture', '<svg/>');
    left.say('status', statusWith({ padding: 'x'.repeat(300_000) }));
    left.say('status', statusWith({ version: 'sound' }));
    await eventually(() => collector.screen('shop/left')).toMatchObject({ status: { version: 'sound' } });
    expect((await collector.ask('fleet')).dropped).toMatchObject({ malformed: 5, oversized: 1 });

    left.say('picture', Buffer.alloc(600_000));
    left.say('status', statusWith({ version: 'later' }));
    const isOver = async () =>
      !left.client.connected || (await collector.screen('shop/left')).status.version === 'later';
    await eventually(isOver).toBe(true);
    // Mosquitto drops what is this long without a word to the collector.
    expect((await collector.ask('fleet')).dropped.oversized).toBe(broker === 'aedes' ? 2 : 1);
  });

  it('keeps a change of playlist for a screen that is offline, until it has answered', async () => {
    const { collector, ...fleet } = await fleetOf(NAMES, broker);
    const { id } = await collector.command('shop', 'playlist', { url: 'https://signs.example/b.smil' });
    await collector.command('shop', 'reload');
    const left = await fleet.connect('shop/left');
    await left.listen('placard/shop/left/commands');
    left.say('presence', 'online');
    await eventually(() => left.heard.map(([, text]) => JSON.parse(text))).toMatchObject([{ id, command: 'playlist' }]);

    left.say('results', { id, command: 'playlist', error: 'No such file' });
    left.say('presence', 'online');
    const errors = [{ screen: 'shop/left', error: 'No such file' }];
    await eventually(async () => (await collector.ask('fleet')).dispatches[1]).toMatchObject({ failed: 1, errors });
    await collector.command('shop/left', 'report');
    await eventually(() => left.heard.map(([, text]) => JSON.parse(text).command)).toEqual(['playlist', 'report']);
  });

  it('lets the screens of a group see and hear each other', async () => {
    const { brokerUrl, keys } = await fleetOf(NAMES, broker);
    const [left, right, door] = NAMES.slice(0, 3).map((name) => {
      const connection = new BrokerConnection(brokerUrl, readKey(keys[name]), systemClock);
      onTestFinished(() => connection.close());
      const [group, heard] = [new BrokerPeers(connection), []];
      group.subscribe('trigger', (...message) => heard.push(message));
      return { connection, group, heard };
    });
    await eventually(() => [left, right, door].every(({ group }) => group.isConnected)).toBe(true);
    expect(left.group.missing).toEqual([]);

    left.group.publish('other', 0);
    left.group.publish('trigger', { name: 'fire' });
    const fire = [[{ name: 'fire' }, 'left']];
    await eventually(() => [left.heard, right.heard]).toEqual([fire, fire]);
    door.group.publish('trigger', 1);
    await eventually(() => door.heard).toEqual([[1, 'door']]);

    await right.connection.close();
    await eventually(() => left.group.missing).toEqual(['right']);
    expect(door.group.missing).toEqual([]);
  });
});
