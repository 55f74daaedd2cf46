// The HTTP server of `placard play`, `preview` and `snapshot`.

import { createHash } from 'node:crypto';
import type { Server } from 'node:http';
import { basename, dirname } from 'node:path';
import type { Context, Handler } from 'hono';
import { decodePath, encodePath, isRemote } from './address.ts';
import { diskHeader } from './disk.ts';
import {
  allowMethods,
  createApp,
  listen,
  type NodeEnv,
  refuse,
  type ServerOptions,
  sendFile,
  TIME_PATH,
} from './http.ts';
import { checkAccess } from './local/access.ts';
import { LocalPlaylist } from './local/content.ts';
import { slideshowOf } from './local/slideshow.ts';
import { hasNotifications, NOTIFICATIONS_PATH, type NotificationOptions, notificationRoutes } from './notifications.ts';
import type { Relay } from './relay/relay.ts';
import { RELAY_PATH, relayRoutes } from './relay/routes.ts';
import { pageFilesIn, SETTINGS_PATH, type Site } from './site.ts';

/** A screen revalidates every file each time that it polls a folder, so a large folder is polled less often. */
const FOLDER_REFRESH_SECONDS = 2;
const FILES_PER_SECOND = 20;

export interface ServeOptions extends ServerOptions, NotificationOptions {
  /** A folder on the disk where a browser on this machine keeps its storage. */
  readonly profileFolder?: string | undefined;
}

/** Serves the page, the playlist, the files that it names, and nothing else. Rejects if it cannot listen. */
export async function serve(site: Site, playlist: LocalPlaylist | Relay, options: ServeOptions): Promise<Server> {
  const app = createApp(options, { 'Cache-Control': 'no-cache' });
  const pageFiles = await pageFilesIn(site.pageFolder);
  const extraFiles = new Map(site.extraFiles);

  if (options.profileFolder) app.use(diskHeader(options.profileFolder));
  app.route(
    '/',
    notificationRoutes(options, async () => (await playlistSettingsOf(playlist)).playlist),
  );
  if (!(playlist instanceof LocalPlaylist)) app.route('/', relayRoutes(playlist));

  app.use(allowMethods('GET', 'HEAD'));
  app.get('*', (c, next) => {
    const pageFile = pageFiles.get(filePathOf(c) || 'index.html');
    if (pageFile) return sendFile(c, pageFile);
    const extraFile = extraFiles.get(filePathOf(c));
    return extraFile ? sendFile(sandboxed(c), extraFile) : next();
  });
  for (const [path, compute] of site.answers ?? []) app.get(`/${path}`, async (c) => c.json(await compute()));
  app.get(`/${SETTINGS_PATH}`, async (c) =>
    c.json({
      ...(await playlistSettingsOf(playlist)),
      ...site.settings,
      fallback: fallbackSettingOf(site, playlist),
      defaultTimeSource: TIME_PATH,
      notifications: hasNotifications(options) ? NOTIFICATIONS_PATH : undefined,
    }),
  );
  if (playlist instanceof LocalPlaylist) app.get('*', localContent(playlist));
  app.all('*', () => refuse(404));

  return listen(app, options);
}

/** The player does not fetch its fallback image through the playlist's relay by itself, so it is given that address. */
function fallbackSettingOf({ settings: { fallback } }: Site, playlist: LocalPlaylist | Relay): unknown {
  const isRelayed = typeof fallback === 'string' && isRemote(fallback) && !(playlist instanceof LocalPlaylist);
  return isRelayed ? `${RELAY_PATH}?url=${encodeURIComponent(fallback)}` : fallback;
}

async function playlistSettingsOf(playlist: LocalPlaylist | Relay): Promise<{ playlist: string; relay?: string }> {
  if (!(playlist instanceof LocalPlaylist)) return { playlist: playlist.playlistUrl, relay: RELAY_PATH };
  return { playlist: prefixOf(playlist) + encodePath((await playlist.content()).playlistPath) };
}

/** Browsers store releases by URL, so two playlists that take turns on one port must not share a URL. */
function prefixOf({ file }: LocalPlaylist): string {
  return `content/${createHash('sha256').update(file).digest('hex').slice(0, 12)}/`;
}

/** Serves a local playlist and the files that it names. */
function localContent(playlist: LocalPlaylist): Handler<NodeEnv> {
  const prefix = prefixOf(playlist);
  return async (c) => {
    const path = filePathOf(c);
    const { files, rootFiles, playlistPath, folder } = await playlist.content();
    if (folder && path === prefix + playlistPath) {
      const { slides, leftOut } = folder;
      const name = basename(dirname(playlist.file));
      const refreshSeconds = Math.max(FOLDER_REFRESH_SECONDS, Math.ceil(slides.length / FILES_PER_SECOND));
      return sendPlaylist(sandboxed(c), slideshowOf(slides, { refreshSeconds, folder: { name, leftOut } }));
    }
    const file = path.startsWith(prefix) ? files.get(path.slice(prefix.length)) : rootFiles.get(path);
    // Access is checked at each request, since a file can be replaced by a symbolic link.
    if (!file || !('realPath' in (await checkAccess(file, playlist.root)))) refuse(404);
    return sendFile(sandboxed(c), file.path);
  };
}

function sendPlaylist(c: Context<NodeEnv>, text: string): Response {
  const tag = `"${createHash('sha256').update(text).digest('base64url')}"`;
  c.header('ETag', tag);
  if (c.req.header('If-None-Match') === tag) return c.body(null, 304);
  return c.body(text, 200, { 'Content-Type': 'application/smil+xml' });
}

function filePathOf(c: Context): string {
  return decodePath(c.req.path).replace(/\/+/g, '/').slice(1);
}

/** Lets a playlist's HTML page or SVG run scripts, but not with the player's origin. */
function sandboxed(c: Context<NodeEnv>): Context<NodeEnv> {
  c.env.outgoing.setHeader('Content-Security-Policy', 'sandbox allow-scripts allow-forms');
  return c;
}
