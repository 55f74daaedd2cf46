/**
 * Follows the lengths in a stream of MQTT packets. The function that it returns takes each chunk in turn, and gives
 * false as soon as a packet announces more than `maxBytes`, which is before anything has had to hold that much.
 */
export function packetLimit(maxBytes: number): (chunk: Uint8Array) => boolean {
  /** A packet is one byte of type, its length in up to four digits of base 128, and its body. */
  let digit: number | undefined;
  let length = 0;
  let bodyLeft = 0;

  return (chunk) => {
    for (let at = 0; at < chunk.length; ) {
      if (bodyLeft > 0) {
        const skipped = Math.min(bodyLeft, chunk.length - at);
        [at, bodyLeft] = [at + skipped, bodyLeft - skipped];
      } else if (digit === undefined) {
        [at, digit, length] = [at + 1, 0, 0];
      } else {
        const byte = chunk[at++] ?? 0;
        length += (byte % 128) * 128 ** digit++;
        if (length > maxBytes || digit > 4) return false;
        if (byte < 128) [digit, bodyLeft] = [undefined, length];
      }
    }
    return true;
  };
}
