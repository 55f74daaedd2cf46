// Servers that write their playlist anew for each request.

import { expect, test } from 'vitest';
import { deviceWith, padded, picturesOf, polled } from './support/device.js';
import { PICTURES } from './support/fake-screen.js';
import { answering, served } from './support/fake-server.js';

const { red, green, blue } = PICTURES;
const every3s = (body, more = '') => polled(body, `content="3" ${more}`);
const pathsOf = (requests) => requests.map(({ name }) => name);

/** `write` is given the number of the answer. A file is served only with the newest token, if it has one. */
async function playingAnswers(write, files = {}) {
  const device = deviceWith(files);
  const { server } = device;
  const state = { answer: 0, write };
  server.files['index.smil'] = (request) => served(state.write(++state.answer))(request);
  server.refuses = ({ searchParams }) => ![null, String(state.answer)].includes(searchParams.get('token'));
  return { ...device, state, page: await device.open() };
}

const signed = (n) => every3s(picturesOf(`a.png?token=${n}`, `b.png?token=${n}`));
const busted = (n) => every3s(picturesOf(`a.png?t=${n}`, `b.png?t=${n}`));
const stamped = (n) => every3s(picturesOf('a.png', 'b.png'), `/><meta name="date" content="${n ** 3}"`);

test.each([
  ['a stamp in a meta', stamped],
  ['a comment and shifted lines', (n) => `${'\n'.repeat(n)}<!-- ${n} -->${every3s(picturesOf('a.png'))}`],
  ['new signatures', signed],
  ['new addresses that lead to the same bytes', busted],
])('%s in each answer change nothing, write nothing, and cause no extra poll', async (_name, write) => {
  const { page, server, storage, advance } = await playingAnswers(write);
  const blobs = () => [...storage.contents.values()].flatMap((cache) => [...cache.values()]);
  const before = blobs();
  await advance(19_000);
  expect(server.requestsFor('index.smil').map(({ atMs }) => atMs / 1000)).toEqual([0, 3, 6, 9, 12, 15, 18]);
  expect([page.film, page.screen.starts, page.faults()]).toEqual([['red'], 1, []]);
  expect(blobs().filter((blob) => !before.includes(blob))).toEqual([]);
});

test('a playlist that really differs in each answer is polled no faster', async () => {
  const { server, advance } = await playingAnswers((n) => every3s(`<img src="a.png?token=${n}" dur="${n}s"/>`));
  await advance(19_000);
  expect(server.requestsFor('index.smil')).toHaveLength(7);
  expect(server.downloadsOf('a.png')).toHaveLength(1);
});

test('a file that differs at each check causes one extra poll in all', async () => {
  let version = 0;
  const { server, advance } = await playingAnswers(stamped, {
    'b.png': (request) => served(Buffer.concat([blue, Buffer.from([version++])]))(request),
  });
  await advance(19_000);
  expect(server.requestsFor('index.smil').map(({ atMs }) => atMs / 1000)).toEqual([0, 3, 3, 6, 9, 12, 15, 18]);
});

test.each(['', 'onlySmilUpdate="true"'])('a signed file is revalidated with its newest signature %s', async (more) => {
  const { page, server, advance } = await playingAnswers((n) => every3s(picturesOf(`a.png?token=${n}`), more));
  await advance(6000);
  expect(server.requestsFor('a.png').map(({ query, status }) => `${query} ${status}`)).toEqual([
    '?token=1 200',
    '?token=2 304',
    '?token=3 304',
  ]);
  server.files['a.png'] = green;
  await advance(4000);
  expect([page.film, page.screen.starts]).toEqual([['red', 'green'], 1]);
});

test.each([
  ['signed', signed, 1],
  ['otherwise changed', busted, 4],
])('after a restart, %s addresses play offline and change nothing online', async (_name, write, downloads) => {
  const { page, server, open, advance } = await playingAnswers(write);
  await advance(6000);
  await page.close();
  server.isDown = true;
  const again = await open();
  server.isDown = false;
  await advance(7000);
  expect([again.film, again.screen.starts, again.faults()]).toEqual([['red'], 1, []]);
  expect(server.requestsFor('a.png').filter(({ status }) => status === 200)).toHaveLength(downloads);
});

