import type { Command } from 'commander';
import { count } from '../analysis/wording.ts';
import { systemClock } from '../shared/clock.ts';
import { withoutCredentials } from '../shared/credentials.ts';
import { type DiagnoseOptions, type Diagnosis, diagnose } from './diagnose.ts';
import { playlistAt } from './folder.ts';
import { formatDiagnostics } from './messages.ts';
import { withSimulationOptions } from './simulate.ts';
import { type Paint, paintFor, printable, printResult } from './terminal.ts';

/** A long list of schedules would bury the warnings. */
const MAX_LISTED_SCHEDULES = 50;

interface CheckReport extends Diagnosis {
  readonly file: string;
  readonly hasErrors: boolean;
  /** Some part of the week or of the playlist was left out, so finding nothing wrong proves nothing. */
  readonly isPartial: boolean;
}

export function addCheckCommand(program: Command): void {
  const command = program
    .command('check')
    .description('report what is wrong with playlists, their media and their coming week')
    .argument('<playlist...>', 'files, folders or URLs')
    .option(
      '--strict',
      'fail on mistakes in the markup, on whatever SMIL 2.1 does not allow, and if the week was only partly checked',
    );
  withSimulationOptions(command).action(checkAll);
}

async function checkAll(paths: string[], options: DiagnoseOptions): Promise<void> {
  const entries: object[] = [];
  for (const path of paths.map(playlistAt)) {
    const diagnosis = await diagnose(path, options, systemClock);
    const hasErrors = diagnosis.diagnostics.some(({ severity }) => severity === 'error');
    const isPartial = diagnosis.diagnostics.some(({ code }) => code === 'partly-checked');
    const report = { ...diagnosis, file: withoutCredentials(path), hasErrors, isPartial };
    if (hasErrors) process.exitCode = 1;
    if (options.json) entries.push(reportJson(report));
    else printResult(reportText(report));
  }
  if (options.json) printResult(JSON.stringify(entries));
}

function reportJson({
  file,
  hasErrors,
  isPartial,
  document,
  diagnostics,
  checkedMs,
  schedules = [],
}: CheckReport): object {
  const [dialect, dialectReason] = [document?.dialect ?? null, document?.dialectReason ?? null];
  return {
    file,
    ok: !hasErrors && !isPartial,
    dialect,
    dialectReason,
    watched: checkedMs ?? null,
    diagnostics,
    schedules,
  };
}

function reportText(report: CheckReport): string {
  const { file, document, bytes, diagnostics, uncheckedRemoteFiles } = report;
  const paint = paintFor(process.stdout);
  const counts = ['error', 'warning'].flatMap((severity) => {
    const { length } = diagnostics.filter((diagnostic) => diagnostic.severity === severity);
    return length === 0 ? [] : count(length, severity);
  });
  const summary = [
    `${paint('bold', `${file}:`)} ${[verdictOf(report, paint), ...counts].join(', ')}.`,
    document && `Read as ${document.dialect}, because ${document.dialectReason}.`,
    uncheckedRemoteFiles && `Add --online to check ${count(uncheckedRemoteFiles, 'remote file')}.`,
  ];
  return [
    ...scheduleNotes(report, paint),
    ...formatDiagnostics(file, diagnostics, paint, bytes),
    summary.filter(Boolean).join(' '),
  ].join('\n');
}

/** Green only where everything was checked and nothing was found. */
function verdictOf({ document, diagnostics, isPartial }: CheckReport, paint: Paint): string {
  if (!document) return paint(['bold', 'red'], 'cannot be played');
  const breaksStrictRules = diagnostics.some(({ severity, code }) => severity === 'error' && code !== 'partly-checked');
  if (breaksStrictRules) return paint(['bold', 'red'], 'not strict SMIL');
  if (isPartial) return paint(['bold', 'yellow'], 'only partly checked');
  return paint(['bold', diagnostics.length > 0 ? 'yellow' : 'green'], 'ok');
}

function scheduleNotes({ file, schedules = [] }: CheckReport, paint: Paint): string[] {
  const notes = schedules
    .slice(0, MAX_LISTED_SCHEDULES)
    .map(
      ({ line, column, name, text }) =>
        `${paint('bold', `${file}:${line}:${column}:`)} note: ${printable(`${name}: ${text}`)}.`,
    );
  const unlisted = schedules.length - notes.length;
  return unlisted > 0
    ? [...notes, `${file}: note: ${count(unlisted, 'more schedule')}. placard check --json lists all.`]
    : notes;
}
