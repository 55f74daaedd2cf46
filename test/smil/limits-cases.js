// Playlists just past each limit, as costly to refuse as they can be made. Shared with bench/limits.mjs.

const MIB = 1024 * 1024;
const ITEM = '<img src="media/0123456789abcdef.png" dur="5s" region="main" fit="meet" alt="€" title="A picture"/>\r\n';

const around = (body, subset) => `${subset ? `<!DOCTYPE smil [${subset}]>` : ''}<smil><body>${body}</body></smil>`;
const times = (count, piece) => Array.from({ length: count }, (_, index) => piece(index)).join('');
const nested = (depth) => '<seq>'.repeat(depth) + '</seq>'.repeat(depth);
const laughs = (first) => `<!ENTITY e0 "${first}">${times(12, (n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`)}`;

/** A name, what the refusal must say, and a function that makes the file. */
export const PAST_LIMITS = [
  ['size', 'limit of 64 MB', () => around(' '.repeat(64 * MIB))],
  ['elements', 'limit of 500,000 elements', () => around(ITEM.repeat(499_999))],
  ['tiny elements', 'limit of 500,000 elements', () => around('<a/>'.repeat(15 * MIB))],
  ['elements that need mending', 'limit of 500,000 elements', () => around('<img src="a?b&c<"/>'.repeat(600_000))],
  ['depth', 'more than 256 deep', () => around(nested(255))],
  ['depth after many elements', 'more than 256 deep', () => around(ITEM.repeat(499_000) + nested(100_000))],
  ['depth after line ends', 'more than 256 deep', () => around(`€${'\r'.repeat(63 * MIB)}${nested(255)}`)],
  ['depth after comments', 'more than 256 deep', () => around('<!---->'.repeat(9 * MIB) + nested(255))],
  [
    'depth in Windows-1252',
    'more than 256 deep',
    () => Buffer.from(around('\x80'.repeat(63 * MIB) + nested(255)), 'latin1'),
  ],
  ['attributes', 'limit of 1,000 attributes', () => around(`<img${times(3_000_000, (n) => ` a${n}=""`)}/>`)],
  ['references', 'limit of 2,000,000 references', () => around('&'.repeat(60 * MIB))],
  [
    'entities',
    'limit of 10,000 entities',
    () =>
      around(
        '',
        times(2_000_000, (n) => `<!ENTITY e${n} "">`),
      ),
  ],
  ['entities within entities', 'limit of 16,777,216 characters', () => around('&e12;', laughs('ha'))],
  ['empty entities within entities', 'limit of 16,777,216 characters', () => around('&e12;', laughs(''))],
  [
    'one entity many times',
    'limit of 16,777,216 characters',
    () => around(`<img alt="${'&e;'.repeat(100_000)}"/>`, `<!ENTITY e "${'x'.repeat(100_000)}">`),
  ],
  [
    'a chain of entities',
    'limit of 256 entities',
    () =>
      around(
        '&e0;',
        times(9000, (n) => `<!ENTITY e${n} "&e${n + 1};">`),
      ),
  ],
];
