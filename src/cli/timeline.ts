import type { Command } from 'commander';
import { AirTimeCounter } from '../analysis/air-time.ts';
import { airTimeJson, MAX_SPANS, spanJson } from '../analysis/json-output.ts';
import { systemClock } from '../shared/clock.ts';
import { MINUTE_MS } from '../smil/values/clock.ts';
import { CliError } from './errors.ts';
import { parseDurationMs, parseTimeArgument, type TimeArgument } from './options.ts';
import { ProgressLine } from './progress-line.ts';
import { isoTimeAt, msSinceStart, type SimulationOptions, simulate, withSimulationOptions } from './simulate.ts';
import { paintFor, printResult } from './terminal.ts';
import { formatTimeline } from './timeline-text.ts';

interface TimelineFlags extends SimulationOptions {
  from?: TimeArgument;
  for?: number;
}

export function addTimelineCommand(program: Command): void {
  const command = program
    .command('timeline')
    .description("list what plays when, and each item's air time, by day and in all")
    .argument('<playlist>', 'a file or a URL')
    .option('--from <time>', 'a duration since the start, or a date and time (default: the start)', parseTimeArgument)
    .option('--for <duration>', 'how much to list, such as 90s or 7d (default: 10min)', parseDurationMs);
  withSimulationOptions(command).action(printTimeline);
}

async function printTimeline(path: string, options: TimelineFlags): Promise<void> {
  const { simulation, playback, local } = await simulate(path, options, systemClock);
  const fromMs = msSinceStart(options.from ?? 0, playback);
  const untilMs = fromMs + (options.for ?? 10 * MINUTE_MS);
  const progress = new ProgressLine('Playing through', systemClock);
  const counter = new AirTimeCounter(simulation.timeline, local);
  const spans = simulation.spans(fromMs, untilMs, MAX_SPANS, (ms) => {
    counter.record(ms);
    progress.report(() => `${Math.floor((100 * (ms - fromMs)) / (untilMs - fromMs))}%, ${local.moment(ms)}`);
  });
  progress.clear();
  if (!spans) {
    throw new CliError(
      `The timeline is too long to print, with over ${MAX_SPANS} changes. Ask for less with --for.`,
      2,
    );
  }

  const airTimes = counter.finish(untilMs);
  if (options.json) {
    const { dialect } = simulation.timeline.document;
    const start = isoTimeAt(0, playback);
    printResult(JSON.stringify({ dialect, start, spans: spans.map(spanJson), airTime: airTimes.map(airTimeJson) }));
  } else {
    const report = { fromMs, untilMs, spans, airTimes, dayLengthsMs: counter.dayLengthsMs };
    printResult(formatTimeline(report, local, paintFor(process.stdout)));
  }
}
