import { css } from '@emotion/css';
import { FieldType, formattedValueToString, type GrafanaTheme2, type PanelProps } from '@grafana/data';
import { useStyles2 } from '@grafana/ui';
import React, { type ReactElement } from 'react';
import { NoData } from './no-data.tsx';

/** A plain stand-in for Grafana's bar chart: a bar of the first number for each row, named by the first text. */
export function BarChartPanel({ data, height }: PanelProps): ReactElement {
  const style = useStyles2(getStyle);
  const fields = data.series[0]?.fields ?? [];
  const names = fields.find(({ type }) => type === FieldType.string);
  const numbers = fields.find(({ type }) => type === FieldType.number);
  if (!names || !numbers) {
    return <NoData data={data} />;
  }
  const highest = Math.max(...numbers.values);
  return (
    <div className={style} style={{ height }}>
      {numbers.values.map((value: number, row) => {
        const shown = numbers.display?.(value);
        const label = `${names.values[row]}: ${shown ? formattedValueToString(shown) : value}`;
        return (
          <div key={row} role="img" aria-label={label} title={label}>
            <div style={{ height: `${(90 * value) / highest}%`, background: shown?.color }} />
            {names.values[row]}
          </div>
        );
      })}
    </div>
  );
}

function getStyle({ colors }: GrafanaTheme2): string {
  return css({
    display: 'flex',
    gap: 2,
    fontSize: 10,
    color: colors.text.secondary,
    textAlign: 'center',
    '& > div': { display: 'flex', flex: 1, flexDirection: 'column', justifyContent: 'flex-end', minWidth: 0 },
  });
}
