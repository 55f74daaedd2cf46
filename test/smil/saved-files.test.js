// One playlist, as editors, systems and people save it.

import { describe, expect, test } from 'vitest';
import { walk } from '../../src/smil/elements.ts';
import { bare, img, read, w3c } from '../support/engine.js';

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';
const CLEAN = `${DECLARATION}
<smil xmlns="http://www.w3.org/2005/SMIL21/Language">
  <head><layout><region xml:id="main" width="50.5%" fit="meet"/></layout></head>
  <body>
    <par endsync="first" repeatCount="indefinite">
      <img id="a" src="media/café crème €.png?a=1&amp;b=2" region="main" dur="0.500s"/>
      <img id="b" src="media/50%25 off.png" begin="a.end+1.5s" end="a.activateEvent">
        <animate attributeName="left" values="0;2.5;7.5" keyTimes="0;0.5;1" dur="1s"/>
      </img>
    </par>
  </body>
</smil>
`;

const utf8 = (text) => Buffer.from(text);
const utf16 = (text) => Buffer.from(text, 'utf16le');
const windows1252 = (text) => Buffer.from(text.replace('€', '\x80'), 'latin1');
const declaring = (encoding) => CLEAN.replace('UTF-8', encoding);
const shouted = (text) => text.replace(/(?<=<[/?]?)[\w-]+|[\w:]+(?==")/g, (name) => name.toUpperCase());

/** All that matters for playing, without the places in the text. */
async function meaningOf(file) {
  const { document, diagnostics } = await read(file);
  const elements = [];
  if (!document) return { diagnostics };
  walk(document.body, ({ tag, id, timing, source, regions, animation }) => {
    elements.push({ tag, id, timing, url: source?.url, regions, animation });
  });
  return { meaning: { dialect: document.dialect, elements }, diagnostics };
}

describe('means the same as the clean file', () => {
  test.each([
    ['UTF-8 with a mark', utf8(`\ufeff${CLEAN}`)],
    ['UTF-16, little end first', utf16(`\ufeff${declaring('UTF-16')}`)],
    ['UTF-16, big end first', utf16(`\ufeff${declaring('UTF-16')}`).swap16()],
    ['UTF-16 without a mark, with CRLF', utf16(CLEAN.replaceAll('\n', '\r\n'))],
    ['declared Windows-1252', windows1252(declaring('windows-1252'))],
    ['declared Latin-1', windows1252(declaring('Latin-1'))],
    ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
    ['CR', CLEAN.replaceAll('\n', '\r')],
    ['spaces around values', CLEAN.replace(/(?<=\n.*)="([^"]*)"/g, ' = " $1\t"')],
    ['capitals in a keyword', CLEAN.replace('"meet"', '"MEET"').replace('"first"', '"FIRST"')],
    ['escapes in a path', CLEAN.replace('café crème', 'caf%C3%A9%20cr%C3%A8me')],
    ['undeclared Windows-1252', windows1252(CLEAN.replace(DECLARATION, '')), /Windows-1252/],
    ['UTF-8 that declares Latin-1', declaring('ISO-8859-1'), /declares ISO-8859-1 but is saved as UTF-8/],
    ['two marks', utf8(`\ufeff\ufeff${CLEAN}`)],
    ['a Ctrl-Z at the end', `${CLEAN}\x1a`, /Invisible/],
    ['blank lines before the declaration', `\n\n${CLEAN}`, /very first thing/],
    ['and before a legacy one', windows1252(`${'\n'.repeat(300)}<!-- x -->${declaring('cp1252')}`), /very first thing/],
    ['upper-case names', shouted(CLEAN), /"XMLNS" was read as "xmlns"/],
    ['an end tag in another case', CLEAN.replace('</par>', '</PAR>'), /<\/PAR> was read as <\/par>/],
    [
      'upper-case values',
      CLEAN.replace(/indefinite|\.end\+1\.5s|\.activateEvent/g, (v) => v.toUpperCase()),
      /"a.end\+1.5s"/,
    ],
    ['decimal commas', CLEAN.replace(/(?<=\n.*\d)\.(?=\d)/g, ','), /read as "0.500s"/],
    ['a raw &', CLEAN.replace('&amp;', '&'), /Write it as &amp;/],
    ['a raw %', CLEAN.replace('%25', '%'), /read as %25/],
    ['backslashes', CLEAN.replaceAll('media/', '.\\media\\'), /for each backslash/],
    ['no-break spaces between attributes', CLEAN.replace(' region=', '\u00a0region='), /no-break space/],
    ['a ruled comment', CLEAN.replace('<body>', '<body><!-- ---- day ---- -->'), /"--"/],
  ])('%s', async (_, file, mended) => {
    const [clean, saved] = [await meaningOf(CLEAN), await meaningOf(file)];
    expect(clean.diagnostics).toEqual([]);
    expect(saved.meaning).toEqual(clean.meaning);
    const messages = saved.diagnostics.map(({ message }) => message).join('\n');
    expect(messages).toMatch(mended ?? /^$/);
  });

  test.each([
    ['Shift_JIS', [0x93, 0xfa, 0x96, 0x7b]],
    ['EUC-JP', [0xc6, 0xfc, 0xcb, 0xdc]],
    ['Shift_JIS', [...utf8('日本')]],
  ])('declared %s', async (encoding, bytes) => {
    const [before, after] = `<?xml version="1.0" encoding="${encoding}"?>${bare('<img src="@.png"/>')}`.split('@');
    const { document } = await read(Buffer.concat([utf8(before), Buffer.from(bytes), utf8(after)]));
    expect(document.body.children[0].source.src).toBe('日本.png');
  });
});

describe('is named, and never guessed at', () => {
  const begins = (value) => w3c(`<par>${img('a', `dur="1s" begin="${value}"`)}</par>`);
  test.each([
    [begins('wallclock(03/04/2027)'), /ambiguous date, which could be 2027-03-04 or 2027-04-03.*Write it like/],
    [begins('wallclock(R/03.04.2027T09:00/P1D)'), /2027-03-04 or 2027-04-03/],
    [begins('03/04/2027 09:00'), /2027-03-04 or 2027-04-03.*wallclock\(/],
    [begins('wallclock(24.12.2027)'), /must be written 2027-12-24/],
    [begins('wallclock(2027/3/4)'), /must be written 2027-03-04/],
    [begins('wallclock(03/04/27)'), /cannot be told apart/],
    [begins('wallclock(9:00 PM)'), /24-hour clock/],
    [bare(img('a', `expr="adapi-compare(adapi-date(),'03/04/2027')>0"`)), /ambiguous date.*compared as text/],
    [bare(img('a', `expr="adapi-compare(time(),'9:00:00')>0"`)), /hour of one digit/],
    [bare(img('a', 'dur="1,500s"')), /ambiguous: write 1500s or 1.5s/],
    [bare('<img src="C:\\Users\\me\\a.png"/>'), /Windows path/],
    [bare('<img src="caf&eacute;.png"/>'), /XML has no &eacute;/],
    [bare('<img src=“a.png”/>'), /straight quotes/],
    [bare('<img src="a.png" dur=5/>'), /needs quotes/],
    ['{\\rtf1\\ansi <smil/>}', /plain text/],
    [Buffer.from([...'\ufeff<smil/>'].flatMap((c) => [c.charCodeAt(0) & 255, c.charCodeAt(0) >> 8, 0, 0])), /UTF-32/],
    [Buffer.concat([utf8('\ufeff'), windows1252(bare(img('é')))]), /Some bytes are not utf-8/],
  ])('%s', async (file, message) => {
    expect((await read(file)).diagnostics.map((each) => each.message)).toEqual([expect.stringMatching(message)]);
  });
});

describe('a misspelling gets a suggestion', () => {
  const head =
    '<layout><region id="main"/><region id="side1"/><region id="side2"/></layout><transition id="fade" type="fade"/>';
  const messagesOf = async (body, more = '') =>
    (await read(w3c(`<par>${img('intro', 'dur="1s"')}${body}</par>`, head + more))).diagnostics.map(
      ({ message }) => message,
    );

  test.each([
    [img('a', 'region="mian"'), '"main"'],
    [img('a', 'region="MAIN"'), '"main"'],
    [img('a', 'begin="itnro.end"'), '"intro"'],
    [img('a', 'begin="intro.activatEvent"'), '"activateEvent"'],
    [img('a', 'transIn="fad"'), '"fade"'],
    [img('a', 'repeatCuont="2"'), '"repeatCount"'],
    [img('a', 'duration="2s"'), '"dur"'],
    [img('a', 'dur="5 sec"'), '"5s"'],
    [img('a', 'dur="indefinit"'), '"indefinite"'],
    [img('a', 'fit="meat"'), '"meet"'],
    ['<vidoe src="a.mp4"/>', '<video>'],
    ['<image src="a.png"/>', '<img>'],
    [`<a href="#intor">${img('a')}</a>`, '"intro"'],
    ['<set targetElement="mainn" attributeName="left" to="1"/>', '"main"'],
  ])('%s', async (body, meant) => {
    expect(await messagesOf(body)).toEqual([expect.stringContaining(`Did you mean ${meant}?`)]);
  });

  test('in the head too', async () => {
    expect(await messagesOf('', '<transiton id="t"/>')).toEqual([
      expect.stringContaining('Did you mean <transition>?'),
    ]);
  });

  test.each(['side3', 'footer'])('but not %s, which is near two names or none', async (region) => {
    expect(await messagesOf(img('a', `region="${region}"`))).toEqual([expect.not.stringContaining('Did you mean')]);
  });
});
