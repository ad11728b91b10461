import type { DataSourcePluginOptionsEditorProps } from '@grafana/data';
import { Box, Stack, Text } from '@grafana/ui';
import React, { type ReactElement, type ReactNode, useId } from 'react';
import type { Settings } from '../../query/settings.ts';
import type { RootlineSettings } from '../query.ts';
import type { EngineClient } from '../engine/engine-client.ts';

export interface SectionProps extends DataSourcePluginOptionsEditorProps<RootlineSettings> {
  /** As now edited, and perhaps not saved. */
  readonly settings: Settings;
  readonly onSettingsChange: (patch: Partial<Settings>) => void;
  /** Runs on `settings`, and is replaced when they change. */
  readonly engine: EngineClient;
  readonly hasBackend: boolean;
}

interface Props {
  readonly title: string;
  readonly description: NonNullable<ReactNode>;
  readonly children: ReactNode;
}

export function Section({ title, description, children }: Props): ReactElement {
  const id = useId();
  return (
    <section aria-labelledby={id}>
      <Stack direction="column" gap={0.5}>
        <Text element="h2" variant="h4" id={id}>
          {title}
        </Text>
        <Text element="p" color="secondary">
          {description}
        </Text>
      </Stack>
      <Box marginTop={2}>{children}</Box>
    </section>
  );
}
