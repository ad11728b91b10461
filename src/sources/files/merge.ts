import { parsePath } from '../../paths/path.ts';
import { type DataType, isInteger, isNumeric } from '../../series/data-type.ts';
import type { SeriesInfo } from '../../store/store.ts';
import type { Segment } from './cache/segment.ts';
import type { FileContent } from './file-state.ts';
import type { SeriesReport } from './report/report.ts';

/** What one file holds of a series. */
export interface Part {
  readonly content: FileContent;
  readonly series: SeriesReport;
}

/** The series that one or more files give a path. Of two points at one time, that of the later file wins. */
export class MergedSeries {
  readonly info: SeriesInfo;
  readonly parts: readonly Part[];
  /** The parts that are left out, and why. */
  readonly warnings: string[] = [];
  private readonly fitting: readonly Part[];
  private allSegments: readonly Segment[] | undefined;

  constructor(parts: readonly Part[], earlier?: SeriesInfo) {
    const { id } = parts[0].series;
    const filled = parts.filter(({ series }) => series.points > 0);
    const leader = filled.reduce(
      (most, part) => (part.series.points > most.series.points ? part : most),
      filled[0] ?? parts[0]
    ).series;
    const unit = leader.unit ?? filled.find(({ series }) => series.unit)?.series.unit;
    this.parts = parts;
    this.fitting = filled.filter(({ series, content }) => {
      const typeFits = series.type === leader.type || (isNumeric(series.type) && isNumeric(leader.type));
      const own = typeFits ? (series.unit ?? unit) : series.type;
      const usual = typeFits ? unit : leader.type;
      if (own !== usual) {
        this.warnings.push(
          `${content.report.name}: Its part of ${id} is left out, for it is in ${own} where other files have ${usual}.`
        );
      }
      return own === usual;
    });
    const type = this.fitting.reduce((wider, { series }) => widerType(wider, series.type), leader.type);
    this.info =
      earlier?.type === type && earlier.unit === unit ? earlier : { path: earlier?.path ?? pathOf(id), id, type, unit };
  }

  get type(): DataType {
    return this.info.type;
  }

  get segments(): readonly Segment[] {
    this.allSegments ??= this.fitting.flatMap(({ content }) => content.segmentsOf(this.info.id));
    return this.allSegments;
  }
}

function pathOf(id: string): SeriesInfo['path'] {
  const path = parsePath(id);
  if (!path) {
    throw new Error(`${id} is not a path.`);
  }
  return path;
}

function widerType(a: DataType, b: DataType): DataType {
  if (a === b) {
    return a;
  }
  return isInteger(a) && isInteger(b) ? 'INT64' : 'DOUBLE';
}
