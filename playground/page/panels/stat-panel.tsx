import { getDisplayValueAlignmentFactors, getFieldDisplayValues, type PanelProps, VizOrientation } from '@grafana/data';
import {
  BigValueColorMode,
  BigValueGraphMode,
  BigValueJustifyMode,
  BigValueTextMode,
  type ReduceDataOptions,
  type VizTextDisplayOptions,
} from '@grafana/schema';
import { BigValue, useTheme2, VizRepeater } from '@grafana/ui';
import React, { type ReactElement } from 'react';
import { NoData } from './no-data.tsx';

interface Options {
  readonly reduceOptions?: ReduceDataOptions;
  readonly colorMode?: BigValueColorMode;
  readonly graphMode?: BigValueGraphMode;
  readonly textMode?: BigValueTextMode;
  readonly text?: VizTextDisplayOptions;
  readonly orientation?: VizOrientation;
}

export function StatPanel(props: PanelProps<Options>): ReactElement {
  const { data, options, fieldConfig, width, height, timeZone, replaceVariables, renderCounter } = props;
  const { colorMode = BigValueColorMode.Value, graphMode = BigValueGraphMode.Area, textMode } = options;
  const theme = useTheme2();
  if (!data.series.some(({ length }) => length > 0)) {
    return <NoData data={data} />;
  }
  const values = getFieldDisplayValues({
    ...{ data: data.series, fieldConfig, replaceVariables, theme, timeZone },
    reduceOptions: options.reduceOptions ?? { calcs: ['lastNotNull'] },
    sparkline: graphMode !== BigValueGraphMode.None,
  });
  return (
    <VizRepeater
      {...{ width, height, renderCounter }}
      source={data}
      autoGrid
      itemSpacing={3}
      orientation={options.orientation ?? VizOrientation.Auto}
      getValues={() => values}
      getAlignmentFactors={getDisplayValueAlignmentFactors}
      renderValue={({ value, width, height, count, alignmentFactors }) => (
        <BigValue
          {...{ width, height, count, alignmentFactors, colorMode, graphMode, theme }}
          justifyMode={BigValueJustifyMode.Auto}
          text={options.text}
          value={value.display}
          sparkline={value.sparkline}
          textMode={textMode ?? BigValueTextMode.Auto}
        />
      )}
    />
  );
}
