import type { QueryEditorProps } from '@grafana/data';
import { Stack, Text, TextArea } from '@grafana/ui';
import React, { type ReactElement, useRef, useState } from 'react';
import { migrateVariableQuery } from '../../query/migration.ts';
import type { Settings } from '../../query/settings.ts';
import type { RootlineDataSource } from '../data-source.ts';
import type { RootlineQuery } from '../query.ts';

type Props = QueryEditorProps<RootlineDataSource, RootlineQuery, Settings>;

/** Grafana runs a variable's query on every change, so the text is handed over only on leaving or on Ctrl+Enter. */
export function VariableEditor({ query, onChange }: Props): ReactElement {
  const saved = migrateVariableQuery(query);
  const [sql, setSql] = useState(saved.sql);
  const typed = useRef(sql);
  const edit = (text: string): void => setSql((typed.current = text));
  const commit = (): void => onChange({ ...saved, refId: 'variable', sql: typed.current });
  return (
    <div onBlur={() => typed.current !== saved.sql && commit()}>
      <Stack direction="column">
        <TextArea value={sql} onChange={({ currentTarget }) => edit(currentTarget.value)} />
        <Text element="p" variant="bodySmall" color="secondary">
          The options are the distinct values of the first column. Try <code>show child nodes root.plant</code>,{' '}
          <code>show devices</code> or <code>select state from root.plant.$device</code>.
        </Text>
      </Stack>
    </div>
  );
}
