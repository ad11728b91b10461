// A page is blocked for as long as it takes to unpack one message, so a large answer travels as many small ones.
import type { Field } from '../../query/frame.ts';
import type { QueryResponse } from '../../query/request.ts';

const VALUES_IN_A_MESSAGE = 20_000;
const MAX_SHARED_TEXTS = 10_000;

interface Slice {
  /** Counted through all the frames of the response. */
  readonly column: number;
  readonly length: number;
  readonly start: number;
  readonly values: ArrayLike<unknown>;
}

/** Returns the response with plain arrays, and without the values that went ahead of it. */
export function sendLongColumns(response: QueryResponse, send: (slice: Slice) => void): QueryResponse {
  let room = VALUES_IN_A_MESSAGE;
  return mapFields(response, ({ values }, column) => {
    if (values.length <= room) {
      room -= values.length;
      return Array.from<unknown>(values);
    }
    for (let start = 0; start < values.length; start += VALUES_IN_A_MESSAGE) {
      send({ column, length: values.length, start, values: values.slice(start, start + VALUES_IN_A_MESSAGE) });
    }
    return [];
  });
}

/** Runs a call whose handler uses `sendLongColumns`, and puts its response together again. */
export async function receiveLongColumns(
  call: (onProgress: (slice: unknown) => void) => Promise<QueryResponse>
): Promise<QueryResponse> {
  const columns = new Map<number, unknown[]>();
  const texts = new Map<string, string>();
  const response = await call((slice) => {
    const { column, length, start, values } = slice as Slice;
    const soFar = start > 0 ? columns.get(column) : undefined;
    columns.set(
      column,
      values instanceof Float64Array
        ? placeNumbers(values, start, soFar ?? new Array<number>(length))
        : placeCells(values, start, soFar ?? new Array<unknown>(length), texts)
    );
  });
  return mapFields(response, ({ values }, column) => columns.get(column) ?? values);
}

// Collecting a million small objects would block the page too. V8 leaves numbers unboxed in arrays that are made and
// filled by code that sees nothing else, so they have their own; and equal texts, which arrive as copies, become one.

function placeNumbers(values: Float64Array, start: number, whole: unknown[]): unknown[] {
  for (let i = 0; i < values.length; i++) {
    whole[start + i] = values[i];
  }
  return whole;
}

function placeCells(
  values: ArrayLike<unknown>,
  start: number,
  whole: unknown[],
  texts: Map<string, string>
): unknown[] {
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (typeof value === 'string' && !texts.has(value) && texts.size < MAX_SHARED_TEXTS) {
      texts.set(value, value);
    }
    whole[start + i] = typeof value === 'string' ? (texts.get(value) ?? value) : value;
  }
  return whole;
}

function mapFields(
  response: QueryResponse,
  valuesOf: (field: Field, column: number) => ArrayLike<unknown>
): QueryResponse {
  if ('error' in response) {
    return response;
  }
  let column = 0;
  const frames = response.frames.map((frame) => ({
    ...frame,
    fields: frame.fields.map((field) => ({ ...field, values: valuesOf(field, column++) }) as Field),
  }));
  return { frames };
}
