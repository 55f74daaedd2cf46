import { describe, expect, test } from 'vitest';
import { at, bare, img, play, read, SECOND, timelineFor, timelineOf, w3c } from '../support/engine.js';

const messagesOf = async (playlist) => (await read(playlist)).diagnostics.map(({ message }) => message);
const TICKER = '<ticker dur="5s"><text>News</text></ticker>';

describe("Placard's markup", () => {
  test.each([
    [`<smil xmlns:placard="urn:placard"><body>${TICKER}</body></smil>`, 'signage'],
    [`<smil><body xmlns:p="urn:placard">${TICKER}</body></smil>`, 'signage'],
    [bare(TICKER + img('a', 'placard:days=""')), 'signage'],
    [bare(TICKER, '<placard:feed/>'), 'signage'],
    [bare(TICKER, '<meta name="placard:dayStart" content="off"/>'), 'signageos'],
    [bare(img('a', 'placard:days="mon"'), '<meta name="placard:dialect" content="signageos"/>'), 'signageos'],
    [w3c(TICKER + img('a', 'placard:days="mon"')), 'w3c'],
  ])('makes %s %s', async (playlist, dialect) => {
    expect((await read(playlist)).document.dialect).toBe(dialect);
  });

  test('is not needed to tell a guessed dialect from a chosen one', async () => {
    const guessOf = async (options) => (await read(bare(`\n\n ${TICKER}`), options)).document.dialectGuess;
    expect(await guessOf()).toEqual({ sign: '<ticker>', location: { line: 3, column: 2 } });
    expect(await guessOf({ dialect: 'signageos' })).toBeUndefined();
  });

  test.each([
    ['placard:days="tue"', []],
    ['xmlns:p="urn:placard" p:days="tue"', []],
    ['placard:Days="tue"', ['"placard:Days" was read as "placard:days".']],
  ])('is understood as %s', async (attributes, messages) => {
    const playlist = bare(img('a', `dur="1s" ${attributes}`) + img('b', 'dur="1s"'));
    expect(await messagesOf(playlist)).toEqual(messages);
    expect(await play(playlist, { start: '2027-03-01T12:00' })).toEqual({ b: '0-1' });
  });

  test('has its mistakes located under any prefix', async () => {
    const { diagnostics } = await read(bare(img('a', 'xmlns:p="urn:placard"\n  p:days="never"')));
    expect(diagnostics).toMatchObject([{ code: 'bad-value', line: 2, column: 3 }]);
  });
});

