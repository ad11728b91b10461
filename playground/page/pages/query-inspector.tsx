import { type DataFrame, formattedValueToString, getValueFormat } from '@grafana/data';
import { Box, Stack, Text } from '@grafana/ui';
import React, { type ReactElement } from 'react';

/** What Grafana's inspector shows of each query: the statement as it ran, and its statistics. */
export function QueryInspector({ frames }: { frames: DataFrame[] }): ReactElement {
  const queries = new Map(frames.map(({ refId }) => [refId, frames.filter((frame) => frame.refId === refId)]));
  return (
    <Box element="section" aria-label="Query inspector" backgroundColor="primary" padding={2}>
      <Stack direction="column" gap={2}>
        {queries.size === 0 && <Text color="secondary">No query has an answer.</Text>}
        {[...queries].map(([refId, frames]) => (
          <div key={refId}>
            <Text element="h2" variant="h6">
              {refId}: {frames.length} frames, {frames.reduce((rows, { length }) => rows + length, 0)} rows
            </Text>
            <pre>{frames[0].meta?.executedQueryString}</pre>
            {frames[0].meta?.stats?.map(({ displayName, value, unit }) => (
              <div key={displayName}>
                {displayName}: {formattedValueToString(getValueFormat(unit ?? 'locale')(value))}
              </div>
            ))}
          </div>
        ))}
      </Stack>
    </Box>
  );
}
