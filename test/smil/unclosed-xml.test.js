// What is left open is reported at the line where it was opened, and not where the parser notices it.

import { expect, test } from 'vitest';
import { read } from '../support/engine.js';

const REST = '\n\n<img src="b.png" dur="5s"/>\n<!-- the end -->\n</body>\n</smil>\n';

test.each([
  ['<!-- soup ->', /comment from line 3 .* --> is missing\.$/],
  ['<!-- soup', /comment from line 3/],
  ['<text><![CDATA[soup]></text>', /CDATA section from line 3 .* \]\]> is missing/],
  ['<?editor fold>', /from line 3 .* \?> is missing/],
  ['<img src="a.png/>', /value of src from line 3 .* closing quote \("\)/],
  ["<img src='a.png/>", /value of src from line 3 .* closing quote \('\)/],
  ['<img src="a.png\n dur="5s"/>', /value of src from line 3/],
  ['<img src="a.png" dur="5s"/', /tag <img from line 3 .* > is missing/],
  ['<img src="a.png" dur="5s"', /tag <img from line 3/],
  ['<seq\n dur="5s"', /tag <seq from line 3/],
  ['<seq></seq', /tag <\/seq from line 3/],
  ['<img src="a.png">', /<img> from line 3 is not closed/],
  ['<seq>', /<seq> from line 3 is not closed/],
  ['</seq>', /<\/seq> has no start tag/],
])('%j', async (line, message) => {
  const { diagnostics } = await read(`<smil>\n<body>\n${line}${REST}`);
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toMatchObject([
    { code: 'bad-xml', line: 3, message: expect.stringMatching(message) },
  ]);
});

test.each(['<!-- soup', '<img src="a.p', '<img src="a.png" du'])(
  'a file that ends in %j may be cut off',
  async (line) => {
    const { diagnostics } = await read(`<smil>\n<body>\n${line}`);
    expect(diagnostics).toMatchObject([{ line: 3, message: expect.stringContaining('may have been cut off') }]);
  },
);
