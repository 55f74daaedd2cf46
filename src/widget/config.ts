// Finds a widget's start file and reads its config.xml, as W3C's "Packaged Web Apps" describes.

import { type FileBytes, WidgetError } from './archive.ts';

const START_FILES = ['index.htm', 'index.html', 'index.svg', 'index.xhtml', 'index.xht'];

export interface WidgetConfig {
  readonly startFile: string;
  readonly encoding: string | undefined;
  readonly preferences: ReadonlyMap<string, string>;
  /** The fields of `window.widget`. */
  readonly metadata: Readonly<Record<string, string>>;
}

/** Strips a folder that holds all the files, since people zip a widget's folder as often as its content. */
export function withoutOuterFolder(all: ReadonlyMap<string, FileBytes>): ReadonlyMap<string, FileBytes> {
  const files = [...all].filter(([path]) => !/^__MACOSX\/|^\.DS_Store$/.test(path));
  const folder = files[0]?.[0].match(/^[^/]+\//)?.[0];
  if (!folder || !files.every(([path]) => path.startsWith(folder))) return all;
  return new Map(files.map(([path, bytes]) => [path.slice(folder.length), bytes]));
}

/** A missing or broken config.xml gives the defaults, as it does on other signage players. */
export function configOf(files: { has(url: string): boolean; textOf(url: string): string | undefined }): WidgetConfig {
  const root = new DOMParser().parseFromString(files.textOf('config.xml') ?? '<widget/>', 'text/xml').documentElement;
  const all = (name: string) => [...root.children].filter(({ localName }) => localName === name);
  const textOf = (name: string) => all(name)[0]?.textContent?.trim() ?? '';
  const attributeOf = (name: string, attribute: string) => all(name)[0]?.getAttribute(attribute)?.trim() ?? '';

  const named = attributeOf('content', 'src');
  const startFile = [named, ...START_FILES].find((url) => url && files.has(url));
  if (!startFile) throw new WidgetError(`it has no start file: ${named || 'index.html'} is not in its zip`);

  return {
    startFile,
    encoding: attributeOf('content', 'encoding') || undefined,
    preferences: new Map(
      all('preference').map((element) => [element.getAttribute('name') ?? '', element.getAttribute('value') ?? '']),
    ),
    metadata: {
      id: root.getAttribute('id') ?? '',
      version: root.getAttribute('version') ?? '',
      name: textOf('name'),
      shortName: attributeOf('name', 'short'),
      description: textOf('description'),
      author: textOf('author'),
      authorEmail: attributeOf('author', 'email'),
      authorHref: attributeOf('author', 'href'),
    },
  };
}
