import { css, cx } from '@emotion/css';
import { Checkbox, Field, Input, RadioButtonGroup, SecretInput, Stack, Text } from '@grafana/ui';
import React, { type ReactElement, useEffect, useId } from 'react';
import { TIME_PRECISIONS } from '../../../sources/iotdb/precision.ts';
import { Section, type SectionProps } from '../section.tsx';
import { type ConnectionProps, urlProblem, withSecret, withSettings, withUrl } from './connection.ts';
import { TlsFields } from './tls-fields.tsx';
import { NO_MARGIN } from '../field-style.ts';

const PRECISIONS = [
  { label: 'Ask the server', value: 'ask' },
  ...TIME_PRECISIONS.map((value) => ({ label: value, value })),
] as const;
const URL_FIELD = css({ width: '100%', maxWidth: 480 });

export function IotdbSection({ options, onOptionsChange, hasBackend }: SectionProps): ReactElement {
  return (
    <Section
      title="IoTDB server"
      description="Optional. The series of a server or cluster join the same tree. Rootline only reads from it."
    >
      {hasBackend ? (
        <ServerFields connection={options} onChange={onOptionsChange} />
      ) : (
        <Text element="p">A server is reached through the backend, which this build of the plugin does not have.</Text>
      )}
    </Section>
  );
}

function ServerFields(props: ConnectionProps): ReactElement {
  const { connection, onChange } = props;
  const url = connection.url ?? '';
  const problem = urlProblem(url);

  // A data source that was made through Grafana's API may have the URL without the setting that tells panels of it.
  useEffect(() => {
    if (url !== '' && !connection.jsonData.iotdb) {
      onChange(withUrl(connection, url));
    }
  }, [url, connection, onChange]);

  return (
    <Stack direction="column" alignItems="flex-start" gap={2}>
      <Field
        className={cx(NO_MARGIN, URL_FIELD)}
        label="URL"
        description="Of the REST service, as the Grafana server reaches it. IoTDB needs enable_rest_service=true."
        invalid={problem !== undefined}
        error={problem}
      >
        <Input
          id={useId()}
          placeholder="http://localhost:18080"
          value={url}
          onChange={({ currentTarget }) => onChange(withUrl(connection, currentTarget.value.trim()))}
        />
      </Field>
      {url !== '' && (
        <>
          <Credentials {...props} />
          {/^https:/i.test(url) && <TlsFields {...props} />}
          <DataModelFields {...props} />
          <Checkbox
            label="Push work down to the server"
            description="Filters, aggregates and the reduction for a panel run where the data is. The answers stay the same."
            value={connection.jsonData.pushdown ?? true}
            onChange={({ currentTarget }) => onChange(withSettings(connection, { pushdown: currentTarget.checked }))}
          />
        </>
      )}
    </Stack>
  );
}

function Credentials({ connection, onChange }: ConnectionProps): ReactElement {
  return (
    <Stack gap={2} wrap="wrap">
      <Field className={NO_MARGIN} label="User" description="Best an account with only READ">
        <Input
          id={useId()}
          width={29}
          autoComplete="off"
          value={connection.basicAuthUser ?? ''}
          onChange={({ currentTarget }) =>
            onChange({ ...connection, basicAuth: true, basicAuthUser: currentTarget.value })
          }
        />
      </Field>
      <Field className={NO_MARGIN} label="Password" description="Stored encrypted, on the server">
        <SecretInput
          id={useId()}
          width={29}
          autoComplete="new-password"
          isConfigured={connection.secureJsonFields?.basicAuthPassword ?? false}
          value={connection.secureJsonData?.basicAuthPassword ?? ''}
          onChange={({ currentTarget }) => onChange(withSecret(connection, 'basicAuthPassword', currentTarget.value))}
          onReset={() => onChange(withSecret(connection, 'basicAuthPassword', ''))}
        />
      </Field>
    </Stack>
  );
}

function DataModelFields({ connection, onChange }: ConnectionProps): ReactElement {
  const { timePrecision, tableLevel } = connection.jsonData;
  return (
    <Stack gap={2} wrap="wrap">
      <Field className={NO_MARGIN} label="Time precision" description="For an account that may not ask">
        <RadioButtonGroup
          options={[...PRECISIONS]}
          value={timePrecision ?? 'ask'}
          onChange={(value) =>
            onChange(withSettings(connection, { timePrecision: TIME_PRECISIONS.find((unit) => unit === value) }))
          }
        />
      </Field>
      <Field className={NO_MARGIN} label="Level for tables" description="Puts the table model under root.<level>">
        <Input
          id={useId()}
          width={29}
          placeholder="None"
          value={tableLevel ?? ''}
          onChange={({ currentTarget }) =>
            onChange(withSettings(connection, { tableLevel: currentTarget.value.trim() || undefined }))
          }
        />
      </Field>
    </Stack>
  );
}
