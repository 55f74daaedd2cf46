// A Chromium that is spoken to over its pipe alone. Playwright has a page keep a record of every request, which looks
// like a leak, and it takes longer to attach than the browser takes to start.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { PNG } from 'pngjs';
import { findChromium, LAUNCH_ARGS } from './find-chromium.js';

const PATIENCE_MS = 180_000;
const ARGS = [
  '--headless',
  '--no-sandbox',
  '--no-first-run',
  '--remote-debugging-pipe',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-dev-shm-usage',
  '--disable-extensions',
  '--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,MediaRouter,OptimizationHints',
  '--enable-unsafe-swiftshader',
  '--autoplay-policy=no-user-gesture-required',
  '--mute-audio',
  '--password-store=basic',
];

export class BareBrowser {
  #child;
  #exit;
  #sessionId;
  #answers = new Map();
  #lastId = 0;

  /** Opens one page. `script` is a function that runs in it before the page's own code. */
  static async open(profile, url, { width, height, script }) {
    const browser = new BareBrowser(profile, script ? 'about:blank' : url);
    try {
      const { targetInfos } = await browser.#call('Target.getTargets', { filter: [{ type: 'page' }] });
      const [{ targetId }] = targetInfos;
      browser.#sessionId = (await browser.#call('Target.attachToTarget', { targetId, flatten: true })).sessionId;
      await browser.send('Emulation.setDeviceMetricsOverride', { width, height, deviceScaleFactor: 1, mobile: false });
      if (!script) return browser;
      await browser.send('Page.enable');
      await browser.send('Page.addScriptToEvaluateOnNewDocument', { source: `(${script})()` });
      await browser.send('Page.navigate', { url });
      return browser;
    } catch (error) {
      await browser.kill();
      throw error;
    }
  }

  constructor(profile, url) {
    // In a process group of its own, so that one signal ends all of it at once.
    const options = { detached: true, stdio: ['ignore', 'ignore', 'ignore', 'pipe', 'pipe'] };
    const args = [...ARGS, ...LAUNCH_ARGS, `--user-data-dir=${profile}`, url];
    this.#child = spawn(findChromium(), args, options);
    this.#exit = once(this.#child, 'exit').then(() => {
      for (const answer of this.#answers.values()) answer({ error: { message: 'the browser has gone' } });
    });

    const [input, output] = this.#child.stdio.slice(3);
    for (const pipe of [input, output]) pipe.on('error', () => {});
    let rest = '';
    output.setEncoding('utf8').on('data', (text) => {
      const messages = (rest + text).split('\0');
      rest = messages.pop();
      for (const message of messages.map((each) => JSON.parse(each))) this.#answers.get(message.id)?.(message);
    });
  }

  /** A DevTools command for the page. */
  send(method, params) {
    return this.#call(method, params, this.#sessionId);
  }

  async evaluate(work, argument) {
    const expression = `(${work})(${JSON.stringify(argument)})`;
    const answer = await this.send('Runtime.evaluate', { expression, returnByValue: true, awaitPromise: true });
    if (answer.exceptionDetails) throw new Error(answer.result.description);
    return answer.result.value;
  }

  /** A page that is still loading counts as not yet. */
  async waitFor(condition, argument) {
    for (const untilMs = Date.now() + PATIENCE_MS; Date.now() < untilMs; await sleep(50)) {
      if (await this.evaluate(condition, argument).catch(() => false)) return;
    }
    throw new Error(`${condition} never held: ${await this.evaluate(() => JSON.stringify(window.placard?.status()))}`);
  }

  async screenshot() {
    return PNG.sync.read(Buffer.from((await this.send('Page.captureScreenshot')).data, 'base64'));
  }

  async processIds() {
    return (await this.#call('SystemInfo.getProcessInfo')).processInfo.map(({ id }) => id);
  }

  async shutDown() {
    await this.#call('Browser.close').catch(() => {});
    await this.#exit;
  }

  async kill() {
    if (this.#child.exitCode === null && this.#child.signalCode === null) process.kill(-this.#child.pid, 'SIGKILL');
    await this.#exit;
  }

  async #call(method, params, sessionId) {
    const id = ++this.#lastId;
    let timer;
    const { result, error } = await new Promise((resolve) => {
      this.#answers.set(id, resolve);
      timer = setTimeout(resolve, PATIENCE_MS, { error: { message: 'no answer' } });
      this.#child.stdio[3].write(`${JSON.stringify({ id, method, params, sessionId })}\0`);
    });
    clearTimeout(timer);
    this.#answers.delete(id);
    if (error) throw new Error(`${method}: ${error.message}`);
    return result;
  }
}
