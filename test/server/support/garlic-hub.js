// A stand-in for garlic-hub, which behaves towards a player as the hub's source does.

import { createHash } from 'node:crypto';
import { smil, webServer } from '../../fixtures/sites.js';

const AGENT = /\S+ \(UUID:(?<id>.*?); NAME:(?<name>.*?)\) (?<firmware>.*?) \(MODEL:(?<model>.*?)\)/;
const KNOWN_MODELS = ['Garlic', 'XMP-6250'];
const OLDEST_FULL_BUILD = 566;
const REFRESH = '<meta http-equiv="Refresh" content="900"/>';

/**
 * `playlists` has each screen's sources by its id, and may be changed. A device that the hub does not know gets status
 * 200 too, with a playlist that says so. `players` has the screens that have registered by asking.
 */
export async function garlicHub(playlists, files = {}) {
  const players = new Map();
  let answerCount = 0;

  function playlistFor({ 'x-signage-agent': signageAgent, 'user-agent': userAgent }) {
    const { id, name, firmware, model } = AGENT.exec(signageAgent ?? userAgent)?.groups ?? {};
    if (!KNOWN_MODELS.includes(model)) return smil('<img src="unsupported.png" dur="indefinite"/>');
    const isSimple = model === 'Garlic' && Number(firmware.split('.').at(-1)) < OLDEST_FULL_BUILD;
    players.set(id, { name: decodeURIComponent(name), model, isSimple });
    const items = (playlists[id] ?? ['new.png']).map((src) => `<ref src="${src}" dur="2s"/>`).join('');
    const main = `<priorityClass higher="pause"><par begin="0"><seq repeatCount="indefinite">${items}</seq></par></priorityClass>`;
    // A screen with a task waiting has a random number in each answer.
    const stamp = hub.hasTasks ? `<meta name="random" content="${++answerCount}"/>` : '';
    return smil(`<excl repeatCount="indefinite">${main}</excl>`, { head: REFRESH + stamp });
  }

  function index(response) {
    const text = playlistFor(response.req.headers);
    const etag = createHash('md5').update(text).digest('hex');
    if (response.req.headers['if-none-match'] === etag) return response.writeHead(304, { etag }).end();
    response.writeHead(200, { etag, 'content-type': 'application/smil+xml' }).end(text);
  }

  const server = await webServer({ 'smil-index': index, ...files });
  const tokens = new Map();

  /** The hub's "push playlist". It logs in only if it has no token that is still good. Rejects where the hub fails. */
  async function push(endpoint) {
    if (!(tokens.get(endpoint)?.expiresAtMs > Date.now())) {
      const login = await post(`${endpoint}/oauth2/token`, { grant_type: 'password', username: 'admin', password: '' });
      const fields = [login.access_token, login.expires_in, login.token_type];
      if (fields.some((field) => typeof field !== 'string')) throw new Error('The login must answer with three texts.');
      tokens.set(endpoint, { token: login.access_token, expiresAtMs: Date.parse(login.expires_in) });
    }
    const { token, expiresAtMs } = tokens.get(endpoint);
    if (!(expiresAtMs > Date.now())) throw new Error('The token has expired.');
    const { uri } = await post(`${endpoint}/app/switch?access_token=${token}`, { mode: 'start' });
    if (!uri) throw new Error('The answer has no uri.');
    return uri;
  }

  const hub = { server, indexUrl: `${server.url}smil-index`, playlists, players, push, hasTasks: false };
  return hub;
}

async function post(url, body) {
  const headers = { 'content-type': 'application/json' };
  const response = await fetch(url, { method: 'POST', headers, body: JSON.stringify(body) });
  if (response.status !== 200) throw new Error(`${response.status} ${await response.text()}`);
  return response.json();
}
