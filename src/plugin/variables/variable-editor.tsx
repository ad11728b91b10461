import type { QueryEditorProps } from '@grafana/data';
import { Stack, Text } from '@grafana/ui';
import React, { type ReactElement } from 'react';
import { migrateVariableQuery } from '../../query/migration.ts';
import type { RootlineDataSource } from '../data-source.ts';
import { SqlEditor } from '../editor/sql-editor.tsx';
import type { RootlineQuery, RootlineSettings } from '../query.ts';

type Props = QueryEditorProps<RootlineDataSource, RootlineQuery, RootlineSettings>;

export function VariableEditor({ datasource, query, onChange, onRunQuery }: Props): ReactElement {
  const saved = migrateVariableQuery(query);
  return (
    <Stack direction="column">
      <SqlEditor
        datasource={datasource}
        sql={saved.sql}
        onChange={(sql) => onChange({ ...saved, refId: 'variable', sql })}
        onRun={onRunQuery}
      />
      <Text element="p" variant="bodySmall" color="secondary">
        The options are the distinct values of the first column. Try <code>show child nodes root.plant</code>,{' '}
        <code>show devices</code> or <code>select state from root.plant.$device</code>.
      </Text>
    </Stack>
  );
}
