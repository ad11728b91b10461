import type { Budget } from '../../limits/budget.ts';
import type { DataType } from '../../series/data-type.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import { groupDigits, limitError } from '../../limits/limits.ts';
import { SeriesBuilder } from '../../series/series-builder.ts';
import { slicePoints, sliceTime } from '../../series/series.ts';
import type { Attributes } from '../framework/attributes.ts';
import type { AggregateBody, RowBody, SequenceBody } from '../framework/definition.ts';
import { eachRow } from '../framework/row-bodies.ts';
import type { Run, UserCall, UserFunction } from './api.ts';
import { InputRows } from './input-rows.ts';
import { checkWindows, visitWindows } from './user-windows.ts';
import { describe, inputValue, outputValue, refusePromise } from './values.ts';

/** One call of a user's function in a statement. */
export interface Binding {
  readonly call: UserCall<Attributes>;
  readonly type: DataType;
  readonly budget: Budget;
  /** Runs the user's code under the host's watch, and turns whatever it throws into a QueryError. */
  guarded<T>(work: () => T): T;
}

type OfKind<Kind> = Extract<UserFunction, { kind: Kind }>;
type Emitter = OfKind<'stream' | 'window' | 'series'>;

const POINTS_PER_RESERVATION = 1024;

export function rowKernel(definition: OfKind<'row'>, { call, type, guarded }: Binding): RowBody {
  const kernel = eachRow((values) => {
    const own = values.map((value, position) => inputValue(value, definition.inputs, position));
    return outputValue(definition.compute(own, call), type);
  });
  return (inputs, output, count) => guarded(() => kernel(inputs, output, count));
}

export function sequenceBody(definition: Emitter, binding: Binding): SequenceBody {
  const feed = feederOf(definition, binding);
  const hooks = definition.kind === 'series' ? undefined : definition;
  return (inputs) => {
    const rows = new InputRows(inputs, definition.inputs, definition.acceptsNulls ?? false);
    const output = new SeriesBuilder(binding.type);
    binding.guarded(() => {
      const run = { ...binding.call, emit: emitterInto(output, binding.budget), state: hooks?.state?.(binding.call) };
      feed(rows, run);
      refusePromise(hooks?.finish?.(run));
    });
    return output.build();
  };
}

export function aggregateBody(definition: OfKind<'aggregate'>, { call, type, guarded }: Binding): AggregateBody {
  type Group = Parameters<typeof definition.compute>[0];
  const emptyGroup = (): Group => ({ times: [], columns: call.types.map(() => []) });
  return {
    accumulator(firstLookups) {
      let lookups = firstLookups;
      let group = emptyGroup();
      return {
        enclose: guarded,
        nextSeries(next) {
          lookups = next;
        },
        add(series, from, to) {
          const extent = { start: series.times[from], end: series.times[to - 1] + 1 };
          const inputs = [...lookups.map((other) => sliceTime(other, extent)), slicePoints(series, from, to)];
          const rows = new InputRows(inputs, definition.inputs, false);
          rows.appendTo(group, 0, rows.times.length);
        },
        finish() {
          const rows = group;
          group = emptyGroup();
          return rows.times.length === 0 ? null : outputValue(definition.compute(rows, call), type);
        },
      };
    },
  };
}

/** How the rows reach `compute`. */
function feederOf(
  definition: Emitter,
  { call, budget, guarded }: Binding
): (rows: InputRows, run: Run<Attributes, unknown>) => void {
  switch (definition.kind) {
    case 'stream':
      return (rows, run) =>
        rows.times.forEach((time, row) => refusePromise(definition.compute({ time, values: rows.valuesAt(row) }, run)));
    case 'series':
      return (rows, run) => {
        if (rows.times.length > 0) {
          refusePromise(definition.compute(rows.slice(0, rows.times.length), { ...run, state: undefined }));
        }
      };
    case 'window': {
      const windows = guarded(() => checkWindows(definition.windows(call)));
      return (rows, run) => {
        let count = 0;
        visitWindows(rows, windows, (from, to, bounds) => {
          if (++count > budget.limits.windows) {
            const found = `it needs at least ${groupDigits(count)} windows`;
            throw limitError(budget.limits, 'windows', { found, advice: 'Use a longer step' });
          }
          budget.checkpoint();
          refusePromise(definition.compute({ ...rows.slice(from, to), ...bounds }, run));
        });
      };
    }
  }
}

function emitterInto(output: SeriesBuilder, budget: Budget): (time: number, value: unknown) => void {
  let latest = -Infinity;
  return (time, emitted) => {
    if (!Number.isSafeInteger(time)) {
      throw new QueryError('data', `it emitted a point at ${describe(time)}. A time must be whole epoch milliseconds.`);
    }
    const value = outputValue(emitted, output.type);
    if (value === null) {
      return;
    }
    if (time <= latest) {
      throw new QueryError('data', `it emitted the time ${time} after ${latest}. Times must strictly increase.`);
    }
    if ((output.length + 1) % POINTS_PER_RESERVATION === 0) {
      budget.reservePoints(POINTS_PER_RESERVATION);
    }
    output.add(time, value);
    latest = time;
  };
}
