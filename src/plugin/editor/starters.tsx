import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { Alert, LoadingPlaceholder, Stack, Text, useStyles2 } from '@grafana/ui';
import React, { type ReactElement, useCallback, useState } from 'react';
import type { Starter } from '../../assist/starters.ts';
import type { RootlineDataSource } from '../data-source.ts';
import { fillQuery } from '../variables/fill-query.ts';
import { Highlighted } from './highlighting.tsx';
import { useAsync } from '../use-async.ts';

interface Props {
  readonly datasource: RootlineDataSource;
  /** The statement so far, whose series the starters use. */
  readonly sql: string;
  readonly onPick: (starter: Starter) => void;
}

export function Starters({ datasource, sql, onPick }: Props): ReactElement {
  const styles = useStyles2(getStyles);
  // The cards must not change under the pointer when one of them is picked.
  const [filled] = useState(() => fillQuery({ sql }, {}).query.sql);
  const ask = useCallback(() => datasource.engine.call('starters', { sql: filled }), [datasource, filled]);
  const { value: starters, failure } = useAsync(ask);
  if (!starters) {
    return failure ? <Alert title={failure} /> : <LoadingPlaceholder text="Looking at your series…" />;
  }
  return (
    <Stack direction="column" gap={2}>
      {[...new Set(starters.map(({ group }) => group))].map((group) => (
        <Stack key={group} direction="column">
          <Text element="h3" variant="h6">
            {group}
          </Text>
          <div className={styles.grid}>
            {starters
              .filter((starter) => starter.group === group)
              .map((starter) => (
                <button key={starter.title} type="button" className={styles.card} onClick={() => onPick(starter)}>
                  <Text weight="medium">{starter.title}</Text>
                  <Highlighted sql={starter.sql} />
                </button>
              ))}
          </div>
        </Stack>
      ))}
    </Stack>
  );
}

function getStyles({ colors, shape, spacing }: GrafanaTheme2): Record<'grid' | 'card', string> {
  return {
    grid: css({
      display: 'grid',
      gridTemplateColumns: 'repeat(auto-fill, minmax(min(300px, 100%), 1fr))',
      gap: spacing(1),
    }),
    card: css({
      display: 'flex',
      flexDirection: 'column',
      gap: spacing(0.5),
      padding: spacing(1, 1.5),
      textAlign: 'left',
      background: colors.background.secondary,
      border: `1px solid ${colors.border.weak}`,
      borderRadius: shape.radius.default,
      '&:hover': { background: colors.emphasize(colors.background.secondary, 0.05) },
    }),
  };
}
