import type { SelectableValue } from '@grafana/data';
import { Select } from '@grafana/ui';
import React, { type ReactElement, type ReactNode } from 'react';

export type Choice = string | SelectableValue<string>;

/** The list is as wide as its labels, which would leave a sentence under one of them a word or two a line. */
const HELP_WIDTH = 300;
const MAX_BRIEF_HELP_LENGTH = 16;

interface Props {
  readonly label: string;
  readonly value: string;
  readonly choices: readonly Choice[];
  readonly placeholder?: string;
  /** Takes text that is not among the choices. */
  readonly typable?: boolean;
  /** Can be emptied, which picks the empty text. */
  readonly clearable?: boolean;
  readonly onType?: (typed: string) => void;
  readonly onPick: (value: string) => void;
}

/** A drop-down list of texts, as wide as its value. It uses `Select`, since `Combobox` is newer than Grafana 11.1. */
export function Picker({
  label,
  value,
  choices,
  placeholder,
  typable,
  clearable,
  onType,
  onPick,
}: Props): ReactElement {
  const options = choices.map((choice) => (typeof choice === 'string' ? { label: choice, value: choice } : choice));
  const chosen = options.find((option) => option.value === value) ?? (value === '' ? null : { label: value, value });
  return (
    <Select
      aria-label={label}
      width="auto"
      options={options}
      value={chosen}
      placeholder={placeholder ?? label}
      allowCustomValue={typable}
      createOptionPosition="last"
      formatCreateLabel={(typed: string) => `Use ${typed}`}
      formatOptionLabel={withRoomForHelp}
      isClearable={clearable}
      tabSelectsValue={false}
      onInputChange={(typed) => onType?.(typed)}
      onChange={(option: SelectableValue<string> | null) => onPick(option?.value ?? '')}
    />
  );
}

function withRoomForHelp(
  { label, description = '' }: SelectableValue<string>,
  { context }: { context: string }
): ReactNode {
  const needsRoom = context === 'menu' && description.length > MAX_BRIEF_HELP_LENGTH;
  return needsRoom ? <div style={{ minWidth: HELP_WIDTH }}>{label}</div> : label;
}
