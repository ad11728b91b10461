import { css } from '@emotion/css';
import { dateTimeFormat, type GrafanaTheme2, type PanelData, rangeUtil } from '@grafana/data';
import { Badge, Stack, Text, useStyles2, useTheme2 } from '@grafana/ui';
import React, { type ReactElement, useCallback, useState } from 'react';
import type { Reducer, Trial, TrialInstance } from '../../worker/alert-trial.ts';
import type { EditorOptions } from '../../worker/editor-handlers.ts';
import type { RootlineDataSource } from '../data-source.ts';
import type { RootlineQuery } from '../query.ts';
import { shortNumber } from '../short-number.ts';
import { useAsync } from '../use-async.ts';
import { fillQuery } from '../variables/fill-query.ts';
import { bandStyle } from './band.ts';
import { Picker } from './picker.tsx';
import { TextField } from './text-field.tsx';

const REDUCERS: readonly Reducer[] = ['last', 'mean', 'max', 'min'];
const WINDOWS = ['1m', '5m', '10m', '30m', '1h', '6h', '1d', '7d'];
const USUAL_EVALUATIONS = 150;
const SHOWN_TIMES = 3;
const STATES = { Alerting: 'red', Normal: 'green', 'No data': 'blue' } as const;

type State = keyof typeof STATES;

interface Props {
  readonly datasource: RootlineDataSource;
  /** Memoised, since each new one is run. */
  readonly query: RootlineQuery;
  readonly statementOptions: Required<EditorOptions>;
  readonly data?: PanelData;
}

/** The instances that a rule on the query would have, and when each would have fired in the time range. */
export function AlertTrial({ datasource, query, statementOptions: { range }, data }: Props): ReactElement {
  const band = useStyles2(bandStyle);
  const table = useStyles2(tableStyle);
  const [reducer, setReducer] = useState<Reducer>('last');
  const [chosenWindow, setWindow] = useState<string>();
  const [side, setSide] = useState('above');
  const [typedThreshold, setThreshold] = useState('');
  const fitsRange = (text: string): boolean =>
    rangeUtil.intervalToMs(text) * USUAL_EVALUATIONS >= range.end - range.start;
  const window = chosenWindow ?? WINDOWS.slice(1).find(fitsRange) ?? '7d';
  const scopedVars = data?.request?.scopedVars;
  const ask = useCallback(
    (signal: AbortSignal) => {
      const request = {
        query: fillQuery(query, scopedVars ?? {}).query,
        range,
        reducer,
        windowMs: rangeUtil.intervalToMs(window),
      };
      return datasource.engine.call('tryAlert', request, { signal });
    },
    [datasource, query, scopedVars, range, reducer, window]
  );
  const { value: trial, failure } = useAsync(ask, 200);
  const suggested = suggestThreshold(trial, side);
  const threshold = typedThreshold.trim() === '' ? suggested : Number(typedThreshold);
  const stateOf = (value: number | null): State => {
    if (value === null) {
      return 'No data';
    }
    return (side === 'above' ? value > threshold : value < threshold) ? 'Alerting' : 'Normal';
  };

  return (
    <section aria-label="Alert trial" className={band}>
      <Stack direction="column">
        <Stack alignItems="center" wrap="wrap">
          <Text>Fire when the</Text>
          <Picker
            label="Reducer"
            value={reducer}
            choices={REDUCERS}
            onPick={(picked) => setReducer(picked as Reducer)}
          />
          <Text>value in</Text>
          <Picker label="Evaluation window" value={window} choices={WINDOWS} onPick={setWindow} />
          <Text>is</Text>
          <Picker label="Above or below" value={side} choices={['above', 'below']} onPick={setSide} />
          <TextField
            label="Threshold"
            value={typedThreshold}
            placeholder={String(suggested)}
            invalid={Number.isNaN(threshold)}
            onCommit={setThreshold}
          />
        </Stack>
        {trial && trial.instances.length > 0 && (
          <table className={table}>
            <thead>
              <tr>
                <th>Instance</th>
                <th>State at the end</th>
                <th>Value</th>
                <th>Over the time range</th>
                <th>Would have fired</th>
              </tr>
            </thead>
            <tbody>
              {trial.instances.map((instance) => (
                <InstanceRow key={JSON.stringify(instance.labels)} {...{ instance, stateOf }} times={trial.times} />
              ))}
            </tbody>
          </table>
        )}
        <Text variant="bodySmall" color={failure ? 'error' : 'secondary'}>
          {failure ?? (trial ? summaryOf(trial, window) : 'Evaluating…')}
        </Text>
      </Stack>
    </section>
  );
}

function InstanceRow({
  instance,
  times,
  stateOf,
}: {
  instance: TrialInstance;
  times: readonly number[];
  stateOf(value: number | null): State;
}): ReactElement {
  const { visualization } = useTheme2();
  const states = instance.values.map(stateOf);
  const firings = times.filter((_, i) => states[i] === 'Alerting' && states[i - 1] !== 'Alerting');
  const latest = instance.values.at(-1) ?? null;
  const shown = firings.slice(0, SHOWN_TIMES).map((time) => dateTimeFormat(time, { format: 'MMM D HH:mm' }));
  const more = firings.length > SHOWN_TIMES ? ` and ${firings.length - SHOWN_TIMES} more times` : '';
  return (
    <tr>
      <td>
        {Object.entries(instance.labels)
          .map((pair) => pair.join('='))
          .join(', ') || 'No labels'}
      </td>
      <td>
        <Badge text={stateOf(latest)} color={STATES[stateOf(latest)]} />
      </td>
      <td>{latest !== null && shortNumber(latest)}</td>
      <td>
        <svg
          width="100%"
          height={12}
          viewBox={`0 0 ${states.length} 1`}
          preserveAspectRatio="none"
          shapeRendering="crispEdges"
          aria-hidden
        >
          {states.map((state, i) => (
            <rect key={i} x={i} width={1} height={1} fill={visualization.getColorByName(STATES[state])} />
          ))}
        </svg>
      </td>
      <td>{shown.join(', ') + more || 'Never'}</td>
    </tr>
  );
}

/** A round number that about one value in twenty lies beyond. */
function suggestThreshold(trial: Trial | undefined, side: string): number {
  const values = (trial?.instances ?? [])
    .flatMap((instance) => instance.values)
    .filter(Number.isFinite)
    .map(Number)
    .sort((a, b) => a - b);
  const isFlag = values.every((value) => value === 0 || value === 1);
  return isFlag ? 0.5 : Number(values[Math.floor(values.length * (side === 'above' ? 0.95 : 0.05))].toPrecision(3));
}

function summaryOf({ times, instances, instanceCount }: Trial, window: string): string {
  if (instanceCount === 0) {
    return 'The query gives no data in the time range, so a rule would have no instances.';
  }
  const hidden =
    instanceCount > instances.length ? ` The first ${instances.length} of ${instanceCount} instances are shown.` : '';
  return `Evaluated as a rule, every ${window} since ${dateTimeFormat(times[0])}, with no pending period.${hidden}`;
}

function tableStyle({ colors, spacing, typography }: GrafanaTheme2): string {
  return css({
    width: '100%',
    fontSize: typography.bodySmall.fontSize,
    'th, td': { padding: spacing(0.5, 2, 0.5, 0), overflowWrap: 'anywhere' },
    th: { color: colors.text.secondary, fontWeight: typography.fontWeightMedium },
    'th:nth-child(4)': { width: '35%' },
    'tbody tr': { borderTop: `1px solid ${colors.border.weak}` },
  });
}
