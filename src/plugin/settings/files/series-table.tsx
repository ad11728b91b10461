import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { Button, IconButton, Select, Stack, Text, useStyles2 } from '@grafana/ui';
import React, { type ReactElement, useState } from 'react';
import { DATA_TYPES } from '../../../series/data-type.ts';
import { groupDigits } from '../../../limits/limits.ts';
import type { ImportOptions } from '../../../sources/files/import-options.ts';
import { CommitInput } from './commit-input.tsx';
import type { Preview } from '../../../worker/file-handlers.ts';
import type { Sparkline as SparklineData } from '../../../assist/sparkline.ts';
import { shortNumber } from '../../short-number.ts';
import { Sparkline } from '../../sparkline.tsx';
import type { SeriesReport } from '../../../sources/files/report/report.ts';

const FIRST_SHOWN = 6;
const TYPE_CHOICES = DATA_TYPES.map((type) => ({ label: type, value: type }));
const GRAPH = { width: 180, height: 28 };

interface Props {
  readonly preview: Preview;
  /** Present while types, units and no-reading codes may be edited. A change counts for every series of that column. */
  readonly editing?: { readonly options: ImportOptions; onChange(options: ImportOptions): void };
  /** Present once the file is stored. */
  readonly onExplore?: (series: SeriesReport) => void;
}

export function SeriesTable({ preview: { report, sparklines }, editing, onExplore }: Props): ReactElement {
  const styles = useStyles2(stylesFor);
  const [isWhole, setWhole] = useState(false);
  const shown = report.series.slice(0, isWhole ? sparklines.length : FIRST_SHOWN);
  const hidden = report.series.length - shown.length;
  const set = (setting: 'types' | 'units' | 'missingCodes', column: string, value: string | undefined): void => {
    const { [column]: _, ...others } = editing?.options[setting] ?? {};
    editing?.onChange({ ...editing.options, [setting]: value === undefined ? others : { ...others, [column]: value } });
  };

  return (
    <Stack direction="column" gap={0.5} alignItems="flex-start">
      <div className={styles.scroller}>
        <table className={styles.table} aria-label={`Series of ${report.name}`}>
          <thead>
            <tr>
              <th>Series</th>
              <th>Type</th>
              <th>Unit</th>
              {editing && <th>No-reading codes</th>}
              <th className={styles.number}>Points</th>
              <th>Graph</th>
              <th>Range</th>
              <th>
                <span className="sr-only">Actions</span>
              </th>
            </tr>
          </thead>
          <tbody>
            {shown.map((series, index) => {
              const { id, column, type, unit = '', points } = series;
              const sparkline = sparklines[index];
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
                  {editing && (
                    <td>
                      <CommitInput
                        aria-label={`No-reading codes of ${id}`}
                        width={14}
                        placeholder="automatic"
                        text={editing.options.missingCodes?.[column] ?? ''}
                        onCommit={(typed) => set('missingCodes', column, typed || undefined)}
                      />
                    </td>
                  )}
                  <td className={styles.number}>{groupDigits(points)}</td>
                  <td>{sparkline && <Sparkline label={`Graph of ${id}`} points={sparkline.points} {...GRAPH} />}</td>
                  <td>{sparkline && rangeOf(sparkline)}</td>
                  <td>
                    {onExplore && (
                      <IconButton
                        name="compass"
                        size="sm"
                        tooltip={`Explore ${id}`}
                        onClick={() => onExplore(series)}
                      />
                    )}
                  </td>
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

function rangeOf({ lowest, highest }: SparklineData): string {
  return lowest === highest ? shortNumber(lowest) : `${shortNumber(lowest)} to ${shortNumber(highest)}`;
}

function stylesFor({
  colors,
  spacing,
  typography,
}: GrafanaTheme2): Record<'scroller' | 'table' | 'path' | 'number', string> {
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
  };
}
