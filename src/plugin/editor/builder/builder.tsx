import { Alert, Button, Stack, Text } from '@grafana/ui';
import React, { type ReactElement, useCallback, useMemo, useState } from 'react';
import { seriesChoices } from '../../../assist/builder/choices.ts';
import type { BuilderQuery } from '../../../assist/builder/model.ts';
import { readQuery } from '../../../assist/builder/read.ts';
import { writeQuery } from '../../../assist/builder/write.ts';
import type { Diagnostic } from '../../../assist/diagnostics.ts';
import { applyFix } from '../../../diagnostics/fixes.ts';
import type { Outcome } from '../outcome.ts';
import type { RootlineDataSource } from '../../data-source.ts';
import type { EditorOptions } from '../../../worker/editor-handlers.ts';
import { Highlighted } from '../highlighting.tsx';
import { Problems } from '../problems.tsx';
import { useAsync } from '../../use-async.ts';
import { useDiagnostics } from '../use-diagnostics.ts';
import { useMetadata } from '../use-metadata.ts';
import { ColumnsPart } from './columns-part.tsx';
import { Conditions } from './conditions.tsx';
import { DevicesPart } from './devices-part.tsx';
import { GroupsPart } from './groups-part.tsx';
import { OrderPart } from './order-part.tsx';
import { Part, type PartProps } from './rows.tsx';

interface Props {
  readonly datasource: RootlineDataSource;
  readonly statementOptions: EditorOptions;
  readonly outcome: Outcome;
  readonly sql: string;
  readonly onChange: (sql: string) => void;
  readonly onLeave: () => void;
}

/** The form as the user left it, with rows that the statement cannot hold yet. It lasts while the statement is `sql`. */
interface Draft {
  readonly sql: string;
  readonly query: BuilderQuery;
  readonly problem?: string;
}

/** Shows the statement as a form. The text changes only when a field does. */
export function Builder({ sql, onChange, onLeave, ...rest }: Props): ReactElement {
  const [draft, setDraft] = useState<Draft>();
  const reading = useMemo(() => readQuery(sql), [sql]);
  const shown = draft?.sql === sql ? draft : reading;
  if ('reason' in shown) {
    return (
      <Alert severity="info" title="The builder cannot show this statement" bottomSpacing={0}>
        <Stack direction="column">
          <span>It stays as it is, because {shown.reason}</span>
          <Highlighted sql={sql} />
          <Stack wrap="wrap">
            <Button size="sm" onClick={onLeave}>
              Back to the code
            </Button>
            <Button size="sm" variant="secondary" onClick={() => onChange('')}>
              Discard it and start anew
            </Button>
          </Stack>
        </Stack>
      </Alert>
    );
  }
  const edit = (query: BuilderQuery): void => {
    const written = writeQuery(query);
    setDraft({ sql, query, ...written });
    if ('sql' in written && written.sql !== sql) {
      onChange(written.sql);
    }
  };
  return <Form {...rest} {...shown} sql={sql} onEdit={edit} onRewrite={onChange} />;
}

interface FormProps extends Draft, Pick<Props, 'datasource' | 'statementOptions' | 'outcome'> {
  readonly onEdit: (query: BuilderQuery) => void;
  readonly onRewrite: (sql: string) => void;
}

function Form({
  datasource,
  statementOptions,
  outcome,
  sql,
  query,
  problem,
  onEdit,
  onRewrite,
}: FormProps): ReactElement {
  const metadata = useMetadata(datasource, statementOptions);
  const checked = useDiagnostics(datasource, sql, statementOptions, outcome.lastRun);
  const { value: series } = useAsync(
    useCallback(() => seriesChoices(query.from, '', metadata), [query.from, metadata])
  );
  const part: PartProps = {
    query,
    metadata,
    typeOf: (name) => series?.find(({ text }) => text === name)?.type,
    onChange: onEdit,
  };
  const unwritten: Diagnostic[] = problem
    ? [
        {
          severity: 'error',
          message: `The last change is not in the statement yet. ${problem}`,
          range: { start: 0, end: 0 },
        },
      ]
    : [];
  const fix = (diagnostic: Diagnostic): void => onRewrite(diagnostic.fix ? applyFix(sql, diagnostic.fix) : sql);
  return (
    <Stack direction="column" gap={0.5}>
      <DevicesPart {...part} />
      <ColumnsPart {...part} />
      <Part title="Filter">
        <Conditions {...part} clause="where" />
      </Part>
      <GroupsPart {...part} />
      <OrderPart {...part} />
      <Part title="Statement">
        {sql === '' ? (
          <Text variant="bodySmall" color="secondary">
            Choose a device and a series to begin.
          </Text>
        ) : (
          <Highlighted sql={sql} />
        )}
        <Problems
          problems={[...unwritten, ...(checked.sql === sql ? checked.diagnostics : [])]}
          shownError={outcome.error}
          onFix={fix}
        />
      </Part>
    </Stack>
  );
}
