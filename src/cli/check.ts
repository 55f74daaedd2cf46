import type { Command } from 'commander';
import { count, formatLength } from '../analysis/wording.ts';
import { withoutCredentials } from '../shared/credentials.ts';
import { MINUTE_MS, WEEK_MS } from '../smil/values/clock.ts';
import { type DiagnoseOptions, type Diagnosis, diagnose } from './diagnose.ts';
import { playlistAt } from './folder.ts';
import { formatDiagnostics } from './messages.ts';
import { withSimulationOptions } from './simulate.ts';
import { paintFor } from './terminal.ts';

interface CheckReport extends Diagnosis {
  readonly file: string;
  readonly ok: boolean;
}

export function addCheckCommand(program: Command): void {
  const command = program
    .command('check')
    .description('report what is wrong with playlists, their media and their coming week')
    .argument('<playlist...>', 'files, folders or URLs')
    .option('--strict', 'fail on anything that had to be mended, or that the SMIL 2.1 Language Profile does not allow');
  withSimulationOptions(command).action(checkAll);
}

async function checkAll(paths: string[], options: DiagnoseOptions): Promise<void> {
  const entries: object[] = [];
  for (const path of paths.map(playlistAt)) {
    const diagnosis = await diagnose(path, options);
    const ok = diagnosis.diagnostics.every(({ severity }) => severity !== 'error');
    const report = { ...diagnosis, file: withoutCredentials(path), ok };
    if (!ok) process.exitCode = 1;
    if (options.json) entries.push(reportJson(report));
    else console.log(reportText(report));
  }
  if (options.json) console.log(JSON.stringify(entries));
}

function reportJson({ file, ok, document, diagnostics, watchedMs }: CheckReport): object {
  const [dialect, dialectReason] = [document?.dialect ?? null, document?.dialectReason ?? null];
  return { file, ok, dialect, dialectReason, watched: watchedMs ?? null, diagnostics };
}

function reportText({ file, ok, document, bytes, diagnostics, watchedMs = WEEK_MS, unchecked }: CheckReport): string {
  const paint = paintFor(process.stdout);
  const counts = ['error', 'warning'].flatMap((severity) => {
    const { length } = diagnostics.filter((diagnostic) => diagnostic.severity === severity);
    return length === 0 ? [] : count(length, severity);
  });
  const verdict = paint(['bold', ok ? 'green' : 'red'], ok ? 'ok' : document ? 'not strict SMIL' : 'cannot be played');
  const summary = [
    `${paint('bold', `${file}:`)} ${[verdict, ...counts].join(', ')}.`,
    document && `Read as ${document.dialect}, because ${document.dialectReason}.`,
    unchecked && `Add --online to check ${count(unchecked, 'remote file')}.`,
    watchedMs < WEEK_MS &&
      `It changes so often that gaps were looked for only in its first ${formatLength(watchedMs - (watchedMs > MINUTE_MS ? watchedMs % MINUTE_MS : 0))}.`,
  ];
  return [...formatDiagnostics(file, diagnostics, paint, bytes), summary.filter(Boolean).join(' ')].join('\n');
}
