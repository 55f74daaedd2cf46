import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { decodePath, encodePath, isRemote } from './address.ts';
import { type Door, isFromAnotherSite, objectionTo } from './guard.ts';
import { judge } from './local/bounds.ts';
import { LocalPlaylist } from './local/content.ts';
import { slideshowOf } from './local/slideshow.ts';
import { isNotifierPath, NOTIFICATIONS_PATH, Notifier } from './notifier.ts';
import type { Relay } from './relay/relay.ts';
import { refuse, sendFile, sendJson, sendPlaylist, sendTime } from './reply.ts';
import { pageFilesOf, SETTINGS_PATH, type Site } from './site.ts';

const RELAY_PATH = 'relay';
const TIME_PATH = 'time';
/** Each look at a folder asks after every file, so a large one is looked at less often. */
const FOLDER_REFRESH_SECONDS = 2;
const FILES_A_SECOND = 20;

export interface ServeOptions extends Door {
  readonly port: number;
  /** What a notification must come with. Without one there are none. */
  readonly token?: string | undefined;
}

/** Serves the page, the playlist, the files that it names, and nothing else. Rejects if it cannot listen. */
export async function serve(site: Site, playlist: LocalPlaylist | Relay, options: ServeOptions): Promise<Server> {
  const pageFiles = await pageFilesOf(site);
  const extraFiles = new Map(site.extraFiles);
  const notifier = options.token ? new Notifier(options.token) : undefined;
  const settings = {
    ...site.settings,
    fallback: routed(site.settings.fallback, playlist),
    defaultTimeSource: TIME_PATH,
    notifications: notifier && NOTIFICATIONS_PATH,
  };

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    response.setHeader('Cache-Control', 'no-cache').setHeader('X-Content-Type-Options', 'nosniff');
    if (request.url === `/${TIME_PATH}`) return sendTime(response);
    const objection = objectionTo(request.headers, options);
    if (objection) return refuse(response, 403, objection);
    if (!request.url?.startsWith('/')) return refuse(response, 400, 'This server is no proxy.');
    const { pathname, searchParams } = new URL(`http://host${request.url}`);
    const path = decodePath(pathname).replace(/\/+/g, '/').slice(1);

    if (isNotifierPath(path)) {
      if (!notifier) return refuse(response, 403, 'Notifications are off. Start placard play with --token.');
      return notifier.answer(path, searchParams, request, response);
    }
    const isReport =
      path === RELAY_PATH && !(playlist instanceof LocalPlaylist) && /^(PUT|POST)$/.test(request.method ?? '');
    if (request.method !== 'GET' && request.method !== 'HEAD' && !isReport) {
      return refuse(response.setHeader('Allow', 'GET, HEAD'), 405);
    }
    const pageFile = pageFiles.get(path || 'index.html');
    if (pageFile) return sendFile(response, pageFile);
    const extraFile = extraFiles.get(path);
    if (extraFile) return sendFile(sandboxed(response), extraFile);

    const workOut = site.answers?.get(path);
    if (workOut) return sendJson(response, await workOut());
    if (path === SETTINGS_PATH) return sendJson(response, { ...(await settingsFor(playlist)), ...settings });
    if (playlist instanceof LocalPlaylist) return sendContent(response, playlist, path);
    if (path !== RELAY_PATH) return refuse(response, 404);
    if (isFromAnotherSite(request.headers)) return refuse(response, 403);
    return playlist.answer(searchParams.get('url') ?? '', request, response);
  }

  const server = createServer((request, response) =>
    answer(request, response).catch(() => (response.headersSent ? response.destroy() : refuse(response, 500))),
  );
  await once(server.listen(options.port, options.host), 'listening');
  return server;
}

/** The player keeps its fallback apart from any playlist, and so from that playlist's relay. */
function routed(fallback: unknown, playlist: LocalPlaylist | Relay): unknown {
  const isRelayed = typeof fallback === 'string' && isRemote(fallback) && !(playlist instanceof LocalPlaylist);
  return isRelayed ? `${RELAY_PATH}?url=${encodeURIComponent(fallback)}` : fallback;
}

async function settingsFor(playlist: LocalPlaylist | Relay): Promise<object> {
  if (!(playlist instanceof LocalPlaylist)) return { playlist: playlist.playlistUrl, relay: RELAY_PATH };
  return { playlist: prefixOf(playlist) + encodePath((await playlist.content()).playlistPath) };
}

/** Browsers keep releases by URL, so two playlists that take turns on one port must not share one. */
function prefixOf({ file }: LocalPlaylist): string {
  return `content/${createHash('sha256').update(file).digest('hex').slice(0, 12)}/`;
}

async function sendContent(response: ServerResponse, playlist: LocalPlaylist, path: string): Promise<void> {
  const { files, rootFiles, playlistPath, slides } = await playlist.content();
  const prefix = prefixOf(playlist);
  if (slides && path === prefix + playlistPath) {
    const refreshSeconds = Math.max(FOLDER_REFRESH_SECONDS, Math.ceil(slides.length / FILES_A_SECOND));
    return sendPlaylist(sandboxed(response), slideshowOf(slides, { refreshSeconds }));
  }
  const file = path.startsWith(prefix) ? files.get(path.slice(prefix.length)) : rootFiles.get(path);
  // Judged each time, since a file can be replaced by a link.
  const verdict = file && (await judge(file, playlist.root));
  if (!verdict || !('realPath' in verdict)) return refuse(response, 404);
  sendFile(sandboxed(response), file.path);
}

/** A page or an SVG may run, but not with the player's origin. */
function sandboxed(response: ServerResponse): ServerResponse {
  return response.setHeader('Content-Security-Policy', 'sandbox allow-scripts allow-forms');
}
