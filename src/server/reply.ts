import { createHash } from 'node:crypto';
import { type ServerResponse, STATUS_CODES } from 'node:http';
import { basename, dirname } from 'node:path';
import send from 'send';

export function refuse(response: ServerResponse, status: number, reason = STATUS_CODES[status]): void {
  response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(reason);
}

export function sendJson(response: ServerResponse, value: object): void {
  response.setHeader('Content-Type', 'application/json').end(JSON.stringify(value));
}

/** Open to every page, since screens set their clocks by it. */
export function sendTime(response: ServerResponse): void {
  response.setHeader('Access-Control-Allow-Origin', '*').setHeader('Cache-Control', 'no-store');
  sendJson(response, { epochMs: Date.now() });
}

export function sendPlaylist(response: ServerResponse, text: string): void {
  const tag = `"${createHash('sha256').update(text).digest('base64url')}"`;
  response.setHeader('ETag', tag);
  if (response.req.headers['if-none-match'] === tag) response.writeHead(304).end();
  else response.setHeader('Content-Type', 'application/smil+xml').end(text);
}

export function sendFile(response: ServerResponse, file: string): void {
  send(response.req, encodeURIComponent(basename(file)), { root: dirname(file), dotfiles: 'allow', index: false })
    .on('directory', () => refuse(response, 404))
    .pipe(response);
}
