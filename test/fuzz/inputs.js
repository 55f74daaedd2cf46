// Text that is nearly right finds more than noise does, so each input is made from the pieces of its own grammar.

import fc from 'fast-check';

const words = (text) => text.trim().split(/\s+/);
const NUMBERS = words(
  '0 1 2 00 07 12 24 31 59 60 99 0.5 .0001 1e9 0000 1970 2026 9999 4294967296 99999999999999999999',
);
const ODD = [' ', '\t', '\n', '\\', 'é', '😀', '\u00a0', 'constructor', '__proto__', '$&'];

const PIECES = {
  time: [
    ...NUMBERS,
    ...words(`: . , ; + - ( ) = s ms min h indefinite media a b a. b. .begin .end .repeat( endEvent activateEvent id(
      accesskey( notify( marker( wallclock( npt= smpte= smpte-25= marker=`),
  ],
  wallclock: [
    ...NUMBERS,
    ...words(
      'R R/ / - + : . , T Z P PT Y M W D H S w w1 +w7 -w3 2026-06-01 0000-01-01 9999-12-31 2028-02-29 T12:00 /P1D',
    ),
  ],
  expr: [
    ...NUMBERS,
    ...words(`( ) [ ] , ' " = != < >= + - * / // . .. @ $ | :: div mod and or AND && not( true() date() time() weekday()
      adapi- gmdate() compare( substring( substring-after( number( ics() smil-cache( '12:00:00' '2026-06-01' count(`),
  ],
  xml: [
    ...words(`< > </ /> " ' = & &amp; &e; &#0; &#x110000; &# ; <!-- --> -- <![CDATA[ ]]> <? ?> [ ] <seq> </seq> <img x: xmlns:x
      <!DOCTYPE <!ENTITY <?xml encoding="utf-16" \0 \ufdd0`),
    '\r',
    '<!DOCTYPE smil [<!ENTITY e "&e;">]>',
  ],
};

const soup = (pieces) => fc.array(fc.constantFrom(...pieces, ...ODD), { maxLength: 12 }).map((all) => all.join(''));

/** One of the samples, with a few stretches of it replaced. */
function mutated(samples, pieces) {
  const edit = fc.tuple(fc.nat(999), fc.nat(4), fc.constantFrom('', ...pieces, ...ODD));
  const apply = (text, [place, length, piece]) => {
    const at = Math.round((text.length * place) / 999);
    return text.slice(0, at) + piece + text.slice(at + length);
  };
  return fc
    .tuple(fc.constantFrom(...samples), fc.array(edit, { maxLength: 3 }))
    .map(([text, all]) => all.reduce(apply, text));
}

const SAMPLES = {
  time: words('5s 01:02:03.5 2.5min b.end+1s b.repeat(2)-1s 0;a.end id(b)(4s) accesskey(k)+1s smpte=00:00:05:12'),
  wallclock: words(`2026-06-01T12:00:01 12:00:02+01:00 R/2026-01-31T12:00/P1M R5/2026-06-01T11:59:58/PT2S
    R/2011-01-01+w1T12:00/P1W R/12:00/P1D R/2026-06-01T00:00:00Z/P1Y2M3DT4H5M6.5S`),
  expr: [
    "adapi-compare(time(),'12:00:01')>0 and weekday()=1",
    "substring(date(),6,2) mod 2 = 0 or not(smil-cache('a.png'))",
    "compare(ics(),'DTSTART:20260601T120000\nDURATION:PT1H\nRRULE:FREQ=WEEKLY;INTERVAL=2;BYDAY=MO,TU')",
    "compare(ics(),'DTSTART:20260131T120000Z\nDTEND:20260131T130000Z\nRRULE:FREQ=MONTHLY;BYMONTHDAY=31;COUNT=9')",
  ],
  xml: [
    `<?xml version="1.0"?>\n<!DOCTYPE smil [<!ENTITY e "x">]>\n<smil xmlns:x="y"><head><layout><region id="r" width="50%"/></layout></head>
<body><!-- c --><seq><img src="a.png?b&c=&e;" region='r' dur="1s"/><ticker dur="1s"><![CDATA[<t>]]> &lt;</ticker></seq></body></smil>`,
  ],
};

export const inputOf = (grammar) => fc.oneof(soup(PIECES[grammar]), mutated(SAMPLES[grammar], PIECES[grammar]));

/** A sample with one or two pieces repeated many times in it, which shows up a pattern that backtracks. */
export function swollenOf(grammar, repeats) {
  const piece = fc.constantFrom(...PIECES[grammar], ...ODD);
  return fc
    .record({
      sample: fc.constantFrom(...SAMPLES[grammar]),
      place: fc.nat(999),
      run: fc.array(piece, { minLength: 1, maxLength: 2 }),
      last: piece,
    })
    .map(({ sample, place, run, last }) => {
      const at = Math.round((sample.length * place) / 999);
      const [before, after] = [sample.slice(0, at), last + sample.slice(at)];
      const text = before + run.join('').repeat(repeats) + after;
      return { text, [fc.toStringMethod]: () => JSON.stringify([before, run.join(''), after]) };
    });
}
