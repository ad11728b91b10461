import { Button, MultiSelect, Stack } from '@grafana/ui';
import React, { type ReactElement, useCallback, useState } from 'react';
import { deviceChoices } from '../../../assist/builder/choices.ts';
import { toggleSeries } from '../../../assist/builder/edits.ts';
import { useAsync } from '../../use-async.ts';
import { Part, type PartProps } from './rows.tsx';
import { SeriesBrowser } from '../browser/series-browser.tsx';

export function DevicesPart(props: PartProps): ReactElement {
  const { query, metadata, onChange } = props;
  const [isBrowsing, setBrowsing] = useState(query.from.length === 0);
  // The list is fetched once it is opened, because it looks through the whole tree.
  const [typed, setTyped] = useState<string>();
  const ask = useCallback(async () => (typed === undefined ? [] : deviceChoices(typed, metadata)), [typed, metadata]);
  const { value: devices = [] } = useAsync(ask, 150);
  const optionOf = (path: string): { label: string; value: string } => ({ label: path, value: path });
  return (
    <Part title="Devices">
      <Stack gap={0.5}>
        <Button variant="secondary" icon="sitemap" aria-expanded={isBrowsing} onClick={() => setBrowsing(!isBrowsing)}>
          Browse
        </Button>
        <MultiSelect
          aria-label="Devices"
          placeholder="Choose devices, or type a path such as root.plant.pump*"
          options={devices.map(optionOf)}
          value={query.from.map(optionOf)}
          allowCustomValue
          formatCreateLabel={(path: string) => `Use ${path}`}
          tabSelectsValue={false}
          onOpenMenu={() => setTyped(typed ?? '')}
          onInputChange={(text) => setTyped(text || (typed && ''))}
          onChange={(chosen) => onChange({ ...query, from: chosen.flatMap(({ value }) => value ?? []) })}
        />
      </Stack>
      {isBrowsing && (
        <SeriesBrowser {...props} onPick={(path) => onChange(toggleSeries(query, path, metadata.functions))} />
      )}
    </Part>
  );
}
