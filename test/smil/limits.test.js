import { expect, test } from 'vitest';
import { readPlaylist } from '../../src/smil/read.ts';
import { PAST_LIMITS } from './limits-cases.js';

test.each(PAST_LIMITS)('a playlist past the limit on %s is refused, and the limit is named', async (_, limit, make) => {
  const { document, diagnostics } = await readPlaylist(Buffer.from(make()), { url: 'http://127.0.0.1/index.smil' });
  expect(document).toBeUndefined();
  expect(diagnostics.find(({ severity }) => severity === 'error').message).toContain(limit);
});
