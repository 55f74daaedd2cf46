import { describe, expect, test } from 'vitest';
import { environmentOf } from '../../src/smil/environment.ts';
import { codesOf, img, read, w3c } from '../support/engine.js';

const NAMESPACES = `xmlns:excl="http://www.w3.org/2005/SMIL21/BasicExclTimeContainers" xmlns:s20="http://www.w3.org/2001/SMIL20/"
  xmlns:prev="http://www.w3.org/2001/SMIL20/PrevTiming" xmlns:rn="http://example.org/extensions"`;
const HEAD =
  '<customAttributes><customTest id="big" uid="urn:big" override="visible"/><customTest id="on" defaultState="true"/></customAttributes>';
const choice = (test) =>
  w3c(`<switch ${NAMESPACES}>${img('yes', `dur="1s" ${test}`)}${img('no', 'dur="1s"')}</switch>`, HEAD);
const readWith = async (playlist, settings, screen) =>
  (await read(playlist, { environment: environmentOf(settings, screen).environment })).document;
const idsOf = ({ body }) => body.children.map(({ id }) => id);

describe('a test attribute', () => {
  test.each([
    ['systemLanguage="fr, de-AT"', { systemLanguage: 'DE' }, 'yes'],
    ['systemLanguage="de"', { systemLanguage: 'de-AT' }, 'no'],
    ['systemLanguage="de"', { systemLanguage: ['de-AT', 'de'] }, 'yes'],
    ['systemLanguage="den"', { systemLanguage: 'de' }, 'no'],
    ['systemScreenSize="1920X1080"', { systemScreenSize: '1920x1080' }, 'yes'],
    ['systemScreenSize="1920X1080"', {}, 'no'],
    ['systemScreenDepth="24"', { systemScreenDepth: 8 }, 'no'],
    ['systemBitrate="56000"', { systemBitrate: 56000 }, 'yes'],
    ['systemBitrate="56001"', { 'system-bitrate': '56000' }, 'no'],
    ['systemCaptions="on"', {}, 'no'],
    ['systemCaptions="on"', { systemCaptions: true }, 'yes'],
    ['systemAudioDesc="on"', { systemAudioDesc: 'on' }, 'yes'],
    ['systemOverdubOrSubtitle="subtitle"', { systemOverdubOrSubtitle: 'subtitle' }, 'yes'],
    ['system-overdub-or-caption="caption"', { systemOverdubOrCaption: 'caption' }, 'yes'],
    ['systemOperatingSystem="linux"', { systemOperatingSystem: 'linux' }, 'yes'],
    ['systemOperatingSystem="Linux"', { systemOperatingSystem: 'linux' }, 'yes'],
    ['systemCPU="rn:riscv"', { systemCPU: 'rn:riscv' }, 'yes'],
    ['systemCPU="x86"', { systemCPU: 'arm' }, 'no'],
    ['systemComponent="urn:a urn:b"', { systemComponent: 'urn:a' }, 'no'],
    ['systemComponent="urn:a urn:b"', { systemComponent: ['urn:b', 'urn:a'] }, 'yes'],
    ['systemRequired="excl + s20"', {}, 'yes'],
    ['systemRequired="excl+rn"', {}, 'no'],
    ['systemRequired="prev"', {}, 'no'],
    ['customTest="on + big"', {}, 'no'],
    ['customTest="on + big"', { 'urn:big': true }, 'yes'],
    ['customTest="big"', { big: 'false', 'urn:big': true }, 'no'],
  ])('%s with %j: %s', async (attribute, settings, id) => {
    expect(await codesOf(choice(attribute))).toEqual([]);
    expect(idsOf(await readWith(choice(attribute), settings))).toEqual([id]);
  });

  test.each([
    'systemCaptions="maybe"',
    'systemScreenSize="big"',
    'systemBitrate="0"',
    'systemOperatingSystem="windows"',
    'systemCPU="intel"',
    'systemLanguage="en_US"',
    'systemRequired="undeclared"',
  ])('%s is reported and false', async (attribute) => {
    const { document, diagnostics } = await read(choice(attribute));
    expect(diagnostics).toMatchObject([
      { code: 'bad-value', line: 2, column: choice(attribute).split('\n')[1].indexOf(attribute) + 1 },
    ]);
    expect(idsOf(document)).toEqual(['no']);
  });

  test('is checked in a branch that is left out, whose ids are no mistake', async () => {
    const hidden = `<par systemLanguage="de">${img('x', 'dur="1s" systemCaptions="maybe"')}</par>`;
    expect(await codesOf(w3c(`<par>${hidden}<a href="#x">${img('a', 'end="x.click"')}</a></par>`))).toEqual([
      'bad-value',
    ]);
  });
});

