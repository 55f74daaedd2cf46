import type { Command } from 'commander';
import { MAX_SPANS, spanJson } from '../analysis/json-output.ts';
import { MINUTE_MS } from '../smil/values/clock.ts';
import { CliError } from './errors.ts';
import { parseDurationMs, parseTimeArgument, type TimeArgument } from './options.ts';
import { ProgressLine } from './progress-line.ts';
import { type SimulationOptions, simulate, withSimulationOptions } from './simulate.ts';
import { paintFor } from './terminal.ts';
import { formatTimeline } from './timeline-text.ts';

interface TimelineFlags extends SimulationOptions {
  from?: TimeArgument;
  for?: number;
}

export function addTimelineCommand(program: Command): void {
  const command = program
    .command('timeline')
    .description("list what plays when, and each item's air time")
    .argument('<playlist>', 'a file or a URL')
    .option('--from <time>', 'a duration since the start, or a date and time (default: the start)', parseTimeArgument)
    .option('--for <duration>', 'how much to list, such as 90s or 7d (default: 10min)', parseDurationMs);
  withSimulationOptions(command).action(printTimeline);
}

async function printTimeline(path: string, options: TimelineFlags): Promise<void> {
  const { rehearsal, resolve, format, local } = await simulate(path, options);
  const fromMs = resolve(options.from ?? 0);
  const untilMs = fromMs + (options.for ?? 10 * MINUTE_MS);
  const progress = new ProgressLine('Playing through');
  const spans = rehearsal.spans(fromMs, untilMs, MAX_SPANS, (ms) =>
    progress.report(() => `${Math.floor((100 * (ms - fromMs)) / (untilMs - fromMs))}%, ${local.moment(ms)}`),
  );
  progress.clear();
  if (!spans) {
    throw new CliError(
      `The timeline is too long to print, with over ${MAX_SPANS} changes. Ask for less with --for.`,
      2,
    );
  }

  if (options.json) {
    const { dialect } = rehearsal.timeline.document;
    console.log(JSON.stringify({ dialect, start: format(0), spans: spans.map(spanJson) }));
  } else console.log(formatTimeline(spans, { fromMs, untilMs }, local, paintFor(process.stdout)));
}
