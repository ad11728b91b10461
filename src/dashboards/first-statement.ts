import { parsePath, printPath } from '../paths/path.ts';
import { type DataType, isNumeric } from '../series/data-type.ts';
import { commonPrefix, groupBy } from './lists.ts';
import { printSuffix } from './statements.ts';

const MAX_LINES = 6;

interface ListedSeries {
  readonly id: string;
  readonly type: DataType;
  readonly unit?: string;
}

/** A statement to begin exploring with. It selects a few series that can share an axis: those of the commonest unit. */
export function firstStatement(series: readonly ListedSeries[]): string {
  const numeric = series.filter(({ type }) => isNumeric(type));
  const withUnit = numeric.filter(({ unit }) => unit);
  const candidates = [withUnit, numeric].find(({ length }) => length > 0) ?? series;
  const [commonest] = groupBy(candidates, ({ unit }) => unit ?? '').sort((a, b) => b.length - a.length);
  const paths = commonest.slice(0, MAX_LINES).flatMap(({ id }) => {
    const path = parsePath(id);
    return path ? [path] : [];
  });
  const prefix = commonPrefix(paths.map((path) => path.slice(0, -1)));
  const columns = paths.map((path) => printSuffix(path.slice(prefix.length)));
  return `SELECT ${columns.join(', ')}\nFROM ${printPath(prefix)}`;
}
