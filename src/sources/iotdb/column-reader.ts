import type { Notice } from '../../diagnostics/errors.ts';
import { groupDigits } from '../../limits/limits.ts';
import { type Series, takePoints } from '../../series/series.ts';
import { SeriesBuilder } from '../../series/series-builder.ts';
import type { Value } from '../../series/data-type.ts';
import type { Cell } from './reply.ts';
import { cellReader, localType } from './server-types.ts';

/** Gathers one column of successive pages into a series. */
export class ColumnReader {
  private readonly builder: SeriesBuilder;
  private readonly readCell: (cell: NonNullable<Cell>) => Value;
  private readonly serverType: string;
  private lastTime = NaN;
  private crowded = 0;

  constructor(serverType: string) {
    this.builder = new SeriesBuilder(localType(serverType));
    this.readCell = cellReader(serverType);
    this.serverType = serverType;
  }

  /** `times` are in milliseconds, and so may repeat if the server counts more finely. */
  add(times: readonly number[], cells: readonly Cell[]): void {
    for (let i = 0; i < cells.length; i++) {
      const cell = cells[i];
      if (cell !== null) {
        this.crowded += Number(times[i] === this.lastTime);
        this.lastTime = times[i];
        this.builder.add(times[i], this.readCell(cell));
      }
    }
  }

  /** Of several points in one millisecond, the last is kept. */
  finish(name: string, notify: (notice: Notice) => void): Series {
    const series = this.builder.build();
    if (this.serverType === 'BLOB' && series.dictionary?.some((text) => text.includes('\ufffd'))) {
      notify({ severity: 'warning', text: `${name} is a BLOB. IoTDB's REST service loses bytes that are not UTF-8.` });
    }
    if (this.crowded === 0) {
      return series;
    }
    notify({
      severity: 'warning',
      text:
        `Rootline counts time in milliseconds, and keeps the last point of each: ${groupDigits(this.crowded)} of the ` +
        `points of ${name} are left out. To compute with all of them, run the statement on the server.`,
    });
    const { times } = series;
    return takePoints(
      series,
      Uint32Array.from(times.keys()).filter((i) => times[i] !== times[i + 1])
    );
  }
}
