import { Checkbox, Field, Input, SecretTextArea, Stack } from '@grafana/ui';
import React, { type ReactElement, useId } from 'react';
import { type ConnectionProps, type SecretName, withSecret, withSettings } from './connection.ts';
import { NO_MARGIN } from '../field-style.ts';

export function TlsFields(props: ConnectionProps): ReactElement {
  const { connection, onChange } = props;
  const { jsonData } = connection;
  const serverNameId = useId();
  const option = (name: 'tlsAuthWithCACert' | 'tlsAuth' | 'tlsSkipVerify', label: string): ReactElement => (
    <Checkbox
      label={label}
      value={jsonData[name] ?? false}
      onChange={({ currentTarget }) => onChange(withSettings(connection, { [name]: currentTarget.checked }))}
    />
  );
  return (
    <Stack direction="column" alignItems="flex-start" gap={2}>
      {option('tlsAuthWithCACert', 'Trust my own certificate authority')}
      {jsonData.tlsAuthWithCACert && <PemField {...props} name="tlsCACert" label="CA certificate" />}
      {option('tlsAuth', 'Present a client certificate')}
      {jsonData.tlsAuth && (
        <>
          <PemField {...props} name="tlsClientCert" label="Client certificate" />
          <PemField {...props} name="tlsClientKey" label="Client key" />
        </>
      )}
      {(jsonData.tlsAuth || jsonData.tlsAuthWithCACert) && (
        <Field
          className={NO_MARGIN}
          label="Server name"
          description="The name in the server's certificate, if it is not the URL's"
        >
          <Input
            id={serverNameId}
            width={40}
            value={jsonData.serverName ?? ''}
            onChange={({ currentTarget }) => onChange(withSettings(connection, { serverName: currentTarget.value }))}
          />
        </Field>
      )}
      {option('tlsSkipVerify', "Do not verify the server's certificate (unsafe)")}
    </Stack>
  );
}

interface PemFieldProps extends ConnectionProps {
  readonly name: SecretName;
  readonly label: string;
}

function PemField({ connection, onChange, name, label }: PemFieldProps): ReactElement {
  return (
    <Field className={NO_MARGIN} label={label}>
      <SecretTextArea
        id={useId()}
        cols={64}
        rows={4}
        placeholder="PEM text, from -----BEGIN"
        isConfigured={connection.secureJsonFields?.[name] ?? false}
        onChange={({ currentTarget }) => onChange(withSecret(connection, name, currentTarget.value))}
        onReset={() => onChange(withSecret(connection, name, ''))}
      />
    </Field>
  );
}