describe('settings', () => {
  test('lie over the real screen, whose regional language also stands for the plain one', () => {
    const screen = { screenWidth: 800, screenHeight: 600, languages: ['de-CH'] };
    expect(environmentOf({ systemCaptions: 'on' }, screen).environment).toMatchObject({
      screenWidth: 800,
      languages: ['de-CH', 'de'],
      captions: 'on',
    });
  });

  test('that cannot be used are named and left out', () => {
    const { environment, complaints } = environmentOf(
      { systemLanguag: 'de', systemScreenSize: 'wide', mine: 'perhaps' },
      { screenWidth: 800 },
    );
    expect(complaints).toEqual([
      expect.stringMatching(/^systemLanguag=.*systemLanguage/),
      expect.stringMatching(/^systemScreenSize="wide".*1080X1920/),
      expect.stringMatching(/^mine=.*true, false/),
    ]);
    expect([environment.screenWidth, environment.customTests.size]).toEqual([800, 0]);
  });

  test('change the selection only if they change the outcome', async () => {
    const selections = [];
    for (const systemLanguage of ['en', 'fr', 'de'])
      selections.push((await readWith(choice('systemLanguage="de"'), { systemLanguage })).selection);
    expect(selections[0]).toBe(selections[1]);
    expect(selections[0]).not.toBe(selections[2]);
  });

  test('can only matter to a playlist that has tests', async () => {
    expect((await readWith(choice('customTest="on"'), {})).hasTests).toBe(true);
    expect((await readWith(choice(''), {})).hasTests).toBe(false);
  });

  test.each([
    [{}, 'no'],
    [{ systemScreenSize: '2160X3840' }, 'no'],
    [{ systemScreenSize: '800X480' }, 'yes'],
    [{ systemScreenSize: '800X480', tall: false }, 'no'],
    [{ 'placard:portrait': true }, 'yes'],
  ])('%j tell a standing screen from a lying one: %s', async (settings, id) => {
    const playlist = choice('customTest="tall"').replace('id="big" uid="urn:big"', 'id="tall" uid="placard:portrait"');
    expect(idsOf(await readWith(playlist, settings))).toEqual([id]);
  });

  test('choose a layout', async () => {
    const layout = (width, test = '') => `<layout ${test}><root-layout width="${width}" height="9"/></layout>`;
    const playlist = w3c(
      img('a', 'dur="1s"'),
      `<switch><layout type="text/css"/>${layout(1080, 'systemScreenSize="1920X1080"')}${layout(1920)}</switch>`,
    );
    expect((await readWith(playlist, { systemScreenSize: '1920X1080' })).layout.widthPx).toBe(1080);
    expect((await readWith(playlist, {})).layout.widthPx).toBe(1920);
  });
});

test.each([
  ['<rn:group>…</rn:group>', [], []],
  ['<rn:group skip-content="false">…</rn:group>', ['a'], []],
  ['<group skip-content="false"><rn:group skip-content="false">…</rn:group></group>', ['a'], []],
  ['<group skip-content="true">…</group>', [], ['unknown-element']],
])('%s plays %j', async (stranger, ids, codes) => {
  const playlist = w3c(
    `<seq ${NAMESPACES}>${stranger.replace('…', img('a', 'dur="1s"'))}</seq>${img('b', 'dur="1s"')}`,
  );
  expect(idsOf({ body: (await read(playlist)).document.body.children[0] })).toEqual(ids);
  expect(await codesOf(playlist)).toEqual(codes);
});

test.each([
  ['<hologram id="x"/>', 'b'],
  ['<video id="x" src="rtsp://localhost/live"/>', 'b'],
  ['<animation id="x" src="intro.swf?v=2"/>', 'b'],
  ['<audio id="x" src="talk" type="audio/x-pn-realaudio"/>', 'b'],
  ['<smilText id="x">Hello</smilText>', 'b'],
  ['<video id="x" src="film.webm"/>', 'x'],
])('a switch that starts with %s plays %s', async (first, id) => {
  expect(idsOf(await readWith(w3c(`<switch>${first}${img('b')}</switch>`), {}))).toEqual([id]);
});
