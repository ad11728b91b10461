import { getFrameDisplayName, type PanelProps } from '@grafana/data';
import { Combobox, Table } from '@grafana/ui';
import React, { type ReactElement, useState } from 'react';
import { NoData } from './no-data.tsx';

const PICKER_HEIGHT = 32;

/** Like Grafana's panel, it shows one frame at a time. */
export function TablePanel({ data, width, height }: PanelProps): ReactElement {
  const [chosen, choose] = useState(0);
  const frames = data.series.filter(({ fields }) => fields.length > 0);
  if (frames.length === 0) {
    return <NoData data={data} />;
  }
  const index = chosen < frames.length ? chosen : 0;
  const hasPicker = frames.length > 1;
  return (
    <>
      <Table data={frames[index]} width={width} height={height - (hasPicker ? PICKER_HEIGHT : 0)} resizable />
      {hasPicker && (
        <Combobox
          aria-label="Frame"
          options={frames.map((frame, value) => ({ value, label: getFrameDisplayName(frame, value) }))}
          value={index}
          onChange={({ value }) => choose(value)}
        />
      )}
    </>
  );
}
