import type { FaultCode } from '../shared/faults.ts';

type MediumFaultCode = Extract<FaultCode, `media/${string}`>;

/**
 * A medium's failure, with its fault code. The message completes "photo.png is skipped: …". Any other error is reported
 * as `media/decode-failed`.
 */
export class MediumError extends Error {
  readonly code: MediumFaultCode;

  constructor(code: MediumFaultCode, message: string) {
    super(message);
    this.code = code;
  }
}

/** A text or ticker could not be loaded because of the font file at this URL. */
export class FontError extends Error {
  readonly url: string;
  override readonly cause: Error;

  constructor(url: string, cause: Error) {
    super(cause.message);
    this.url = url;
    this.cause = cause;
  }
}

export function decodeError(message: string): MediumError {
  return new MediumError('media/decode-failed', message);
}

export function asError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error(String(thrown));
}

/** The error for an HTTP status of 400 or more. */
export function statusError(status: number): MediumError {
  return new MediumError(status >= 500 ? 'media/unreachable' : 'media/missing', `the server answered ${status}`);
}

export function unreachableError(): MediumError {
  return new MediumError(
    'media/unreachable',
    'its server cannot be reached, or does not allow this page to read it. Check the address, the network and the server’s CORS headers',
  );
}
