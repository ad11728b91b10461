// A page is blocked for as long as it takes to unpack one message, so a large answer travels as many small ones.
import type { Field } from '../../query/frame.ts';
import type { QueryResponse } from '../../query/request.ts';

const VALUES_IN_A_MESSAGE = 20_000;

interface Slice {
  /** Counted through all the frames of the response. */
  readonly column: number;
  readonly length: number;
  readonly start: number;
  readonly values: ArrayLike<unknown>;
}

/** Returns the response without the values that went ahead of it. */
export function sendLongColumns(response: QueryResponse, send: (slice: Slice) => void): QueryResponse {
  let room = VALUES_IN_A_MESSAGE;
  return mapFields(response, ({ values }, column) => {
    if (values.length <= room) {
      room -= values.length;
      return values;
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
  const response = await call((slice) => {
    const { column, length, start, values } = slice as Slice;
    const whole = (start > 0 && columns.get(column)) || new Array<unknown>(length);
    columns.set(column, whole);
    for (let i = 0; i < values.length; i++) {
      whole[start + i] = values[i];
    }
  });
  return mapFields(response, ({ values }, column) => columns.get(column) ?? values);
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
