import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { Button, Select, Stack, Text, useStyles2 } from '@grafana/ui';
import React, { type ReactElement, useState } from 'react';
import { DATA_TYPES } from '../../../series/data-type.ts';
import { groupDigits } from '../../../limits/limits.ts';
import type { ImportOptions } from '../../../sources/files/import-options.ts';
import { CommitInput } from './commit-input.tsx';
import type { Preview } from '../../../worker/file-handlers.ts';
import type { Sketch } from '../../../worker/sparkline.ts';

const FIRST_SHOWN = 6;
const TYPE_CHOICES = DATA_TYPES.map((type) => ({ label: type, value: type }));
const GRAPH = { width: 180, height: 28, margin: 2 };

interface Props {
  readonly preview: Preview;
  /** Present while types and units may be edited. A change counts for every series of that column. */
  readonly editing?: { readonly options: ImportOptions; onChange(options: ImportOptions): void };
}

export function SeriesTable({ preview: { report, sketches }, editing }: Props): ReactElement {
  const styles = useStyles2(stylesFor);
  const [isWhole, setWhole] = useState(false);
  const shown = report.series.slice(0, isWhole ? sketches.length : FIRST_SHOWN);
  const hidden = report.series.length - shown.length;
  const set = (setting: 'types' | 'units', column: string, value: string): void =>
    editing?.onChange({ ...editing.options, [setting]: { ...editing.options[setting], [column]: value } });

  return (
    <Stack direction="column" gap={0.5} alignItems="flex-start">
      <div className={styles.scroller}>
        <table className={styles.table} aria-label={`Series of ${report.name}`}>
          <thead>
            <tr>
              <th>Series</th>
              <th>Type</th>
              <th>Unit</th>
              <th className={styles.number}>Points</th>
              <th>Graph</th>
              <th>Range</th>
            </tr>
          </thead>
          <tbody>
            {shown.map(({ id, column, type, unit = '', points }, index) => {
              const sketch = sketches[index];
              return (
                <tr key={id}>
                  <td className={styles.path}>{id}</td>
                  <td>
                    {editing ? (
                      <Select
                        aria-label={`Type of ${id}`}
                        width={15}
                        value={type}
                        options={TYPE_CHOICES}
                        onChange={({ value = type }) => set('types', column, value)}
                      />
                    ) : (
                      type
                    )}
                  </td>
                  <td>
                    {editing ? (
                      <CommitInput
                        aria-label={`Unit of ${id}`}
                        width={11}
                        text={unit}
                        onCommit={(typed) => set('units', column, typed)}
                      />
                    ) : (
                      unit
                    )}
                  </td>
                  <td className={styles.number}>{groupDigits(points)}</td>
                  <td>{sketch && <SmallGraph label={`Graph of ${id}`} sketch={sketch} className={styles.graph} />}</td>
                  <td>{sketch && rangeOf(sketch)}</td>
                </tr>
              );
            })}
          </tbody>
        </table>
      </div>
      {hidden > 0 &&
        (isWhole ? (
          <Text color="secondary">And {groupDigits(hidden)} more, which SHOW TIMESERIES lists.</Text>
        ) : (
          <Button size="sm" fill="text" onClick={() => setWhole(true)}>
            Show {groupDigits(hidden)} more
          </Button>
        ))}
    </Stack>
  );
}

function SmallGraph({ label, sketch, className }: { label: string; sketch: Sketch; className: string }): ReactElement {
  const { width, height, margin } = GRAPH;
  const points = sketch.points.map(
    ([x, y]) => `${margin + x * (width - 2 * margin)},${height - margin - y * (height - 2 * margin)}`
  );
  return (
    <svg className={className} width={width} height={height} role="img" aria-label={label}>
      <polyline points={points.join(' ')} />
    </svg>
  );
}

function rangeOf({ lowest, highest }: Sketch): string {
  const short = (value: number): string =>
    Math.abs(value) >= 1e4 ? groupDigits(value) : String(Number(value.toPrecision(4)));
  return lowest === highest ? short(lowest) : `${short(lowest)} to ${short(highest)}`;
}

function stylesFor({
  colors,
  spacing,
  typography,
  visualization,
}: GrafanaTheme2): Record<'scroller' | 'table' | 'path' | 'number' | 'graph', string> {
  return {
    scroller: css({ width: '100%', maxHeight: spacing(60), overflow: 'auto' }),
    table: css({
      width: '100%',
      fontSize: typography.bodySmall.fontSize,
      'th, td': { padding: spacing(0.5, 2, 0.5, 0), whiteSpace: 'nowrap' },
      th: { color: colors.text.secondary, fontWeight: typography.fontWeightMedium },
      'tbody tr': { borderTop: `1px solid ${colors.border.weak}`, height: spacing(4.5) },
    }),
    path: css({
      '&&': { whiteSpace: 'normal' },
      minWidth: spacing(24),
      overflowWrap: 'anywhere',
      fontFamily: typography.fontFamilyMonospace,
    }),
    number: css({ textAlign: 'right', fontVariantNumeric: 'tabular-nums' }),
    graph: css({
      display: 'block',
      fill: 'none',
      stroke: visualization.getColorByName('green'),
      strokeWidth: 1.5,
      strokeLinecap: 'round',
      strokeLinejoin: 'round',
    }),
  };
}
