import { CoreApp, type QueryEditorProps } from '@grafana/data';
import { Button, InlineSwitch, Modal, RadioButtonGroup, Stack, Text } from '@grafana/ui';
import React, { type ReactElement, useId, useMemo, useState } from 'react';
import { readQuery } from '../../assist/builder/read.ts';
import { tidied } from '../../assist/tidy.ts';
import type { SavedQuery } from '../../query/saved-query.ts';
import type { RootlineDataSource } from '../data-source.ts';
import type { RootlineQuery, RootlineSettings } from '../query.ts';
import { moveTimeRange } from '../grafana-routes.ts';
import { AlertTrial } from './alert-trial.tsx';
import { outcomeOf } from './outcome.ts';
import { Builder } from './builder/builder.tsx';
import { CarriedFilters } from './carried-filters.tsx';
import { editedQuery } from './edited-query.ts';
import { Explain } from './explain.tsx';
import { type Purpose, QueryOptions } from './query-options.tsx';
import { SqlEditor } from './sql-editor.tsx';
import { Starters } from './starters.tsx';
import { useStatementOptions } from './use-statement-options.ts';

type Props = QueryEditorProps<RootlineDataSource, RootlineQuery, RootlineSettings>;
type Mode = 'builder' | 'code';

const MODES = [
  { label: 'Builder', value: 'builder' as const },
  { label: 'Code', value: 'code' as const },
];

/** The mode is a person's habit and no part of the query, so it stays in the browser. */
const MODE_KEY = 'rootline.editorMode';

function openingMode(sql: string): Mode {
  return localStorage.getItem(MODE_KEY) === 'builder' && 'query' in readQuery(sql) ? 'builder' : 'code';
}

/** Grafana's annotation editor names no app, but passes its annotation. */
function purposeOf(props: Props): Purpose {
  if (props.app === CoreApp.UnifiedAlerting) {
    return 'alert';
  }
  return 'annotation' in props ? 'annotation' : 'panel';
}

export function QueryEditor(props: Props): ReactElement {
  const { datasource, app, data, onRunQuery } = props;
  const query = useMemo(() => editedQuery(props.query), [props.query]);
  const statementOptions = useStatementOptions(query, props);
  const id = useId();
  const [mode, setMode] = useState(() => openingMode(query.sql));
  const [isExplaining, setExplaining] = useState(false);
  const [isBrowsing, setBrowsing] = useState(false);
  const [isTrying, setTrying] = useState(false);
  const outcome = outcomeOf(props.query.refId, data);
  const dataRange = outcome.lastRun?.notices.find((notice) => notice.dataRange)?.dataRange;
  const [isStarting, setStarting] = useState(false);

  const change = (fields: Partial<SavedQuery>): void => props.onChange(editedQuery(query, fields));
  const changeAndRun = (fields: Partial<SavedQuery>): void => {
    change(fields);
    onRunQuery();
  };
  const switchTo = (next: Mode): void => {
    localStorage.setItem(MODE_KEY, next);
    setMode(next);
  };

  return (
    <Stack direction="column" gap={0.5} minWidth={0}>
      <Stack justifyContent="space-between" alignItems="center" wrap="wrap">
        <Stack alignItems="center" wrap="wrap">
          <Button variant="secondary" size="sm" icon="rocket" onClick={() => setStarting(true)}>
            Kick start your query
          </Button>
          {mode === 'code' && (
            <Button
              variant="secondary"
              size="sm"
              icon="sitemap"
              aria-expanded={isBrowsing}
              onClick={() => setBrowsing(!isBrowsing)}
            >
              Browse series
            </Button>
          )}
          {mode === 'code' && (
            <Button
              variant="secondary"
              size="sm"
              icon="brackets-curly"
              onClick={() => change({ sql: tidied(query.sql) })}
            >
              Format
            </Button>
          )}
          {purposeOf(props) !== 'annotation' && (
            <Button
              variant="secondary"
              size="sm"
              icon="bell"
              aria-expanded={isTrying}
              onClick={() => setTrying(!isTrying)}
            >
              Try as an alert
            </Button>
          )}
          <InlineSwitch
            id={id}
            label="Explain"
            showLabel
            transparent
            value={isExplaining}
            onChange={() => setExplaining(!isExplaining)}
          />
        </Stack>
        <Stack alignItems="center">
          {app !== CoreApp.Explore && (
            <Button variant="secondary" size="sm" icon="play" onClick={onRunQuery}>
              Run query
            </Button>
          )}
          <RadioButtonGroup aria-label="Editor mode" size="sm" options={MODES} value={mode} onChange={switchTo} />
        </Stack>
      </Stack>
      {mode === 'code' ? (
        <SqlEditor
          {...{ datasource, statementOptions, outcome, isBrowsing }}
          sql={query.sql}
          unchecked={query.onServer}
          onChange={(sql) => change({ sql })}
          onRun={onRunQuery}
        />
      ) : (
        <Builder
          {...{ datasource, statementOptions, outcome }}
          sql={query.sql}
          onChange={(sql) => changeAndRun({ sql })}
          onLeave={() => setMode('code')}
        />
      )}
      {dataRange && purposeOf(props) === 'panel' && (
        <Stack alignItems="center" wrap="wrap">
          <Text variant="bodySmall">The time range misses the data.</Text>
          <Button size="sm" icon="clock-nine" onClick={() => moveTimeRange(dataRange, datasource.uid)}>
            Move the time range to the data
          </Button>
        </Stack>
      )}
      {query.filters?.length ? (
        <CarriedFilters filters={query.filters} onChange={(filters) => changeAndRun({ filters })} />
      ) : null}
      {isTrying && <AlertTrial {...{ datasource, query, statementOptions, data }} />}
      {isExplaining && <Explain {...{ datasource, query, statementOptions, data }} />}
      <QueryOptions
        query={query}
        purpose={purposeOf(props)}
        hasServer={datasource.settings.iotdb === true}
        onChange={changeAndRun}
      />
      <Modal title="Kick start your query" isOpen={isStarting} onDismiss={() => setStarting(false)}>
        <Starters
          datasource={datasource}
          sql={query.sql}
          onPick={({ sql, format }) => {
            setStarting(false);
            changeAndRun({ sql, format });
          }}
        />
      </Modal>
    </Stack>
  );
}
