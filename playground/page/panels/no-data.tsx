import { type PanelData, LoadingState } from '@grafana/data';
import { Stack, Text } from '@grafana/ui';
import React, { type ReactElement } from 'react';

export function NoData({ data, text = 'No data' }: { data: PanelData; text?: string }): ReactElement {
  return (
    <Stack height="100%" alignItems="center" justifyContent="center">
      <Text color="secondary">{data.state === LoadingState.Loading ? 'Loading…' : text}</Text>
    </Stack>
  );
}
