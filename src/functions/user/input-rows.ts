import type { Value } from '../../series/data-type.ts';
import { gather } from '../../series/column.ts';
import type { Series } from '../../series/series.ts';
import { joinRows } from '../framework/joined-rows.ts';
import type { UserInput } from './api.ts';
import { inputValue } from './values.ts';

type Column = Array<Value | null>;

interface Table {
  readonly times: number[];
  readonly columns: Column[];
}

/** The rows that a function gets. It only ever sees copies, and so cannot reach a stored array. */
export class InputRows {
  readonly times: Float64Array;
  private readonly readers: ReadonlyArray<(row: number) => Value | null>;

  constructor(series: readonly Series[], inputs: readonly UserInput[], acceptsNulls: boolean) {
    const { times, readers } = joinRows(series);
    const keepsAll = acceptsNulls || series.every((one) => one.times.length === times.length);
    const kept = keepsAll ? undefined : [...times.keys()].filter((row) => readers.every((read) => read(row) !== null));
    this.times = kept ? gather(times, kept) : times;
    this.readers = readers.map((read, position) => (row) => inputValue(read(kept ? kept[row] : row), inputs, position));
  }

  valuesAt(row: number): Column {
    return this.readers.map((read) => read(row));
  }

  firstInputAt(row: number): Value | null {
    return this.readers[0](row);
  }

  slice(from: number, to: number): Table {
    const table = { times: [], columns: this.readers.map(() => []) };
    this.appendTo(table, from, to);
    return table;
  }

  appendTo({ times, columns }: Table, from: number, to: number): void {
    for (let row = from; row < to; row++) {
      times.push(this.times[row]);
      for (let i = 0; i < columns.length; i++) {
        columns[i].push(this.readers[i](row));
      }
    }
  }
}
