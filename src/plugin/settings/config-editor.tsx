import { css } from '@emotion/css';
import { type DataSourcePluginOptionsEditorProps, usePluginContext } from '@grafana/data';
import { Stack } from '@grafana/ui';
import React, { type ReactElement, useEffect, useMemo } from 'react';
import { SETTINGS_VERSION } from '../../query/settings.ts';
import { pageMethods } from '../engine/page-methods.ts';
import type { RootlineSettings } from '../query.ts';
import { EngineClient } from '../engine/engine-client.ts';
import { DemoSection } from './demo-section.tsx';
import { FilesSection } from './files/files-section.tsx';
import { FormulasSection } from './formulas/formulas-section.tsx';
import { IotdbSection } from './iotdb/iotdb-section.tsx';
import { LimitsSection } from './limits-section.tsx';
import type { SectionProps } from './section.tsx';
import { SizeWarning } from './size-warning.tsx';
import { LeaveGuard, SaveBar } from './unsaved-work.tsx';
import { usePlainCopy } from './use-plain-copy.ts';

const PAGE = css({ maxWidth: 960, marginBottom: 32 });

export function ConfigEditor({
  options: proxiedOptions,
  onOptionsChange,
}: DataSourcePluginOptionsEditorProps<RootlineSettings>): ReactElement {
  const options = usePlainCopy(proxiedOptions);
  const settings = options.jsonData;
  const hasBackend = useHasBackend();
  const engine = useMemo(
    () => new EngineClient({ settings, hasBackend }, pageMethods(options.uid)),
    [settings, hasBackend, options.uid]
  );
  useEffect(() => () => engine.release(), [engine]);

  const section: SectionProps = {
    options,
    onOptionsChange,
    settings,
    onSettingsChange: (patch) =>
      onOptionsChange({
        ...options,
        jsonData: { ...settings, ...patch, version: settings.version ?? SETTINGS_VERSION },
      }),
    engine,
    hasBackend,
  };
  return (
    // In Grafana 11 and 12, the form of a confirmation would also submit the page's own, and so save the settings.
    <div className={PAGE} onSubmit={(event) => event.stopPropagation()}>
      <LeaveGuard>
        <Stack direction="column" gap={4}>
          <DemoSection {...section} />
          <FilesSection {...section} />
          <FormulasSection {...section} />
          <IotdbSection {...section} />
          <LimitsSection {...section} />
          <SizeWarning settings={settings} />
          <SaveBar options={options} />
        </Stack>
      </LeaveGuard>
    </div>
  );
}

function useHasBackend(): boolean {
  const meta = usePluginContext()?.meta;
  return meta !== undefined && 'backend' in meta && meta.backend === true;
}
