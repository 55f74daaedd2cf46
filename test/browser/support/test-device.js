// A screen with storage that lasts and a server of its own, for the trials that run outside the test runner too.

import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import { serveFile } from '../../fixtures/serve-file.js';
import { BareBrowser } from './bare-browser.js';

const PAGE = new URL('../../../dist/page/', import.meta.url);
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };

export class TestDevice {
  /** Served beside the built page, which plays `index.smil` from among them. */
  files = {};
  /** Told the name of each of `files` that is asked for. */
  onRequest = () => {};
  browser;

  #profile = mkdtempSync(join(tmpdir(), 'placard-'));
  #port = 0;
  #server = createServer(({ url }, response) => {
    const name = url.slice(1).split('?')[0] || 'index.html';
    if (name === 'settings.json') return response.end('{"playlist":"index.smil"}');
    if (name in this.files) this.onRequest(name);
    try {
      response.setHeader('Content-Type', TYPES[extname(name)] ?? 'application/octet-stream');
      serveFile(response, this.files[name] ?? readFileSync(new URL(name, PAGE)));
    } catch {
      response.writeHead(404).end();
    }
  });

  async startServer() {
    await once(this.#server.listen(this.#port, '127.0.0.1'), 'listening');
    this.#port = this.#server.address().port;
  }

  stopServer() {
    return new Promise((resolve) => this.#server.close(resolve).closeAllConnections());
  }

  async startBrowser({ query = '', ...options }) {
    this.browser = await BareBrowser.open(this.#profile, `http://127.0.0.1:${this.#port}/?${query}`, options);
    return this.browser;
  }

  async destroy() {
    await this.browser?.kill();
    await this.stopServer();
    rmSync(this.#profile, { recursive: true, force: true, maxRetries: 5 });
  }
}
