import { expect, test } from 'vitest';
import { garlicHub } from './support/garlic-hub.js';
import { running } from './support/running.js';

async function openPage(command) {
  const { body } = await fetch(new URL((await command.settings()).notifications, command.url));
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  return async function heardUntil(last) {
    let text = '';
    while (!text.includes(last)) text += (await reader.read()).value;
    return Array.from(text.matchAll(/^data: (.*)/gm), ([, name]) => JSON.parse(name));
  };
}

const post = (command, path, body, headers) => fetch(command.url + path, { method: 'POST', body, headers });

test("every open page hears what comes with the token, by our route or garlic's", async () => {
  const command = await running([], { PLACARD_TOKEN: 'sesame' });
  const bearer = { authorization: 'Bearer sesame' };
  const statusOf = async (...args) => (await post(command, ...args)).status;
  expect(await statusOf('notify', 'name=early', bearer)).toBe(503);
  const pages = [await openPage(command), await openPage(command)];

  expect(await statusOf('notify', 'name=no')).toBe(401);
  expect(await statusOf('notify?access_token=sesam', 'name=no')).toBe(401);
  expect(await statusOf('v2/oauth2/token', 'username=admin&password=')).toBe(401);
  expect(await statusOf('notify', 'name=no', { ...bearer, origin: 'http://evil.test' })).toBe(403);
  for (const body of ['', '{"name"', `name=${'x'.repeat(5000)}`])
    expect(await statusOf('notify', body, bearer)).toBe(400);
  expect((await fetch(`${command.url}notify?name=no&access_token=sesame`)).status).toBe(405);

  expect(await (await post(command, 'notify', 'name=a%0Ab', bearer)).json()).toEqual({ screens: 2 });
  const login = await post(command, 'v2/oauth2/token', 'grant_type=password&username=admin&password=sesame');
  await post(command, `v2/task/notify?access_token=${(await login.json()).access_token}`, '{"smilEvent":"last"}');
  for (const heardUntil of pages) expect(await heardUntil('last')).toEqual(['a\nb', 'last']);
  expect(JSON.stringify(await command.settings()) + command.log()).not.toContain('sesame');
});

test("garlic-hub's push reaches a page, even with the token of an earlier run, and that token does no more", async () => {
  const hub = await garlicHub({});
  const args = [hub.indexUrl.replace('//', '//shop:secret@'), '--agent', 'garlic'];
  const first = await running(args, { PLACARD_TOKEN: '' });
  await expect(hub.push(`${first.url}v2`)).rejects.toThrow('503 No screen is open.');
  expect((await post(first, 'notify?name=a&access_token=')).status).toBe(403);
  expect((await post(first, 'v2/app/switch?access_token=', 'mode=start')).status).toBe(401);
  await first.stop();

  const command = await running([...args, '--port', new URL(first.url).port], { PLACARD_TOKEN: 'sesame' });
  const { body } = await fetch(new URL((await command.settings()).notifications, command.url));
  expect(await hub.push(`${command.url}v2`)).toBe(hub.indexUrl);
  let heard = '';
  for await (const text of body.pipeThrough(new TextDecoderStream())) {
    heard += text;
    if (heard.includes('data:')) break;
  }
  expect(heard).toContain('event: poll');

  const { access_token: token } = await (await post(command, 'v2/oauth2/token', 'password=')).json();
  expect(token).not.toContain('sesame');
  expect((await post(command, `v2/task/notify?access_token=${token}`, 'smilEvent=fire')).status).toBe(401);
  expect((await post(command, `v2/app/switch?access_token=${token}`, 'mode=home')).status).toBe(400);
});

test('without --agent, a push needs the real token', async () => {
  const command = await running([], { PLACARD_TOKEN: 'sesame' });
  await openPage(command);
  const push = (token) => post(command, `v2/app/switch?access_token=${token}`, '{"mode":"start"}');
  expect((await push('push-only')).status).toBe(401);
  expect(await (await push('sesame')).json()).toEqual({ uri: (await command.settings()).playlist, screens: 1 });
});

test('without a token nothing is accepted', async () => {
  const command = await running([], { PLACARD_TOKEN: '' });
  const response = await post(command, 'notify?name=a&access_token=');
  expect([response.status, await response.text()]).toEqual([403, expect.stringContaining('--token')]);
});