test('a real change in a signed playlist downloads only its new file, after a restart too', async () => {
  const { page, server, state, open, advance } = await playingAnswers(signed, { 'c.png': green });
  await page.close();
  state.write = (n) => every3s(picturesOf(`c.png?token=${n}`, `a.png?token=${n}`));
  const again = await open();
  await advance(10_000);
  expect([again.film, again.screen.starts]).toEqual([['red', 'green'], 2]);
  expect(pathsOf(server.log.filter(({ status, name }) => status !== 304 && name.endsWith('.png')))).toEqual([
    'a.png',
    'b.png',
    'c.png',
  ]);
});

test('a long download is not interrupted, and the files that wait for it get the newest signature', async () => {
  const { page, server, clock, state, advance } = await playingAnswers(signed);
  const names = ['1.png', '2.png', '3.png', '4.png'];
  for (const name of names) {
    server.files[name] = (request) =>
      new Promise((resolve) => clock.after(8000, () => resolve(served(padded(green, 0.01))(request))));
  }
  state.write = (n) => every3s(picturesOf(...names.map((name) => `${name}?token=${n}`)));
  await advance(18_900);
  expect(names.map((name) => server.requestsFor(name).map(({ query }) => query))).toEqual(
    [2, 2, 2, 4].map((n) => [`?token=${n}`]),
  );
  await advance(1000);
  expect(page.film).toEqual(['red', 'green']);
});

test('another address with other bytes is a change, and its old file never stands in for it', async () => {
  const { page, server, state, advance } = await playingAnswers(() => every3s(picturesOf('photo?id=8')), {
    photo: red,
  });
  state.write = () => every3s(picturesOf('photo?id=9'));
  server.files.photo = answering(503);
  await advance(20_000);
  expect(page.content.files.map(({ src }) => src)).toEqual(['photo?id=8']);
  server.files.photo = blue;
  await advance(20_000);
  expect([page.film, page.content.files.map(({ src }) => src)]).toEqual([['red', 'blue'], ['photo?id=9']]);
});

test('two files whose addresses differ only in a token stay two', async () => {
  const { server, open, advance } = deviceWith({
    'index.smil': every3s(picturesOf('get?token=a', 'get?token=b')),
    get: (request) => served(request.url.endsWith('a') ? red : padded(blue, 0.01))(request),
  });
  const { content } = await open();
  await advance(7000);
  expect(content.files.map(({ stored }) => stored.sizeBytes)).toEqual([red.length, blue.length + 10_000]);
  expect(server.downloadsOf('get')).toHaveLength(2);
});

test('a nested playlist that is stamped and signed anew changes nothing either', async () => {
  let inner = 0;
  const { page, server, advance } = await playingAnswers((n) => every3s(`<ref src="inner.smil?token=${n}"/>`), {
    'inner.smil': (request) => served(`<!-- ${++inner} -->${every3s(picturesOf(`a.png?Expires=${inner}`))}`)(request),
  });
  await advance(9000);
  expect([page.film, page.screen.starts, page.faults()]).toEqual([['red'], 1, []]);
  expect(server.downloadsOf('a.png')).toHaveLength(1);
  expect(server.requestsFor('a.png').at(-1).query).toBe(`?Expires=${inner}`);
});

test('a web page is opened with its newest signature', async () => {
  const { page, server, advance } = await playingAnswers((n) => every3s(`<ref src="a.html?token=${n}" dur="9s"/>`));
  await advance(6000);
  expect(page.screen.starts).toBe(1);
  expect(page.screen.files.newestAddressOf(`${server.url}a.html?token=1`)).toBe(`${server.url}a.html?token=3`);
});

test('a change in a branch that is not taken is a change', async () => {
  const branch = (src) => `<switch><img src="${src}" dur="1s" systemLanguage="tlh"/>${picturesOf('a.png')}</switch>`;
  const { server, state, advance } = await playingAnswers(() => every3s(branch('b.png')), { 'c.png': green });
  state.write = () => every3s(branch('c.png'));
  await advance(3000);
  expect(server.downloadsOf('c.png')).toHaveLength(1);
});
