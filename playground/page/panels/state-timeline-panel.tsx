import { css } from '@emotion/css';
import {
  type DataFrame,
  dateTimeFormat,
  FieldType,
  formattedValueToString,
  getFieldDisplayName,
  type GrafanaTheme2,
  type PanelProps,
} from '@grafana/data';
import { Stack, Text, useStyles2, useTheme2 } from '@grafana/ui';
import React, { Fragment, type ReactElement } from 'react';
import { NoData } from './no-data.tsx';

const TICKS = [0, 0.25, 0.5, 0.75, 1];
/** A state is named inside its bar if the bar is this many pixels wide for each letter. */
const PIXELS_PER_LETTER = 10;

interface Run {
  readonly text: string;
  readonly color?: string;
  readonly start: number;
  end: number;
}

/** Like Grafana's panel, it draws a value until the next one, and the last one until the end of the range. */
export function StateTimelinePanel({ data, timeRange, timeZone, width, height }: PanelProps): ReactElement {
  const styles = useStyles2(getStyles);
  const { colors } = useTheme2();
  const [from, to] = [timeRange.from.valueOf(), timeRange.to.valueOf()];
  const rows = data.series.flatMap((frame) => rowsOf(frame, data.series, to));
  if (rows.length === 0) {
    return <NoData data={data} />;
  }
  const share = (time: number): number => Math.min(1, Math.max(0, (time - from) / (to - from)));
  const format = (time: number): string => dateTimeFormat(time, { timeZone });
  const states = new Map(rows.flatMap(({ runs }) => runs.map(({ text, color }) => [text, color])));
  return (
    <div className={styles.grid} style={{ height, gridTemplateRows: `repeat(${rows.length}, 1fr) auto auto` }}>
      {rows.map(({ name, runs }, row) => (
        <Fragment key={row}>
          <span className={styles.name}>{name}</span>
          <div className={styles.track} role="img" aria-label={`States of ${name}`}>
            {runs.map(({ text, color, start, end }) => {
              const [left, size] = [share(start), share(end) - share(start)];
              const place = { left: `${100 * left}%`, width: `${100 * size}%` };
              const paint = { background: color, color: color && colors.getContrastText(color, 4.5) };
              const title = `${text}, from ${format(start)} to ${format(end)}`;
              return (
                <div key={start} title={title} style={{ ...place, ...paint }}>
                  {size * width > PIXELS_PER_LETTER * (text.length + 1) && text}
                </div>
              );
            })}
          </div>
        </Fragment>
      ))}
      <div className={styles.axis}>
        {TICKS.map((tick) => (
          <span key={tick}>{format(from + tick * (to - from))}</span>
        ))}
      </div>
      <div className={styles.legend}>
        {[...states].map(([text, color]) => (
          <Stack key={text} alignItems="center">
            <span className={styles.swatch} style={{ background: color }} />
            <Text variant="bodySmall">{text}</Text>
          </Stack>
        ))}
      </div>
    </div>
  );
}

function rowsOf(frame: DataFrame, frames: DataFrame[], rangeEnd: number): Array<{ name: string; runs: Run[] }> {
  const [time, ...fields] = frame.fields;
  if (time?.type !== FieldType.time || frame.length === 0) {
    return [];
  }
  return fields.map((field) => {
    const runs: Run[] = [];
    for (const [row, value] of field.values.entries()) {
      const shown = value === null ? undefined : field.display?.(value);
      if (!shown) {
        continue;
      }
      const [start, end] = [time.values[row], time.values[row + 1] ?? rangeEnd];
      const text = formattedValueToString(shown);
      const last = runs.at(-1);
      if (last?.text === text && last.end === start) {
        last.end = end;
      } else {
        runs.push({ text, color: shown.color, start, end });
      }
    }
    return { name: getFieldDisplayName(field, frame, frames), runs };
  });
}

function getStyles({
  spacing,
  typography,
}: GrafanaTheme2): Record<'grid' | 'name' | 'track' | 'axis' | 'legend' | 'swatch', string> {
  return {
    grid: css({
      display: 'grid',
      gridTemplateColumns: 'fit-content(25%) 1fr',
      gap: spacing(0.5, 1),
      fontSize: typography.bodySmall.fontSize,
    }),
    name: css({ alignSelf: 'center', textAlign: 'right', overflow: 'hidden', whiteSpace: 'nowrap' }),
    track: css({
      position: 'relative',
      div: { position: 'absolute', height: '100%', minWidth: 1, alignContent: 'center', textIndent: spacing(0.5) },
    }),
    axis: css({ gridColumn: 2, display: 'flex', justifyContent: 'space-between' }),
    legend: css({ gridColumn: '1 / 3', display: 'flex', flexWrap: 'wrap', columnGap: spacing(2) }),
    swatch: css({ width: 14, height: 4, borderRadius: 2 }),
  };
}
