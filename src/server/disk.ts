import { statfs } from 'node:fs/promises';
import type { MiddlewareHandler } from 'hono';
import { isFromThisMachine } from './guard.ts';
import type { NodeEnv } from './http.ts';

/**
 * Tells a page on this machine how full the disk of its browser's profile is, since Chromium makes its own figure up.
 * If the folder cannot be measured, the page goes by what its writes do.
 */
export function diskHeader(profileFolder: string): MiddlewareHandler<NodeEnv> {
  return async (c, next) => {
    const disk = isFromThisMachine(c.env.incoming) && (await statfs(profileFolder).catch(() => undefined));
    if (disk && disk.blocks > 0) {
      const { bsize, blocks, bfree, bavail } = disk;
      // As in `df`, the blocks that are kept for the system count as neither free nor used.
      c.env.outgoing.setHeader('X-Placard-Disk', `free=${bavail * bsize}, total=${(blocks - bfree + bavail) * bsize}`);
    }
    await next();
  };
}
