import { expect, onTestFinished, test, vi } from 'vitest';
import { keepImageFresh } from '../../src/content/fallback-image.ts';
import { deviceWith } from './support/device.js';
import { PICTURES } from './support/fake-screen.js';

async function keep(name, { server, clock, advance }) {
  const lifetime = new AbortController();
  const kept = { blobs: [], stop: () => lifetime.abort() };
  keepImageFresh(server.url + name, {
    clock,
    signal: lifetime.signal,
    onImage: (blob) => kept.blobs.push(blob),
    onTrouble: (failure) => Object.assign(kept, { failure }),
  }).catch((error) => expect(error).toBe(lifetime.signal.reason));
  onTestFinished(kept.stop);
  await advance(0);
  return kept;
}

const contentsOf = ({ blobs }) => Promise.all(blobs.map(async (blob) => Buffer.from(await blob.arrayBuffer())));

test('the image is checked every minute, and its last version is there after a restart with no network', async () => {
  const device = deviceWith();
  const first = await keep('a.png', device);
  await device.advance(60_000);
  device.server.files['a.png'] = PICTURES.blue;
  await device.advance(60_000);
  expect(await contentsOf(first)).toEqual([PICTURES.red, PICTURES.blue]);
  expect(device.server.log.map(({ status }) => status)).toEqual([200, 304, 200]);

  first.stop();
  device.server.isDown = true;
  const second = await keep('a.png', device);
  expect([await contentsOf(second), second.failure]).toEqual([[PICTURES.blue], undefined]);
});

test('a missing image is reported and retried soon, without storage too', async () => {
  const device = deviceWith();
  vi.stubGlobal('isSecureContext', false);
  const kept = await keep('late.png', device);
  expect(kept.failure).toEqual({ failure: 'missing', reason: 'the server answered 404' });
  device.server.files['late.png'] = PICTURES.green;
  await device.advance(61_000);
  expect([await contentsOf(kept), kept.failure]).toEqual([[PICTURES.green], undefined]);
  expect(device.server.log.map(({ atMs }) => atMs)).toEqual([0, 1000, 61_000]);
});
