import { useTheme2 } from '@grafana/ui';
import React, { type ReactElement } from 'react';

const MARGIN = 2;

interface Props {
  readonly label: string;
  /** Pairs of a time and a value, each from 0 to 1. */
  readonly points: ReadonlyArray<readonly [number, number]>;
  readonly width: number;
  readonly height: number;
}

export function Sparkline({ label, points, width, height }: Props): ReactElement {
  const stroke = useTheme2().visualization.getColorByName('green');
  const placed = points.map(
    ([x, y]) => `${MARGIN + x * (width - 2 * MARGIN)},${height - MARGIN - y * (height - 2 * MARGIN)}`
  );
  return (
    <svg {...{ width, height }} style={{ display: 'block' }} role="img" aria-label={label}>
      <polyline
        points={placed.join(' ')}
        fill="none"
        stroke={stroke}
        strokeWidth={1.5}
        strokeLinecap="round"
        strokeLinejoin="round"
      />
    </svg>
  );
}
