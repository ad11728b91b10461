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

export function TimeSeriesPanel(props: PanelProps<{ legend?: Partial<VizLegendOptions> }>): ReactElement {
  const { data, options, width, height, timeRange, timeZone, onChangeTimeRange } = props;
  const frames = useMemo(() => data.series.map(drawable).filter(isSeries), [data.series]);
  const legend = useMemo(() => ({ ...LEGEND, ...options.legend }), [options.legend]);
  if (frames.length === 0) {
    return <NoData data={data} text={data.series.some(({ length }) => length) ? 'No numbers over time' : undefined} />;
  }
  return (
    <TimeSeries {...{ frames, legend, width, height, timeRange, timeZone }} structureRev={data.structureRev}>
      {(config, aligned) => (
        <>
          <TooltipPlugin2
            config={config}
            hoverMode={HOVER_ALL_SERIES}
            queryZoom={onChangeTimeRange}
            render={(_, rows) => <Readings frame={aligned} rows={rows} />}
          />
          <AnnotationMarks config={config} annotations={data.annotations} />
        </>
      )}
    </TimeSeries>
  );
}

function Readings({ frame, rows }: { frame: DataFrame; rows: Array<number | null> }): ReactElement {
  const [time, ...readings] = frame.fields.flatMap((field, index) => {
    const shown = field.display?.(field.values[rows[index] ?? -1]);
    return shown
      ? [{ label: getFieldDisplayName(field), color: shown.color, value: formattedValueToString(shown) }]
      : [];
  });
  return (
    <div style={{ padding: 8 }}>
      <SeriesTable timestamp={time?.value} series={readings} />
    </div>
  );
}

/** As in Grafana's panel, booleans are drawn as steps between 0 and 1, and values that are not finite as gaps. */
function drawable(frame: DataFrame): DataFrame {
  const fields = frame.fields.map((field): Field => {
    if (field.type === FieldType.boolean) {
      const config = { ...field.config, custom: { ...field.config.custom, lineInterpolation: 'stepAfter' } };
      return { ...field, config, type: FieldType.number, values: field.values.map((it) => it ?? null).map(toNumber) };
    }
    return field.type === FieldType.number ? { ...field, values: field.values.map(toNumber) } : field;
  });
  return { ...frame, fields };
}

function toNumber(value: number | boolean | null): number | null {
  return value !== null && Number.isFinite(Number(value)) ? Number(value) : null;
}

function isSeries({ fields, length }: DataFrame): boolean {
  return length > 0 && [FieldType.time, FieldType.number].every((type) => fields.some((field) => field.type === type));
}
