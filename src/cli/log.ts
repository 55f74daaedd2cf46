// The log of the commands that keep running, which goes to standard error and so, under systemd, to the journal.

import { createLog, type Log, type LogLevel } from '../shared/log.ts';
import { printable } from './terminal.ts';

const PREFIXES: Readonly<Record<LogLevel, string>> = {
  error: 'error: ',
  warn: 'warning: ',
  info: '',
  debug: 'debug: ',
};

export interface LogFlags {
  readonly logLevel?: LogLevel;
}

export function stderrLog({ logLevel = 'info' }: LogFlags = {}): Log {
  return createLog(logLevel, (level, text) => {
    // An entry may quote a playlist or a server. Its further lines are indented, so that none can pass for an entry.
    process.stderr.write(`${PREFIXES[level]}${text.split('\n').map(printable).join('\n  ')}\n`);
  });
}
