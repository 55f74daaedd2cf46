// What `play` and `build` share.

import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';
import { withoutCredentials } from '../server/address.ts';
import { LocalPlaylist } from '../server/local/content.ts';
import type { Relay } from '../server/relay/relay.ts';
import type { Site } from '../server/site.ts';
import { CliError } from './errors.ts';
import { type PlaybackOptions, rootOption, withPlaybackOptions } from './options.ts';
import { openPlaylist, printDiagnostics } from './playlist.ts';
import { chosenWindow, type ViewOptions, withViewOptions } from './view.ts';

/** The build puts the page beside the command. */
const PAGE_FOLDER = fileURLToPath(new URL('../page', import.meta.url));

export interface SiteOptions extends PlaybackOptions, ViewOptions {
  readonly root?: string;
}

export function withSiteOptions(command: Command): Command {
  return withViewOptions(withPlaybackOptions(command)).addOption(rootOption());
}

export function siteOf({ tz, dialect, once, seed, start, window, rotate, scale, crop }: SiteOptions): Site {
  return { pageFolder: PAGE_FOLDER, settings: { tz, dialect, once, seed, anchor: start, window, rotate, scale, crop } };
}

/** Prints the playlist's diagnostics, and refuses one that cannot be played. */
export async function openLocal(path: string, options: SiteOptions): Promise<LocalPlaylist> {
  chosenWindow((await openPlaylist(path, options)).document.layout, options);
  const playlist = new LocalPlaylist(path, options.dialect, options.root);
  for (const { file, diagnostic } of await playlist.warnings()) {
    printDiagnostics(file === playlist.file ? path : relative('', file), [diagnostic]);
  }
  return playlist;
}

/** Does not ask the server: a screen must start without it. What the page then finds there is printed as it comes. */
export async function openRelay(address: string, { dialect }: SiteOptions): Promise<Relay> {
  const shown = withoutCredentials(address);
  if (!URL.canParse(address)) {
    throw new CliError(`${shown} is not a usable URL. In a password, write # / ? as %23 %2F %3F.`, 2);
  }
  const { Relay } = await import('../server/relay/relay.ts');
  return new Relay(address, dialect, {
    onRead: (diagnostics) => printDiagnostics(shown, diagnostics),
    onTrouble: (reason) => console.error(reason ? `warning: ${shown} cannot be had: ${reason}.` : `${shown} is back.`),
  });
}
