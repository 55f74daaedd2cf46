/** The disk that holds the browser's storage. */
export interface Disk {
  readonly freeBytes: number;
  readonly totalBytes: number;
}

/** `placard play` tells a browser on its own machine of the disk with each answer. No other server can know it. */
export function diskOf(headers: Headers): Disk | undefined {
  const [, free, total] = /^free=(\d+), total=(\d+)$/.exec(headers.get('X-Placard-Disk') ?? '') ?? [];
  return total === undefined ? undefined : { freeBytes: Number(free), totalBytes: Number(total) };
}
