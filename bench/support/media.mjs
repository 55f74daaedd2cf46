// The benchmarks' media, which ffmpeg makes once.

import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const MEDIA = fileURLToPath(new URL('../../node_modules/.cache/placard-bench', import.meta.url));

/** With grain, so that it is as large and as slow to decode as a photograph. */
const photo = (size, hue) => ['-i', `testsrc2=s=${size},hue=h=${hue},noise=alls=12`, '-frames:v', '1', '-q:v', '4'];
const h264 = (source) => ['-i', source, '-c:v', 'libx264', '-preset', 'veryfast', '-pix_fmt', 'yuv420p', '-g', '60'];

const FFMPEG_ARGS = {
  'a.jpg': photo('1920x1080', 0),
  'b.jpg': photo('1920x1080', 120),
  'side-a.jpg': photo('640x960', 0),
  'side-b.jpg': photo('640x960', 120),
  'banner.jpg': photo('1280x240', 240),
  'large-a.jpg': photo('6000x4000', 0),
  'large-b.jpg': photo('6000x4000', 120),
  'large-c.jpg': photo('6000x4000', 240),
  '1080p.mp4': h264('testsrc2=s=1920x1080:r=30:d=20'),
  '720p.mp4': h264('testsrc2=s=1280x720:r=30:d=20'),
  '360p.mp4': h264('testsrc2=s=640x360:r=30:d=90'),
  'red.jpg': ['-i', 'color=red:s=1920x1080', '-frames:v', '1'],
  'green.jpg': ['-i', 'color=lime:s=1920x1080', '-frames:v', '1'],
  'blue.mp4': h264('color=blue:s=1920x1080:r=30:d=0.2'),
  'yellow.mp4': h264('color=yellow:s=1920x1080:r=30:d=0.2'),
};

export function makeMedia() {
  mkdirSync(MEDIA, { recursive: true });
  for (const [name, args] of Object.entries(FFMPEG_ARGS)) {
    if (existsSync(join(MEDIA, name))) continue;
    const draft = join(MEDIA, `draft-${name}`);
    try {
      execFileSync('ffmpeg', ['-y', '-loglevel', 'error', '-f', 'lavfi', ...args, draft], { stdio: 'inherit' });
    } catch (error) {
      throw error.code === 'ENOENT' ? new Error('This benchmark needs ffmpeg, to make its media.') : error;
    }
    renameSync(draft, join(MEDIA, name));
  }
}
