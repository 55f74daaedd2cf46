import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, placard, serving, smil, webServer } from '../fixtures/sites.js';

test('a file that is not there is refused', async () => {
  const { status, stdout, stderr } = await placard('preview', join(folderWith(), 'none.smil'));
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toContain('cannot be read');
});

test('two tabs both get what check finds', async () => {
  const folder = folderWith({ 'index.smil': smil('<img src="gone.png" region="main" dur="5s"/>') });
  const { url } = await serving('preview', join(folder, 'index.smil'));
  const ask = async (path) => (await fetch(url + path)).json();
  expect(await ask('settings.json')).toMatchObject({ isLocal: true });
  const report = { diagnostics: [{ code: 'missing-media' }] };
  expect(await Promise.all([ask('check.json'), ask('check.json')])).toMatchObject([report, report]);
});

test('the token in a playlist’s address is not printed', async () => {
  const server = await webServer({ 'index.smil': smil('<brush color="red" region="main" dur="5s"/>') });
  const { stderr } = await serving('preview', `${server.url}index.smil?token=hunter2`);
  await expect.poll(stderr).toContain('index.smil?token=…');
  expect(stderr()).not.toContain('hunter2');
});
