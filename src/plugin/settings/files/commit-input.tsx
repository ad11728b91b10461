import { Input } from '@grafana/ui';
import React, { type ComponentProps, type ReactElement } from 'react';

type Props = Omit<ComponentProps<typeof Input>, 'value'> & { readonly text: string; onCommit(text: string): void };

/** Reports a change on Enter or when it is left, so that a file is not read again for every key. */
export function CommitInput({ text, onCommit, ...rest }: Props): ReactElement {
  const commit = ({ value }: HTMLInputElement): void => (value.trim() === text ? undefined : onCommit(value.trim()));
  return (
    <Input
      {...rest}
      key={text}
      defaultValue={text}
      onBlur={(event) => commit(event.currentTarget)}
      onKeyDown={(event) => {
        if (event.key === 'Enter') {
          // Grafana's settings page is one form, which Enter would save.
          event.preventDefault();
          commit(event.currentTarget);
        }
      }}
    />
  );
}
