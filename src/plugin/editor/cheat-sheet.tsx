import type { QueryEditorHelpProps } from '@grafana/data';
import { Stack, Text } from '@grafana/ui';
import React, { type ReactElement } from 'react';
import { migrateQuery } from '../../query/migration.ts';
import type { RootlineDataSource } from '../data-source.ts';
import type { RootlineQuery } from '../query.ts';
import { editedQuery } from './edited-query.ts';
import { Starters } from './starters.tsx';

export function CheatSheet({ datasource, query, onClickExample }: QueryEditorHelpProps<RootlineQuery>): ReactElement {
  return (
    <Stack direction="column" gap={2}>
      <Text element="h2" variant="h4">
        Rootline cheat sheet
      </Text>
      <Text element="p" color="secondary">
        FROM names devices and SELECT their series. In a path, * is any one level and ** any number of them. The time
        range applies by itself. These statements use your own series: pick one to put it in the editor.
      </Text>
      <Starters
        datasource={datasource as RootlineDataSource}
        sql={migrateQuery(query).sql}
        onPick={({ sql, format }) => onClickExample(editedQuery(query, { sql, format }))}
      />
    </Stack>
  );
}
