// Reads and validates what a request to the API brings. What does not fit its schema ends the request with a 400.

import type { Context, MiddlewareHandler } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import type * as v from 'valibot';
import { refuse } from '../../server/http.ts';
import { check, jsonIn, MAX_MESSAGE_BYTES } from '../protocol/messages.ts';

const limit = bodyLimit({ maxSize: MAX_MESSAGE_BYTES, onError: () => refuse(413, 'The request is too long.') });

export const limitBody: MiddlewareHandler = (c, next) =>
  c.req.header('Content-Length') === undefined
    ? refuse(411, 'The request needs a Content-Length header.')
    : limit(c, next);

export function queryOf<Schema extends v.GenericSchema>(c: Context, schema: Schema): v.InferOutput<Schema> {
  return validated(schema, Object.fromEntries(new URL(c.req.url).searchParams));
}

/** The body is JSON whatever its Content-Type says, so that `curl -d` works. Hono's validator would ignore such a one. */
export async function bodyOf<Schema extends v.GenericSchema>(
  c: Context,
  schema: Schema,
): Promise<v.InferOutput<Schema>> {
  return validated(
    schema,
    jsonIn(new Uint8Array(await c.req.arrayBuffer())) ?? refuse(400, 'The request is not JSON.'),
  );
}

function validated<Schema extends v.GenericSchema>(schema: Schema, given: unknown): v.InferOutput<Schema> {
  const input = check(schema, given);
  return input instanceof Error ? refuse(400, input.message) : input;
}
