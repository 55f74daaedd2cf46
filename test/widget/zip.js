import { strToU8, zipSync } from 'fflate';

/** A zip of texts and buffers, by their paths. */
export function zip(files, options) {
  const entries = Object.entries(files).map(([path, file]) => [path, typeof file === 'string' ? strToU8(file) : file]);
  return Buffer.from(zipSync(Object.fromEntries(entries), { mtime: '2030-01-01', ...options }));
}

/** Its directory states another size for its first file. */
export function claiming(archive, sizeBytes) {
  const copy = Buffer.from(archive);
  copy.writeUInt32LE(sizeBytes, copy.indexOf('PK\x01\x02') + 24);
  return copy;
}
