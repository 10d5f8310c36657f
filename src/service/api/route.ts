import type { Static, TSchema } from '@sinclair/typebox';
import { HttpError } from '../../drivers/transports/http.js';
import type { Editor } from '../../library/editor.js';
import { lazyAjv, plainlyFits } from '../../profile/fits.js';
import type { Service } from '../service.js';

export interface Call<B> {
  readonly service: Service;
  readonly editor: Editor;
  /** The part of the path that stands where the route has `*`, decoded. */
  readonly name: string;
  readonly body: B;
  /** Aborted once the caller has gone. */
  readonly signal: AbortSignal;
  /** Makes an address that opens the dashboard once. */
  dashboard(): string;
}

export interface Route {
  readonly method: 'GET' | 'POST' | 'PUT';
  readonly path: string;
  /** The result is sent as JSON. A UserError becomes a 400. */
  answer(call: Call<unknown>): unknown;
}

export function get(path: string, answer: (call: Call<unknown>) => unknown): Route {
  return { method: 'GET', path, answer };
}

const ajv = lazyAjv();

/** Throws an HttpError unless the body has this shape. */
export function checked<S extends TSchema>(schema: S, body: unknown): Static<S> {
  if (plainlyFits(schema, body) || ajv().validate(schema, body)) return body as Static<S>;
  throw new HttpError(400, `${ajv().errorsText(ajv().errors, { dataVar: 'The body' })}. See docs/api.md.`);
}

export function send<S extends TSchema>(
  method: 'POST' | 'PUT',
  path: string,
  schema: S,
  answer: (call: Call<Static<S>>) => unknown,
): Route {
  return { method, path, answer: (call) => answer({ ...call, body: checked(schema, call.body ?? {}) }) };
}
