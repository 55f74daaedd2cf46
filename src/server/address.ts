import { unescape as percentDecode } from 'node:querystring';

export function isRemote(address: string): boolean {
  return /^https?:\/\//i.test(address);
}

/** A path or a URL as it may be shown, stored or sent on. */
export function withoutCredentials(address: string): string {
  if (!isRemote(address) || !address.includes('@')) return address;
  if (!URL.canParse(address)) return address.replace(/\/\/.*@/s, '//');
  return Object.assign(new URL(address), { username: '', password: '' }).href;
}

export function encodePath(path: string): string {
  return path.split('/').map(encodeURIComponent).join('/');
}

/** Lenient, as file names are: the `%` of `100%.jpg` stands for itself. */
export function decodePath(path: string): string {
  return percentDecode(path);
}
