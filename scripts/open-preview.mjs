import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';
import { findChromium, LAUNCH_ARGS } from '../test/browser/support/find-chromium.js';

const CLI = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));

/** Runs the built `placard preview`, and hands the work a laptop's blank page and the address to open in it. */
export async function withPreview(args, work) {
  const browser = await chromium.launch({ executablePath: findChromium(), args: LAUNCH_ARGS });
  const server = spawn(process.execPath, [CLI, 'preview', '--port', '0', ...args]);
  try {
    const [url] = await once(server.stdout, 'data');
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, locale: 'en-GB' });
    return await work(page, String(url).trim());
  } finally {
    server.kill();
    await browser.close();
  }
}
