import { css } from '@emotion/css';
import { dateTime, dateTimeFormat, formattedValueToString, getValueFormat, type GrafanaTheme2 } from '@grafana/data';
import { getBackendSrv, locationService } from '@grafana/runtime';
import { EmbeddedScene, SceneQueryRunner, SceneTimeRange, VizPanel } from '@grafana/scenes';
import {
  Alert,
  Badge,
  type BadgeColor,
  Box,
  Button,
  DateTimePicker,
  LoadingPlaceholder,
  Stack,
  Text,
  useStyles2,
} from '@grafana/ui';
import React, { type ReactElement, useEffect, useState } from 'react';
import type { AlertInstance, EvaluatedRule } from '../../contract.ts';
import { linesOf } from '../panels/time-series-panel.tsx';
import { explorePath, sceneRange } from './explore-address.ts';

const GRAPH_MS = 24 * 3_600_000;

type Outcome = { readonly at: number } & ({ readonly rules: readonly EvaluatedRule[] } | { readonly error: string });

const STATE_COLORS: Record<AlertInstance['state'], BadgeColor> = {
  Normal: 'green',
  Alerting: 'red',
  NoData: 'blue',
  Error: 'orange',
};

export function AlertsPage(): ReactElement {
  const [at, setAt] = useState(() => Number(locationService.getSearch().get('at')) || Date.now());
  const [outcome, setOutcome] = useState<Outcome>();

  useEffect(() => {
    let current = true;
    void evaluate(at).then((result) => current && setOutcome(result));
    return () => {
      current = false;
    };
  }, [at]);

  return (
    <Stack direction="column" gap={2}>
      <Stack justifyContent="space-between" alignItems="center" wrap="wrap">
        <Text color="secondary">
          The provisioned rules, evaluated once by the plugin&apos;s backend, as of {dateTimeFormat(at)}.
        </Text>
        <Stack alignItems="center">
          <DateTimePicker date={dateTime(at)} onChange={(date) => date && setAt(date.valueOf())} />
          <Button variant="secondary" icon="sync" onClick={() => setAt(Date.now())}>
            Evaluate now
          </Button>
        </Stack>
      </Stack>
      {outcome?.at !== at && (
        <LoadingPlaceholder text="Evaluating. After a fresh install, this waits a few minutes for the backend to be built." />
      )}
      {outcome?.at === at &&
        ('error' in outcome ? (
          <Alert title="The rules cannot be evaluated">{outcome.error}</Alert>
        ) : (
          outcome.rules.map((rule) => <RuleCard key={rule.uid} rule={rule} at={at} />)
        ))}
    </Stack>
  );
}

async function evaluate(at: number): Promise<Outcome> {
  try {
    return { at, rules: await getBackendSrv().get<EvaluatedRule[]>('/api/playground/alerts', { at }) };
  } catch (error) {
    return { at, error: (error as { data?: { message?: string } }).data?.message ?? 'The playground did not answer.' };
  }
}

function RuleCard({ rule, at }: { rule: EvaluatedRule; at: number }): ReactElement {
  const styles = useStyles2(getStyles);
  const range = { from: String(at - GRAPH_MS), to: String(at) };
  const [runner] = useState(() => new SceneQueryRunner({ queries: [...rule.queries], maxDataPoints: 600 }));
  const [scene] = useState(
    () =>
      new EmbeddedScene({
        $timeRange: new SceneTimeRange(sceneRange(range)),
        body: new VizPanel({ title: 'The last 24 hours', pluginId: 'timeseries', $data: runner }),
      })
  );
  const frames = runner.useState().data?.series ?? [];
  const format = getValueFormat(frames[0]?.fields.at(-1)?.config.unit);
  return (
    <Box backgroundColor="primary" borderColor="weak" borderStyle="solid" borderRadius="default" padding={2}>
      <Stack direction="column">
        <Text element="h2" variant="h4">
          {rule.title}
        </Text>
        <Text color="secondary">{rule.description ?? ''}</Text>
        <Stack alignItems="center" wrap="wrap">
          <Text variant="code">{rule.queries.map(({ sql }) => sql).join('; ')}</Text>
          <Button
            size="sm"
            variant="secondary"
            icon="compass"
            onClick={() => locationService.push(explorePath({ queries: [...rule.queries], range }))}
          >
            Explore
          </Button>
        </Stack>
        <table className={styles.table} aria-label={rule.title}>
          <thead>
            <tr>
              <th>State</th>
              <th>Value</th>
              <th>Labels</th>
            </tr>
          </thead>
          <tbody>
            {rule.instances.map(({ state, value, labels, error }) => (
              <tr key={JSON.stringify(labels)}>
                <td>
                  <Badge color={STATE_COLORS[state]} text={state} />
                </td>
                <td>{typeof value === 'number' && formattedValueToString(format(value))}</td>
                <td>{error ?? printLabels(labels)}</td>
              </tr>
            ))}
          </tbody>
        </table>
        <div style={{ display: 'flex', height: linesOf(frames).length > 0 ? 220 : 0, overflow: 'hidden' }}>
          <scene.Component model={scene} />
        </div>
      </Stack>
    </Box>
  );
}

function printLabels(labels: AlertInstance['labels']): string {
  return Object.entries(labels)
    .map(([name, value]) => `${name}=${value}`)
    .join(', ');
}

const getStyles = ({ colors, spacing }: GrafanaTheme2): Record<'table', string> => ({
  table: css({
    'th, td': { padding: spacing(0.75, 2, 0.75, 0), borderTop: `1px solid ${colors.border.weak}` },
    'th:not(:last-child)': { width: spacing(15) },
    th: { color: colors.text.secondary },
  }),
});
