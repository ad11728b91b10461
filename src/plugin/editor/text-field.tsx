import { Input } from '@grafana/ui';
import React, { type ReactElement, useState } from 'react';

interface Props {
  readonly label: string;
  readonly value: string;
  readonly placeholder?: string;
  readonly invalid?: boolean;
  readonly id?: string;
  readonly onCommit: (value: string) => void;
}

/** As wide as its text. It reports a change on Enter or when it is left, so that no query runs on half a word. */
export function TextField({ label, value, placeholder = '', onCommit, ...rest }: Props): ReactElement {
  const [draft, setDraft] = useState<string>();
  const shown = draft ?? value;
  const commit = (): void => {
    setDraft(undefined);
    if (shown !== value) {
      onCommit(shown);
    }
  };
  return (
    <Input
      {...rest}
      aria-label={label}
      value={shown}
      placeholder={placeholder}
      width={Math.min(36, Math.max(7, (shown || placeholder).length + 3))}
      onChange={(event) => setDraft(event.currentTarget.value)}
      onBlur={commit}
      onKeyDown={(event) => event.key === 'Enter' && commit()}
    />
  );
}
