import { expect, test } from 'vitest';
import { Cookies } from '../../src/server/cookies.ts';

test('cookies keep to their domain, path and scheme, and can be withdrawn', async () => {
  const cookies = new Cookies();
  const sentTo = async (url) => (await cookies.headersFor(url)).cookie;
  await cookies.receive('https://cms.shop.example/index.smil', [
    'own=1',
    'shared=2; Domain=shop.example; Secure',
    'deep=3; Path=/media',
    'foreign=4; Domain=other.example',
    `huge=${'x'.repeat(5000)}`,
  ]);
  expect(await sentTo('https://cms.shop.example/media/a.png')).toBe('deep=3; own=1; shared=2');
  expect(await sentTo('https://cdn.shop.example/a.png')).toBe('shared=2');
  expect(await sentTo('http://cdn.shop.example/a.png')).toBeUndefined();
  expect(await sentTo('https://other.example/')).toBeUndefined();

  await cookies.receive('https://cms.shop.example/', 'own=; Max-Age=0');
  expect(await sentTo('https://cms.shop.example/')).toBe('shared=2');
});

test('a server that names each cookie anew gets back only the latest', async () => {
  const cookies = new Cookies();
  for (let n = 0; n < 200; n++) await cookies.receive('http://cms.example/', `visit${n}=1`);
  const sent = (await cookies.headersFor('http://cms.example/')).cookie.split('; ');
  expect([sent.length, sent.at(-1)]).toEqual([180, 'visit199=1']);
});
