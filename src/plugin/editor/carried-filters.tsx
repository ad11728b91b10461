import { Button, Stack, Text } from '@grafana/ui';
import React, { type ReactElement } from 'react';
import type { Filter } from '../../query/saved-query.ts';

interface Props {
  readonly filters: readonly Filter[];
  readonly onChange: (filters: readonly Filter[]) => void;
}

/** The ad hoc filters that a query took along when it left its dashboard for Explore or an alert rule. */
export function CarriedFilters({ filters, onChange }: Props): ReactElement {
  return (
    <Stack alignItems="center" wrap="wrap" gap={0.5}>
      <Text variant="bodySmall" color="secondary">
        Filters from the dashboard
      </Text>
      {filters.map(({ key, operator, value, values }, i) => {
        const text = `${key} ${operator} ${values?.join(', ') ?? value}`;
        return (
          <Button
            key={i}
            size="sm"
            variant="secondary"
            icon="times"
            aria-label={`Remove the filter ${text}`}
            onClick={() => onChange(filters.toSpliced(i, 1))}
          >
            {text}
          </Button>
        );
      })}
    </Stack>
  );
}
