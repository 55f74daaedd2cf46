// Opens the playlist, and gathers the page's settings, for `play` and `build`.

import { basename, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';
import { encodePath, isRemote } from '../server/address.ts';
import { LocalPlaylist } from '../server/local/content.ts';
import { isFolder } from '../server/local/folder.ts';
import type { Relay } from '../server/relay/relay.ts';
import type { Site } from '../server/site.ts';
import { systemClock } from '../shared/clock.ts';
import { withoutSecrets } from '../shared/log.ts';
import type { Diagnostic } from '../smil/diagnostics.ts';
import { CliError } from './errors.ts';
import { playlistAt } from './folder.ts';
import { identityOf } from './identity.ts';
import { type LogFlags, stderrLog } from './log.ts';
import { type PlaybackOptions, rootOption, withOptions } from './options.ts';
import { loadLocalPlaylist, printDiagnostics, requirePlayable } from './playlist.ts';
import { settingFlags, settingsOf } from './settings.ts';
import { chosenWindow, type ViewOptions } from './view.ts';

/** The build puts the page beside the command. */
const PAGE_FOLDER = fileURLToPath(new URL('../page', import.meta.url));

export interface SiteOptions extends PlaybackOptions, ViewOptions {
  readonly root?: string;
  readonly fallback?: string;
  readonly broker?: string;
}

export function withSiteOptions(command: Command): Command {
  withOptions(command.optionsGroup("The page's settings:"), settingFlags('playlist', 'view', 'player', 'page'));
  return command.optionsGroup('Options:').addOption(rootOption());
}

export function siteOf(options: SiteOptions): Site {
  const { fallback } = options;
  const site = { pageFolder: PAGE_FOLDER, settings: settingsOf(options) };
  if (fallback === undefined || isRemote(fallback)) return site;
  const path = `fallback/${basename(fallback)}`;
  return {
    ...site,
    settings: { ...site.settings, fallback: encodePath(path) },
    extraFiles: [[path, resolve(fallback)]],
  };
}

/** Prints the playlist's diagnostics, and refuses one that cannot be played. */
export async function openLocal(given: string, options: SiteOptions, logFlags: LogFlags = {}): Promise<LocalPlaylist> {
  const path = playlistAt(given);
  const loaded = await loadLocalPlaylist(path, options);
  // A folder's playlist is generated, so warnings about its lines would mean nothing to the user.
  const diagnostics = loaded.diagnostics.filter(({ severity }) => severity === 'error' || !isFolder(path));
  chosenWindow(requirePlayable(path, { ...loaded, diagnostics: loggable(diagnostics, logFlags) }).layout, options);
  const playlist = new LocalPlaylist(given, options, systemClock);
  for (const { file, diagnostic } of await playlist.warnings()) {
    printDiagnostics(file === playlist.file ? path : relative('', file), loggable([diagnostic], logFlags));
  }
  return playlist;
}

/**
 * Does not contact the server, since a screen must be able to start offline. Diagnostics are printed as it is fetched.
 */
export async function openRelay(address: string, options: SiteOptions, logFlags: LogFlags = {}): Promise<Relay> {
  const shown = withoutSecrets(address);
  if (!URL.canParse(address)) {
    throw new CliError(`${shown} is not a usable URL. In a password, write # / ? as %23 %2F %3F.`, 2);
  }
  const { Relay } = await import('../server/relay/relay.ts');
  return new Relay(address, {
    dialect: options.dialect,
    fallbackUrl: options.fallback,
    identity: identityOf(options),
    onRead: (diagnostics) => printDiagnostics(shown, loggable(diagnostics, logFlags)),
    clock: systemClock,
    log: stderrLog(logFlags),
  });
}

/** A playlist's diagnostics go to the journal beside the log, so they obey its level and hide secrets as it does. */
function loggable(diagnostics: readonly Diagnostic[], { logLevel }: LogFlags): Diagnostic[] {
  return diagnostics
    .filter(({ severity }) => logLevel !== 'error' || severity === 'error')
    .map((diagnostic) => ({ ...diagnostic, message: withoutSecrets(diagnostic.message) }));
}
