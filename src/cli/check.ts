import type { Command } from 'commander';
import { withoutCredentials } from '../server/address.ts';
import type { Diagnostic, DiagnosticCode } from '../smil/diagnostics.ts';
import type { Document } from '../smil/document.ts';
import { readInputs } from './inputs.ts';
import { formatDiagnostic } from './playlist.ts';
import { loadProgramme } from './programme.ts';
import { type RehearsalOptions, withRehearsalOptions } from './rehearse.ts';

/** These say nothing against the playlist's own markup, so `--strict` lets them pass. */
const NOT_FAULTS = new Set<DiagnosticCode>(['unsupported', 'missing-media', 'unreadable-media', 'nothing-to-play']);

interface CheckOptions extends RehearsalOptions {
  strict?: boolean;
}

interface Report {
  readonly file: string;
  readonly ok: boolean;
  readonly document: Document | undefined;
  readonly diagnostics: readonly Diagnostic[];
}

export function addCheckCommand(program: Command): void {
  const command = program
    .command('check')
    .description('report what is wrong with playlists')
    .argument('<playlist...>', 'files or URLs')
    .option('--strict', 'make an error of anything in the markup that had to be mended or ignored');
  withRehearsalOptions(command).action(async (files: string[], options: CheckOptions) => {
    const reports: Report[] = [];
    for (const file of files) reports.push(await check(file, options));
    console.log(options.json ? JSON.stringify(reports.map(reportJson)) : reports.map(reportText).join('\n'));
    if (!reports.every(({ ok }) => ok)) process.exitCode = 1;
  });
}

async function check(file: string, options: CheckOptions): Promise<Report> {
  const { inputs, online = false, strict } = options;
  const given = (await readInputs(inputs)).media;
  const { document, diagnostics: found } = await loadProgramme(file, { ...options, given, online });
  const diagnostics = found.map(
    (each): Diagnostic => (strict && !NOT_FAULTS.has(each.code) ? { ...each, severity: 'error' } : each),
  );
  const ok = diagnostics.every(({ severity }) => severity !== 'error');
  return { file: withoutCredentials(file), ok, document, diagnostics };
}

function reportJson({ file, ok, document, diagnostics }: Report): object {
  return { file, ok, dialect: document?.dialect ?? null, dialectReason: document?.dialectReason ?? null, diagnostics };
}

function reportText({ file, ok, document, diagnostics }: Report): string {
  const count = (severity: Diagnostic['severity']) => {
    const { length } = diagnostics.filter((diagnostic) => diagnostic.severity === severity);
    return length === 0 ? [] : `${length} ${severity}${length === 1 ? '' : 's'}`;
  };
  const verdict = [ok ? 'ok' : document ? 'not strict SMIL' : 'cannot be played', count('error'), count('warning')];
  const dialect = document ? ` Read as ${document.dialect}, because ${document.dialectReason}.` : '';
  const lines = diagnostics.map((diagnostic) => formatDiagnostic(file, diagnostic));
  return [...lines, `${file}: ${verdict.flat().join(', ')}.${dialect}`].join('\n');
}
