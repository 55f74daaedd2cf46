import fc from 'fast-check';
import { expect, it } from 'vitest';
import { csvLine } from '../../src/fleet/server/csv.ts';
import { packetLimit } from '../../src/fleet/server/packet-limit.ts';

it.each([
  ['=A1', "'=A1"],
  ['+1', "'+1"],
  ['-1', "'-1"],
  ['@a', "'@a"],
  [' =A1', `"' =A1"`],
  ['a;=A1', `"a;'=A1"`],
  ['a\n=A1', `"a\n'=A1"`],
  ['a-b=c', 'a-b=c'],
  ['say "a", b', '"say ""a"", b"'],
  [-1, '-1'],
  [null, ''],
])('writes %j in a CSV as %j', (cell, written) => {
  expect(csvLine([cell, 1])).toBe(`${written},1\r\n`);
});

/** A type, a length in base 128, and a body that looks like more of a length. */
function packetOf(length) {
  const digits = [];
  for (let rest = length; digits.length === 0 || rest > 0; rest >>= 7)
    digits.push((rest % 128) + (rest > 127 ? 128 : 0));
  return Buffer.concat([Buffer.from([0x30, ...digits]), Buffer.alloc(length, 255)]);
}

it('finds a packet that is too long, however the stream is cut', () => {
  const lengths = fc.array(fc.oneof(fc.nat(200), fc.integer({ min: 16_370, max: 16_390 })), { maxLength: 6 });
  const property = fc.property(lengths, fc.integer({ min: 1, max: 300 }), (bodyLengths, chunkBytes) => {
    const stream = Buffer.concat(bodyLengths.map(packetOf));
    const isWithinLimit = packetLimit(16_384);
    let passes = true;
    for (let at = 0; at < stream.length && passes; at += chunkBytes)
      passes = isWithinLimit(stream.subarray(at, at + chunkBytes));
    expect(passes).toBe(bodyLengths.every((length) => length <= 16_384));
  });
  fc.assert(property, { seed: 1 });
});
