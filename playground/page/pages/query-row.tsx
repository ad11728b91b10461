import { CoreApp, type DataSourceApi, type PanelData, type TimeRange } from '@grafana/data';
import type { DataQuery } from '@grafana/schema';
import { Box, IconButton, Stack, Text } from '@grafana/ui';
import React, { type ReactElement, useState } from 'react';

interface Props {
  readonly dataSource: DataSourceApi;
  readonly query: DataQuery;
  readonly queries: DataQuery[];
  readonly data: PanelData | undefined;
  readonly range: TimeRange;
  readonly onChange: (query: DataQuery) => void;
  readonly onRunQuery: () => void;
  readonly onRemove: () => void;
}

/** The plugin's query editor and its cheat sheet, under a header like Grafana's. */
export function QueryRow({ dataSource, onRemove, ...editor }: Props): ReactElement {
  const { QueryEditor, QueryEditorHelp } = dataSource.components ?? {};
  const { query, onChange, onRunQuery } = editor;
  const [helping, setHelping] = useState(false);
  const takeExample = (example: DataQuery): void => {
    onChange({ ...example, refId: query.refId });
    onRunQuery();
    setHelping(false);
  };
  return (
    <Box
      element="section"
      aria-label={`Query ${query.refId}`}
      backgroundColor="primary"
      borderColor="weak"
      borderStyle="solid"
      borderRadius="default"
      padding={1}
    >
      <Stack direction="column">
        <Stack justifyContent="space-between">
          <Text color="link" weight="medium">
            {query.refId}
          </Text>
          <Stack>
            {QueryEditorHelp && (
              <IconButton name="question-circle" tooltip="Show data source help" onClick={() => setHelping(!helping)} />
            )}
            <IconButton name="trash-alt" tooltip="Remove query" onClick={onRemove} />
          </Stack>
        </Stack>
        {helping && QueryEditorHelp && (
          <QueryEditorHelp datasource={dataSource} query={query} onClickExample={takeExample} />
        )}
        <div>{QueryEditor && <QueryEditor {...editor} datasource={dataSource} app={CoreApp.Explore} />}</div>
      </Stack>
    </Box>
  );
}
