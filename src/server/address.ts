// Small helpers for the paths and URLs that playlists and commands are given.

import { bytesOf, nameOf } from './file-names.ts';

export const isRemote = (address: string): boolean => /^https?:\/\//i.test(address);

export const isHtml = (address: string): boolean => /\.x?html?([?#]|$)/i.test(address);

export const isCss = (address: string): boolean => /\.css([?#]|$)/i.test(address);

/** The absolute URL that goes on the wire, where the user name and password travel in a header if at all. */
export function requestUrlOf(address: string, baseUrl?: string): string {
  return Object.assign(new URL(address, baseUrl), { username: '', password: '' }).href;
}

export function withoutFragment(address: string): string {
  return Object.assign(new URL(address), { hash: '' }).href;
}

export function encodePath(path: string): string {
  return path.replace(/[^/\w.!~*'()-]+/g, (text) => bytesOf(text).toString('hex').toUpperCase().replace(/../g, '%$&'));
}

/** It never throws: in a file name such as `100%.jpg`, the `%` stands for itself. */
export function decodePath(path: string): string {
  return path.replace(/(%[\da-f]{2})+/gi, (escapes) => nameOf(Buffer.from(escapes.replaceAll('%', ''), 'hex')));
}
