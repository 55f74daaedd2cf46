import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { INDEX, isFolder } from '../server/local/folder.ts';
import { PICTURE_SECONDS, slideshowOf } from '../server/local/slideshow.ts';
import { SECOND_MS } from '../smil/values/clock.ts';
import { CliError, causeOf } from './errors.ts';
import { slidesIn } from './folder.ts';
import { parseDurationMs } from './options.ts';

const TEMPLATES = ['loop', 'zones', 'schedule', 'kiosk'] as const;

interface InitOptions {
  readonly template?: (typeof TEMPLATES)[number];
  readonly dur?: number;
}

export function addInitCommand(program: Command): void {
  program
    .command('init')
    .description(`write a commented ${INDEX}, from a folder's pictures and videos or from a template`)
    .argument('[folder]', 'where to write it', '.')
    .addOption(
      new Option('--template <name>', 'start from an example (default without media: loop)').choices(TEMPLATES),
    )
    .addOption(
      new Option('--dur <duration>', `how long each picture stays (default: ${PICTURE_SECONDS}s)`)
        .argParser(asSeconds)
        .conflicts('template'),
    )
    .action(init);
}

async function init(folder: string, options: InitOptions): Promise<void> {
  const file = join(folder, INDEX);
  if (/\.smil?$/i.test(folder) && !isFolder(folder)) {
    throw new CliError(`Give a folder, not ${folder}. The playlist is written into it as ${INDEX}.`, 2);
  }
  try {
    await mkdir(folder, { recursive: true });
    const { text, origin } = await draft(folder, options);
    await writeFile(file, text, { flag: 'wx' });
    console.log(file);
    console.error(`Wrote it from ${origin}. See it with: placard play ${/^[\w./-]+$/.test(file) ? file : `"${file}"`}`);
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    if (code !== 'EEXIST') throw new CliError(`Cannot write ${file}: ${causeOf(error)}.`, 2);
    if (syscall === 'mkdir') throw new CliError(`${folder} is not a folder.`, 2);
    throw new CliError(`${file} exists already, and is left as it is. Move it away, or give another folder.`, 2);
  }
}

async function draft(folder: string, { template, dur }: InitOptions): Promise<{ text: string; origin: string }> {
  const slides = template ? [] : await slidesIn(folder);
  if (slides.length > 0) {
    const origin = slides.length === 1 ? '1 file' : `${slides.length} files`;
    return { text: slideshowOf(slides, { pictureSeconds: dur }), origin };
  }
  if (dur) throw new CliError(`${folder} has no pictures for --dur to apply to.`, 2);
  const name = template ?? 'loop';
  const text = await readFile(new URL(`../../playlists/templates/${name}.smil`, import.meta.url), 'utf8');
  return { text, origin: `the template "${name}"` };
}

function asSeconds(text: string): number {
  const ms = parseDurationMs(text);
  if (ms < 1) throw new InvalidArgumentError('It must be longer than zero.');
  return ms / SECOND_MS;
}
