// Compresses a page of the queue. A thousand plays as gzipped JSON take a small part of the room of a thousand rows.

export type NumberedRecord = readonly [number: number, record: unknown];

export async function pack(records: readonly NumberedRecord[]): Promise<Uint8Array<ArrayBuffer>> {
  const stream = new Blob([JSON.stringify(records)]).stream().pipeThrough(new CompressionStream('gzip'));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

export function unpack(page: Uint8Array<ArrayBuffer>): Promise<NumberedRecord[]> {
  return new Response(new Blob([page]).stream().pipeThrough(new DecompressionStream('gzip'))).json();
}
