import { valueAt } from '../../series/column.ts';
import { type DataType, isInteger, isNumeric } from '../../series/data-type.ts';
import { groupDigits } from '../../limits/limits.ts';
import type { StoredSeries } from '../../store/memory-store.ts';
import { indexAtOrAfter, type Series, takePoints, withSummary } from '../../series/series.ts';
import { SeriesBuilder } from '../../series/series-builder.ts';
import type { SharedTimes } from './points/shared-times.ts';
import { lastAtEachTime } from './points/time-order.ts';

export interface Part extends StoredSeries {
  /** The name of its file. */
  readonly file: string;
}

export interface MergedSeries extends StoredSeries {
  readonly parts: readonly Part[];
  /** What the merging lost. */
  readonly warnings: readonly string[];
}

/** Joins the series that several files give one path. Of two points at one time, that of the later part wins. */
export function mergeParts(parts: readonly Part[], shared: SharedTimes): MergedSeries {
  const filled = parts.filter(({ series }) => series.times.length > 0);
  if (filled.length <= 1) {
    const { info, series } = filled[0] ?? parts[0];
    return { info, series, parts, warnings: [] };
  }
  const { id } = parts[0].info;
  const leader = filled.reduce((most, part) => (part.series.times.length > most.series.times.length ? part : most));
  const unit = leader.info.unit ?? filled.find(({ info }) => info.unit)?.info.unit;
  const warnings: string[] = [];
  const fitting = filled.filter(({ info, file }) => {
    const typeFits = info.type === leader.info.type || (isNumeric(info.type) && isNumeric(leader.info.type));
    const [own, usual] = typeFits ? [info.unit ?? unit, unit] : [info.type, leader.info.type];
    if (own !== usual) {
      warnings.push(`${file}: Its part of ${id} is left out, for it is in ${own} where other files have ${usual}.`);
    }
    return own === usual;
  });

  const type = fitting.map(({ info }) => info.type).reduce(widerType);
  const all = concatenate(
    fitting.map(({ series }) => series),
    type
  );
  const follows = fitting.every(
    ({ series }, i) => i === 0 || series.times[0] > (fitting[i - 1].series.times.at(-1) ?? 0)
  );
  const series = follows ? all : takePoints(all, lastAtEachTime(all.times));
  const repeats = all.times.length - series.times.length;
  if (repeats > 0 && disagree(all, series)) {
    const files =
      fitting
        .slice(0, 3)
        .map(({ file }) => file)
        .join(', ') + (fitting.length > 3 ? ', …' : '');
    warnings.push(
      `${id} has ${groupDigits(repeats)} repeated ${repeats === 1 ? 'time' : 'times'} across ${files}. The later file wins.`
    );
  }
  return {
    info: { ...leader.info, type, unit },
    series: withSummary({ ...series, times: shared.share(series.times) }),
    parts,
    warnings,
  };
}

function widerType(a: DataType, b: DataType): DataType {
  return a === b ? a : isInteger(a) && isInteger(b) ? 'INT64' : 'DOUBLE';
}

/** One after the other, which need not be the order of time. */
function concatenate(parts: readonly Series[], type: DataType): Series {
  const builder = new SeriesBuilder(
    type,
    parts.reduce((length, { times }) => length + times.length, 0)
  );
  parts.forEach((part) => builder.addAll(type === 'INT64' ? part : { ...part, exact: undefined }));
  return builder.build();
}

/** Exports that overlap repeat each other's points, and that loses nothing. */
function disagree(all: Series, winners: Series): boolean {
  return all.times.some(
    (time, i) => !Object.is(valueAt(all, i), valueAt(winners, indexAtOrAfter(winners.times, time)))
  );
}
