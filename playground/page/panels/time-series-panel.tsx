import {
  type DataFrame,
  type Field,
  FieldType,
  formattedValueToString,
  getFieldDisplayName,
  type PanelProps,
} from '@grafana/data';
import { LegendDisplayMode, type VizLegendOptions } from '@grafana/schema';
import { SeriesTable, TimeSeries, TooltipPlugin2 } from '@grafana/ui';
import React, { type ReactElement, useMemo } from 'react';
import { AnnotationMarks } from './annotation-marks.tsx';
import { NoData } from './no-data.tsx';

const LEGEND: VizLegendOptions = {
  showLegend: true,
  displayMode: LegendDisplayMode.List,
  placement: 'bottom',
  calcs: [],
};

/** `TooltipHoverMode.xAll`, which @grafana/ui does not export. */
const HOVER_ALL_SERIES = 1;

const AXES = {
  x: (field: Field, frame: DataFrame) => field === frame.fields[0],
  y: (field: Field) => field.type === FieldType.number,
};

/** Grafana's time series panel, and its trend panel too: if no frame is in time, the first field is the x axis. */
export function TimeSeriesPanel(props: PanelProps<{ legend?: Partial<VizLegendOptions> }>): ReactElement {
  const { data, options, width, height, timeRange, timeZone, onChangeTimeRange } = props;
  const frames = useMemo(() => linesOf(data.series), [data.series]);
  const legend = useMemo(() => ({ ...LEGEND, ...options.legend }), [options.legend]);
  if (frames.length === 0) {
    return <NoData data={data} text={data.series.some(({ length }) => length) ? 'No numbers over time' : undefined} />;
  }
  const inTime = frames[0].fields[0].type === FieldType.time;
  return (
    <TimeSeries
      {...{ frames, legend, width, height, timeRange, timeZone }}
      fields={AXES}
      structureRev={data.structureRev}
    >
      {(config, aligned) => (
        <>
          <TooltipPlugin2
            config={config}
            hoverMode={HOVER_ALL_SERIES}
            queryZoom={inTime ? onChangeTimeRange : undefined}
            render={(_, rows) => <Readings frame={aligned} rows={rows} />}
          />
          {inTime && <AnnotationMarks config={config} annotations={data.annotations} />}
        </>
      )}
    </TimeSeries>
  );
}

function Readings({ frame, rows }: { frame: DataFrame; rows: Array<number | null> }): ReactElement {
  const [x, ...readings] = frame.fields.flatMap((field, index) => {
    const shown = field.display?.(field.values[rows[index] ?? -1]);
    return shown
      ? [{ label: getFieldDisplayName(field), color: shown.color, value: formattedValueToString(shown) }]
      : [];
  });
  return (
    <div style={{ padding: 8 }}>
      <SeriesTable timestamp={x?.value} series={readings} />
    </div>
  );
}

/** A table with a row for each device and time is no line, and nor is one row of figures. */
export function linesOf(series: readonly DataFrame[]): DataFrame[] {
  const lines = series
    .filter(({ fields }) => !fields.some(({ name }) => name === 'Device'))
    .map(drawable)
    .filter(({ fields, length }) => length > 0 && fields.slice(1).some(AXES.y));
  const along = (type: FieldType): DataFrame[] => lines.filter(({ fields }) => fields[0].type === type);
  return along(FieldType.time).length > 0
    ? along(FieldType.time)
    : along(FieldType.number).filter(({ length }) => length > 1);
}

/** As in Grafana's panel, booleans are drawn as steps between 0 and 1, and values that are not finite as gaps. */
function drawable(frame: DataFrame): DataFrame {
  const fields = frame.fields.map((field): Field => {
    if (field.type === FieldType.boolean) {
      const config = {
        ...field.config,
        decimals: 0,
        custom: { ...field.config.custom, lineInterpolation: 'stepAfter' },
      };
      return { ...field, config, type: FieldType.number, values: field.values.map(toNumber) };
    }
    return field.type === FieldType.number ? { ...field, values: field.values.map(toNumber) } : field;
  });
  return { ...frame, fields };
}

function toNumber(value: number | boolean | null): number | null {
  return value !== null && Number.isFinite(Number(value)) ? Number(value) : null;
}
