import { InlineSwitch } from '@grafana/ui';
import React, { type ReactElement, useId } from 'react';
import { Section, type SectionProps } from './section.tsx';

export function DemoSection({ settings, onSettingsChange }: SectionProps): ReactElement {
  return (
    <Section
      title="Demo plant"
      description={
        <>
          Pumps, turbines, meters and weather under <code>root.plant</code>, with data for any range up to now.
        </>
      }
    >
      <InlineSwitch
        id={useId()}
        label="Include the demo plant"
        showLabel
        transparent
        value={settings.demo ?? true}
        onChange={({ currentTarget }) => onSettingsChange({ demo: currentTarget.checked })}
      />
    </Section>
  );
}
