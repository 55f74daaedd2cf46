import type { Hint } from './spelling.ts';

/** Lines and columns count from 1. */
export interface SourceLocation {
  readonly line: number;
  readonly column: number;
}

export interface Diagnostic extends SourceLocation {
  /** An error means that the playlist cannot be played. */
  readonly severity: 'error' | 'warning';
  readonly code: DiagnosticCode;
  readonly message: string;
}

export type DiagnosticCode =
  | 'unreadable'
  | 'empty-file'
  | 'bad-encoding'
  | 'bad-xml'
  | 'mended-xml'
  | 'not-smil'
  | 'too-deep'
  | 'too-large'
  | 'nothing-to-play'
  | 'bad-value'
  | 'bad-url'
  | 'bad-expr'
  | 'bad-wallclock'
  | 'doubtful-schedule'
  | 'zero-period'
  | 'zero-duration'
  | 'enormous-count'
  | 'cycle'
  | 'duplicate-id'
  | 'unknown-id'
  | 'unknown-element'
  | 'unknown-event'
  | 'unknown-region'
  | 'unknown-transition'
  | 'unknown-marker'
  | 'ignored-attribute'
  | 'unsupported'
  | 'missing-src'
  | 'missing-media'
  | 'unreadable-media'
  | 'unsupported-codec'
  | 'oversized-image'
  | 'never-plays'
  | 'never-seen'
  | 'expired'
  | 'empty-screen'
  | 'partly-checked'
  | 'guessed-dialect'
  | 'day-start'
  | 'not-in-profile';

/** Thrown inside the reader to give up on a playlist; callers see it as an error diagnostic. */
export class UnplayableError extends Error {
  readonly diagnostic: Diagnostic;

  constructor(code: DiagnosticCode, message: string, { line, column }: SourceLocation = { line: 1, column: 1 }) {
    super(message);
    this.diagnostic = { severity: 'error', code, message, line, column };
  }
}

export function warning(code: DiagnosticCode, message: string, { line, column }: SourceLocation): Diagnostic {
  return { severity: 'warning', code, message, line, column };
}

export type Warn = (code: DiagnosticCode, message: string, location: SourceLocation, hint?: Hint) => void;

/** For a mistake that a long playlist is likely to repeat on every item: passes on each message only once. */
export function oncePerMessage(warn: Warn): Warn {
  const reported = new Set<string>();
  return (code, message, location, hint) => {
    if (!reported.has(message)) warn(code, message, location, hint);
    reported.add(message);
  };
}

export function inSourceOrder(a: SourceLocation, b: SourceLocation): number {
  return a.line - b.line || a.column - b.column;
}
