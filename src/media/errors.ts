import type { FaultCode } from '../shared/faults.ts';

type MediumFaultCode = Extract<FaultCode, `media/${string}`>;

/** A failure that knows its fault code. Any other error is taken for the decoder's. */
export class MediumError extends Error {
  readonly code: MediumFaultCode;

  constructor(code: MediumFaultCode, message: string) {
    super(message);
    this.code = code;
  }
}

/** It is not the text that is at fault, but the font at this URL. */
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

export function statusError(status: number): MediumError {
  return new MediumError(status >= 500 ? 'media/unreachable' : 'media/missing', `the server answered ${status}`);
}

export function unreachable(): MediumError {
  return new MediumError('media/unreachable', 'the server cannot be reached, or does not allow this page (CORS)');
}
