import { DataSourcePluginContextProvider, type DataSourceSettings } from '@grafana/data';
import { Alert, Box, Button, Stack, Text } from '@grafana/ui';
import React, { type ReactElement, type SyntheticEvent, useState } from 'react';
import type { DataSourceRecord } from '../../contract.ts';
import { messageOf } from '../host/backend-service.ts';
import { deepProxy } from '../host/deep-proxy.ts';
import type { Host } from '../host/host.ts';

type Outcome = { readonly severity: 'success' | 'error'; readonly message: string } | 'testing';

export function SettingsPage({ host: { plugin, dataSources } }: { host: Host }): ReactElement {
  const [options, setOptions] = useState(() => editable(dataSources.record()));
  const [outcome, setOutcome] = useState<Outcome>();
  const { ConfigEditor } = plugin.components;

  async function saveAndTest(event: SyntheticEvent): Promise<void> {
    event.preventDefault();
    setOutcome('testing');
    try {
      setOptions(editable(await dataSources.save(options)));
      const { status, message } = await dataSources.instance(options.uid).testDatasource();
      setOutcome({ severity: status === 'success' ? 'success' : 'error', message });
    } catch (error) {
      setOutcome({ severity: 'error', message: messageOf(error) });
    }
  }

  return (
    <Box element="form" onSubmit={saveAndTest} backgroundColor="primary" borderRadius="default" padding={3}>
      <Box marginBottom={3}>
        <Text element="p" variant="h2">
          Data source: {options.name}
        </Text>
      </Box>
      <DataSourcePluginContextProvider instanceSettings={dataSources.getInstanceSettings(options.uid)}>
        {ConfigEditor && <ConfigEditor options={deepProxy(options)} onOptionsChange={setOptions} />}
      </DataSourcePluginContextProvider>
      <Stack direction="column" alignItems="flex-start">
        {typeof outcome === 'object' && (
          <Alert severity={outcome.severity} title={outcome.message} data-testid="test-outcome" />
        )}
        <Button type="submit" disabled={outcome === 'testing'}>
          Save &amp; test
        </Button>
      </Stack>
    </Box>
  );
}

function editable(record: DataSourceRecord): DataSourceSettings {
  const unused = { typeName: '', typeLogoUrl: '', user: '', database: '', withCredentials: false };
  return { ...unused, orgId: 1, access: 'proxy', readOnly: false, ...record };
}
