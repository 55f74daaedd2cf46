/**
 * A user's mistake, printed without a stack. The status is 1 if the playlist cannot be played, and 2 for wrong
 * arguments.
 */
export class CliError extends Error {
  readonly exitCode: 1 | 2;

  constructor(message: string, exitCode: 1 | 2) {
    super(message);
    this.exitCode = exitCode;
  }
}

const FILE_PROBLEMS: Readonly<Record<string, string>> = {
  ENOENT: 'it does not exist',
  ENOTDIR: 'it does not exist',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

/** Why reading a file or a URL failed, as a clause. */
export function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const known = 'code' in error ? FILE_PROBLEMS[String(error.code)] : undefined;
  return known ?? (error.cause instanceof Error ? causeOf(error.cause) : error.message);
}
