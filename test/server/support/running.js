import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

const CLI = fileURLToPath(new URL('../../../dist/cli/main.js', import.meta.url));
const NO_PROXIES = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/_proxy$/i.test(name)));

/** Runs `placard play` with its own environment, and keeps all that it prints. */
export async function running(args, env = {}) {
  const child = spawn(process.execPath, [CLI, 'play', '--port', '0', ...args], { env: { ...NO_PROXIES, ...env } });
  const exit = once(child, 'close');
  const stop = (signal) => {
    child.kill(signal);
    return exit;
  };
  onTestFinished(() => stop());

  let log = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (chunk) => {
      log += chunk;
    });
  }
  const [output] = await Promise.race([once(child.stdout, 'data'), exit]);
  const url = /http:\/\/\S+/.exec(output)?.[0];
  if (!url) throw new Error(`placard play did not start: ${log}`);
  return {
    url,
    exit,
    stop,
    log: () => log,
    settings: async () => (await fetch(`${url}settings.json`)).json(),
    relay: (address, init) => fetch(`${url}relay?url=${encodeURIComponent(address)}`, { redirect: 'manual', ...init }),
  };
}

/** For what `fetch` will not send, such as another `Host`. */
export async function rawRequest(url, options) {
  const [response] = await once(request(url, options).end(), 'response');
  return { status: response.statusCode, body: await text(response) };
}

/** Puts a server on loopback for one test, and returns its port. */
export async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return server.address().port;
}
