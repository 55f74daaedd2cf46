import type { Command } from 'commander';
import { isRemote } from '../server/address.ts';
import { CliError } from './errors.ts';
import { openLocal, type SiteOptions, siteOf, withSiteOptions } from './site.ts';
import { printMessage } from './terminal.ts';

interface BuildOptions extends SiteOptions {
  readonly output: string;
}

export function addBuildCommand(program: Command): void {
  const command = program
    .command('build')
    .description('write a folder that any static web server can serve')
    .argument('[playlist]', 'a SMIL file or a folder, to be copied with its media (default: the screen asks for one)')
    .requiredOption('-o, --output <folder>', 'where to write');
  withSiteOptions(command).action(build);
}

async function build(playlist: string | undefined, options: BuildOptions): Promise<void> {
  if (playlist !== undefined && isRemote(playlist)) {
    throw new CliError(
      'Give a local file. To play a URL, use `placard play`, or build without a playlist and give it on the screen.',
      2,
    );
  }
  const local = playlist === undefined ? undefined : await openLocal(playlist, options);

  const { writeSite } = await import('../server/write-site.ts');
  const missing = await writeSite(siteOf(options), local, options.output).catch((error: NodeJS.ErrnoException) => {
    throw error.syscall ? new CliError(`Cannot write ${options.output}: ${error.message}`, 2) : error;
  });
  for (const file of missing) printMessage(`warning: ${file} is missing, and will be skipped.`);
  const [rootPath] = (await local?.content())?.rootFiles.keys() ?? [];
  if (rootPath !== undefined) {
    printMessage(`warning: paths like "/${rootPath}" work only where this folder is the top of its site.`);
  }
  printMessage(`Wrote ${options.output}. To play offline, serve it over HTTPS or on localhost.`);
}
