import { css, cx } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { Button, IconButton, Stack, Text, useStyles2 } from '@grafana/ui';
import React, { type ReactElement, type ReactNode } from 'react';
import type { BuilderQuery } from '../../../assist/builder/model.ts';
import type { EditorMetadata } from '../use-metadata.ts';
import type { DataType } from '../../../series/data-type.ts';
import { bandStyle } from '../band.ts';

/** What every part of the builder is given. */
export interface PartProps {
  readonly query: BuilderQuery;
  readonly metadata: EditorMetadata;
  /** The type of a series that a field names, if it is known. */
  readonly typeOf: (series: string) => DataType | undefined;
  readonly onChange: (query: BuilderQuery) => void;
}

/** A clause of the statement: its name, and beside it or on a narrow screen below it, its fields. */
export function Part({ title, children }: { title: string; children: ReactNode }): ReactElement {
  const band = useStyles2(bandStyle);
  const styles = useStyles2(getStyles);
  return (
    <div role="group" aria-label={title} className={cx(band, styles.part)}>
      <div className={styles.title}>{title}</div>
      <div className={styles.fields}>{children}</div>
    </div>
  );
}

export function Row({ children }: { children: ReactNode }): ReactElement {
  return (
    <Stack wrap="wrap" alignItems="center" gap={0.5} minWidth={0}>
      {children}
    </Stack>
  );
}

/** A field with a few words before it. */
export function Labelled({
  label,
  help,
  children,
}: {
  label: string;
  help?: string;
  children: ReactNode;
}): ReactElement {
  const styles = useStyles2(getStyles);
  return (
    <div className={styles.labelled} title={help}>
      <Text variant="bodySmall" color="secondary">
        {label}
      </Text>
      {children}
    </div>
  );
}

export function AddButton({ label, onClick }: { label: string; onClick: () => void }): ReactElement {
  return (
    <Button
      variant="secondary"
      fill="text"
      size="sm"
      icon="plus"
      aria-label={`Add ${label.toLowerCase()}`}
      onClick={onClick}
    >
      {label}
    </Button>
  );
}

export function RemoveButton({ label, onClick }: { label: string; onClick: () => void }): ReactElement {
  return <IconButton name="times" tooltip={`Remove ${label}`} onClick={onClick} />;
}

function getStyles({ spacing, typography }: GrafanaTheme2): Record<'part' | 'title' | 'fields' | 'labelled', string> {
  return {
    part: css({ display: 'flex', flexWrap: 'wrap', columnGap: spacing(1), padding: spacing(0.5, 1) }),
    title: css({
      ...typography.bodySmall,
      fontWeight: typography.fontWeightMedium,
      width: spacing(8),
      lineHeight: spacing(4),
    }),
    fields: css({
      display: 'flex',
      flex: `1 1 ${spacing(45)}`,
      flexDirection: 'column',
      justifyContent: 'center',
      gap: spacing(0.5),
      minWidth: 0,
    }),
    labelled: css({
      display: 'flex',
      alignItems: 'center',
      gap: spacing(0.75),
      marginLeft: spacing(0.5),
      whiteSpace: 'nowrap',
    }),
  };
}
