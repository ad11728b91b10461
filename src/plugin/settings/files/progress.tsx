import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { Stack, Text, useStyles2 } from '@grafana/ui';
import React, { type ReactElement } from 'react';

/** `share` runs from 0 to 1. */
export function Progress({ label, share }: { readonly label: string; readonly share: number }): ReactElement {
  const styles = useStyles2(stylesFor);
  const percent = Math.floor(100 * share);
  return (
    <Stack alignItems="center">
      <Text color="secondary" variant="bodySmall" tabular>
        {label} {percent}%
      </Text>
      <div className={styles.track} role="progressbar" aria-label={label} aria-valuenow={percent}>
        <div className={styles.bar} style={{ width: `${percent}%` }} />
      </div>
    </Stack>
  );
}

function stylesFor({ colors, shape, spacing }: GrafanaTheme2): Record<'track' | 'bar', string> {
  return {
    track: css({ width: spacing(16), background: colors.border.medium, borderRadius: shape.radius.pill }),
    bar: css({ height: spacing(0.5), background: colors.primary.main, borderRadius: shape.radius.pill }),
  };
}
