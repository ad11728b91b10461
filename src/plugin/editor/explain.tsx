import { css, cx } from '@emotion/css';
import type { GrafanaTheme2, PanelData } from '@grafana/data';
import { Text, useStyles2 } from '@grafana/ui';
import React, { type ReactElement, useCallback } from 'react';
import { tokenize } from '../../language/tokenize.ts';
import type { RootlineDataSource } from '../data-source.ts';
import type { RootlineQuery } from '../query.ts';
import { bandStyle } from './band.ts';
import type { EditorOptions } from '../../worker/editor-handlers.ts';
import { useAsync } from '../use-async.ts';

interface Props {
  readonly datasource: RootlineDataSource;
  /** Memoised, since each new one is run. */
  readonly query: RootlineQuery;
  readonly statementOptions: Required<EditorOptions>;
  readonly data?: PanelData;
}

/** What the statement does, step by step, with the panel's range, variables and filters. */
export function Explain({ datasource, query, statementOptions, data }: Props): ReactElement {
  const band = useStyles2(bandStyle);
  const list = useStyles2(listStyle);
  const request = data?.request;
  const ask = useCallback(
    async (signal: AbortSignal): Promise<string[][]> => {
      const filled = datasource.applyTemplateVariables(query, request?.scopedVars ?? {}, request?.filters);
      const verb = tokenize(filled.sql)
        .find(({ kind }) => kind !== 'comment')
        ?.text.toUpperCase();
      if (filled.onServer || (verb !== 'SELECT' && verb !== 'EXPLAIN')) {
        throw new Error(
          filled.onServer ? 'The server runs this statement as typed.' : 'Write a SELECT to see its steps.'
        );
      }
      const sql = verb === 'SELECT' ? `EXPLAIN ${filled.sql}` : filled.sql;
      const { range, intervalMs, zone } = statementOptions;
      const asked = { query: { ...filled, sql }, from: range.start, to: range.end - 1, intervalMs, zone };
      const response = await datasource.engine.call('query', { ...asked, purpose: 'panel' }, { signal });
      if ('error' in response) {
        throw new Error('The steps appear here once the statement runs without an error.');
      }
      const [titles, details] = response.frames[0].fields.map(({ values }) => Array.from(values, String));
      return titles.map((title, i) => [title, details[i]]);
    },
    [datasource, query, statementOptions, request]
  );
  const { value: steps, failure } = useAsync(ask, 200);

  return (
    <section aria-label="Explanation" className={cx(band, steps && list)}>
      {steps?.map(([title, detail], i) => (
        <React.Fragment key={i}>
          <Text variant="bodySmall" color="secondary">
            {i + 1}
          </Text>
          <Text variant="bodySmall" weight="medium">
            {title}
          </Text>
          <Text variant="bodySmall">{detail}</Text>
        </React.Fragment>
      )) ?? (
        <Text variant="bodySmall" color="secondary">
          {failure ?? 'Running the statement…'}
        </Text>
      )}
    </section>
  );
}

function listStyle({ spacing }: GrafanaTheme2): string {
  return css({
    display: 'grid',
    gridTemplateColumns: 'auto auto 1fr',
    gap: spacing(0.5, 1.5),
    overflowWrap: 'anywhere',
    '& > :not(:nth-child(3n))': { whiteSpace: 'nowrap' },
  });
}
