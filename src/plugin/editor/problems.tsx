import { Button, Icon, Stack, Text } from '@grafana/ui';
import React, { type ReactElement } from 'react';
import type { Diagnostic } from '../../assist/diagnostics.ts';

const MAX_SHOWN = 5;
const ICONS = { error: 'exclamation-circle', warning: 'exclamation-triangle', info: 'info-circle' } as const;

interface Props {
  readonly problems: readonly Diagnostic[];
  /** A failure that Grafana shows already. Of a problem that it includes, only the fix is listed. */
  readonly shownError?: string;
  readonly onFix: (problem: Diagnostic) => void;
}

/** Says what is wrong without being hovered over, and to screen readers too. */
export function Problems({ problems, shownError, onFix }: Props): ReactElement {
  return (
    <div role="status" aria-label="Problems">
      {problems.slice(0, MAX_SHOWN).map((problem, i) => (
        <Stack key={i} alignItems="baseline" gap={0.5}>
          {!shownError?.includes(problem.message) && (
            <>
              <Text color={problem.severity}>
                <Icon name={ICONS[problem.severity]} size="sm" aria-label={problem.severity} />
              </Text>
              <Text variant="bodySmall">{problem.message}</Text>
            </>
          )}
          {problem.fix !== undefined && (
            <Button size="sm" fill="text" onClick={() => onFix(problem)}>
              {problem.fix.title}
            </Button>
          )}
        </Stack>
      ))}
    </div>
  );
}