test.each([
  [bare(img('a', 'placard:hour="9-11"')), /not one of Placard's attributes.*Did you mean "placard:hours"/],
  [bare(img('a', 'placard:end="2027-03-01"')), /Did you mean "placard:until"/],
  [bare(img('a', 'days="mon"')), /Did you mean "placard:days"/],
  [bare(img('a', 'from="2027-03-01"')), /"from" has no effect on <img>. Did you mean "placard:from"/],
  [bare(img('a', 'xmlns:placard="placard" placard:days="mon"')), /its prefix stands for "placard"/],
  [bare(img('a'), '<placard:schedule/>'), /no element <placard:schedule>/],
  [bare(img('a'), '<meta name="placard:startOfDay" content="05:00"/>'), /no setting "placard:startOfDay"/],
  [bare(`<excl><priorityClass placard:days="mon">${img('a')}</priorityClass></excl>`), /no effect on <priorityClass>/],
  [bare(`<a href="b.smil" placard:days="mon">${img('a')}</a>`), /"placard:days" has no effect on <a>/],
  [bare(`<switch dur="5s">${img('a')}</switch>`), /"dur" has no effect on <switch>/],
  [bare(`<par fit="meet">${img('a')}</par>`), /"fit" has no effect on <par>/],
  [bare(`<par syncMaster="true">${img('a')}</par>`), /"syncMaster" has no effect on <par>/],
  [bare(`<seq fill="transition">${img('a')}</seq>`), /only on a medium/],
  [bare(`<excl peers="pause">${img('a')}</excl>`), /It belongs on <priorityClass>/],
  [w3c(`<par playMode="random">${img('a')}</par>`), /It belongs on <body> or <seq>/],
  [w3c(`<excl><priorityClass peer="never">${img('a')}</priorityClass></excl>`), /SMIL spells it "peers"/],
  [w3c(img('a'), '<triggers><trigger id="t"/></triggers>'), /only in the signageos dialect/],
  [w3c(img('a'), '<meta defaultTransition="fade"/>'), /only in the signageos dialect/],
  [w3c(img('a'), '<sensors/>'), /reads no sensor/],
  [w3c(img('a'), '<region id="r"/>'), /<region> has no effect: it does not belong inside <head>/],
  [w3c(img('a'), img('b')), /<img> has no effect: it does not belong inside <head>/],
  [`<smil><body>${img('a')}</body><body/></smil>`, /only the first is used/],
  [w3c(`<par><param name="a" value="b"/>${img('a')}</par>`), /belongs inside a medium/],
  [w3c(`<a href="http://localhost/" external="true">${img('a')}</a>`), /starts no other programs/],
  [w3c(img('a', 'soundLevel="50%"')), /"soundLevel" has no effect on image/],
  [w3c('<audio src="a.mp3" transIn="t"/>', '<transition id="t"/>'), /"transIn" has no effect on audio/],
  [w3c('<text src="a.txt"><param name="fontSise" value="9"/></text>'), /Did you mean "fontSize"/],
  [w3c(img('a', 'fontSize="9"') + img('b', 'fontSize="9"')), /"fontSize" has no effect on <img>/],
])('what does nothing in %s is one warning', async (playlist, message) => {
  expect(await messagesOf(playlist)).toEqual([expect.stringMatching(message)]);
});

describe('a schedule that is seldom meant', () => {
  const begin = 'begin="wallclock(R/2027-01-01T09:00/P1D)"';
  const compared = (test) => `expr="adapi-compare(adapi-date(), '2027-03-15') ${test}"`;
  const warningsOn = (attributes) => messagesOf(bare(`<par>${img('a', attributes)}</par>`));

  test.each([
    ['begin="wallclock(08:00)" end="wallclock(12:30)"', 'placard:hours="08:00-12:30"'],
    [
      `${begin} end="wallclock(R/2027-01-01T17:00/P1D); wallclock(2027-03-15T17:00)"`,
      'placard:hours="09:00-17:00" placard:until="2027-03-15"',
    ],
    [`${begin} end="wallclock(R/2027-03-15T17:00/P1D)"`, 'placard:hours="09:00-17:00" placard:until="2027-03-15"'],
    [compared('&lt;= 0'), 'Write placard:until="2027-03-15"'],
    [compared('&lt; 1'), 'Write placard:until="2027-03-15"'],
    [compared('= 0'), 'placard:from="2027-03-15" placard:until="2027-03-15"'],
    [compared('> 0'), 'placard:from'],
    [`expr="0 >= adapi-compare(adapi-date(), '2027-03-15')"`, 'Write placard:until="2027-03-15"'],
    [`expr="not(adapi-compare(adapi-date(), '2027-03-15') > 0)"`, 'Write placard:until="2027-03-15"'],
    [`expr="adapi-compare('2027-03-15', adapi-date()) >= 0"`, 'Write placard:until="2027-03-15"'],
    [`expr="adapi-date() &lt;= '2027-03-15'"`, 'placard:until'],
  ])('%s is a warning that names %s', async (attributes, advice) => {
    expect(await warningsOn(attributes)).toEqual([expect.stringContaining(advice)]);
  });

  test.each([
    'begin="wallclock(R/08:00/P1D)"',
    `${begin} end="wallclock(R/2027-01-02T02:00/P1D)"`,
    'begin="wallclock(R/2027-01-01+w1T09:00/P1W)" end="wallclock(R/2027-01-08T17:00/P1W)"',
    `${begin} end="wallclock(2027-03-15T17:00)"`,
    compared('>= 0'),
    compared('&lt; 0'),
    `expr="0 > adapi-compare(adapi-date(), '2027-03-15')"`,
    `expr="adapi-compare(substring-before(adapi-date(), 'T'), '2027-03-15') &lt;= 0"`,
    `expr="adapi-compare(adapi-date(), '2027-03-15T23:59:59') &lt;= 0"`,
  ])('%s is none', async (attributes) => {
    expect(await warningsOn(attributes)).toEqual([]);
  });

  test('includes a window that a switch is expected to choose by', async () => {
    const [monday, other] = [img('a', 'placard:days="mon"'), img('b')];
    expect(await messagesOf(bare(`<switch>${monday}${other}</switch>`))).toEqual([
      expect.stringContaining('does not choose by placard:days'),
    ]);
    expect(await messagesOf(bare(`<switch>${img('b', 'systemLanguage="xx"')}${monday}</switch>`))).toEqual([]);
  });

  test('includes a window that makes a loop wait', async () => {
    const slide = (onPar) => `<par ${onPar}>${img('a', 'dur="5s"')}${img('b', 'placard:days="mon"')}</par>${img('c')}`;
    expect(await messagesOf(bare(slide('')))).toEqual([expect.stringContaining('waits for its window')]);
    expect(await messagesOf(bare(slide('dur="5s"')))).toEqual([]);
  });
});

describe('an <img>', () => {
  test.each([
    ['src="a.mp4"', undefined, '0-10'],
    ['src="a.mp3"', undefined, '0-10'],
    ['src="get?id=3" type="video/webm"', undefined, '0-10'],
    ['src="a.png"', 'video/mp4', '0-10'],
    ['src="a.mp4"', 'image/png', '0-5'],
    ['src="a.png"', 'text/html', '0-5'],
  ])('with %s and the bytes of %s plays for %s', async (attributes, mimeType, expected) => {
    const { document } = await read(bare(`<img id="a" ${attributes}/>${img('b', 'dur="1s"')}`), {
      factsOf: () => ({ mimeType }),
    });
    const timeline = timelineFor(document);
    const endMs = Number(expected.slice(2)) * SECOND;
    expect([endMs - 1, endMs].map((ms) => Object.keys(at(timeline, ms)))).toEqual([['a'], ['b']]);
  });
});

test("SMIL's attributes may have its prefix, and another namespace's are left alone", async () => {
  const playlist = `<s:smil xmlns:s="http://www.w3.org/2005/SMIL21/Language" xmlns:x="urn:other"><s:body>
    <s:img s:id="a" s:src="a.png" s:dur="2s" x:begin="9s"/><s:img id="b" src="b.png" s:dur="9s" dur="1s"/></s:body></s:smil>`;
  expect([await play(playlist), await messagesOf(playlist)]).toEqual([{ a: '0-2', b: '2-3' }, []]);
});

test.each([
  ['xmlns:m="http://www.w3.org/2005/SMIL21/BasicMedia" systemRequired="m"', true],
  ['xmlns:placard="urn:placard" systemRequired="placard"', true],
  ['xmlns:m="urn:other" systemRequired="m"', false],
  ['system-language="de"', false],
])('with <smil %s> the playlist plays: %s', async (attributes, plays) => {
  const playlist = `<smil ${attributes}><body>${img('a', 'dur="1s"')}</body></smil>`;
  expect(await play(playlist)).toEqual(plays ? { a: '0-1' } : {});
  expect((await messagesOf(playlist)).some((message) => message.includes('on <smil> is false'))).toBe(!plays);
});

test.each([
  ['begin="2s" dur="3s"', img('a', 'dur="9s"'), [2, 3, 4]],
  ['begin="2s" end="4s"', img('a', 'begin="1s" dur="8s"'), [2, 3]],
  ['begin="7s"', img('a', 'dur="9s"'), [7, 8]],
  ['dur="1s" repeatCount="2"', img('a', 'dur="9s"'), [0, 1]],
  ['begin="3s" dur="3s"', `<seq>${img('b', 'dur="4s"')}${img('a', 'dur="5s"')}</seq>`, [3, 4, 5]],
])('<a %s> around %s can be followed in the seconds %j, and moves nothing', async (timing, content, seconds) => {
  const playlistWith = (attributes) =>
    w3c(`${img('first', 'dur="1s"')}<a href="other.smil" ${attributes}>${content}</a>`);
  expect(await play(playlistWith(timing))).toEqual(await play(playlistWith('')));

  const timeline = await timelineOf(playlistWith(timing));
  const isFollowed = (second) => {
    timeline.input({ activate: Object.keys(at(timeline, (second + 1.5) * SECOND))[0] ?? null });
    return timeline.takeLinks().length > 0;
  };
  expect([0, 1, 2, 3, 4, 5, 6, 7, 8].filter(isFollowed)).toEqual(seconds);
});

describe('repeat="indefinite"', () => {
  const endless = img('b', 'dur="2s" repeat="indefinite"');
  const smil1 = (body) => `<smil xmlns="http://www.w3.org/TR/REC-smil"><body>${body}</body></smil>`;
  const beside = (child) => `<par>${img('a', 'dur="5s"')}${child}</par>${img('c', 'dur="1s"')}`;

  test.each([endless, `<seq>${endless}</seq>`])('in SMIL 1.0 lets a par end: %s', async (child) => {
    for (const wrap of [smil1, bare]) expect(await play(wrap(beside(child)))).toEqual({ a: '0-5', b: '0-5', c: '5-6' });
  });

  test('goes on for ever in later versions, and where nothing else takes time', async () => {
    expect(await play(w3c(beside(endless)))).toEqual({ a: '0-5', b: '0-60' });
    expect(await play(smil1(`<par>${endless}</par>`))).toEqual({ b: '0-60' });
  });
});
