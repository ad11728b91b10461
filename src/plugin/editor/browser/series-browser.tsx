import { css, cx } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { Icon, Input, Stack, Text, useStyles2 } from '@grafana/ui';
import React, { type KeyboardEvent, type ReactElement, useCallback, useId, useState } from 'react';
import { prefixesOfQuery, selection } from '../../../assist/builder/edits.ts';
import {
  pathsToOpen,
  searchRows,
  type TreeAction,
  treeAction,
  type TreeRow,
  treeRows,
} from '../../../assist/builder/series-tree.ts';
import { groupDigits } from '../../../limits/limits.ts';
import { type Path, printPath } from '../../../paths/path.ts';
import { EVERYTHING, exactPattern } from '../../../paths/pattern.ts';
import { useAsync } from '../../use-async.ts';
import type { BuilderQuery } from '../../../assist/builder/model.ts';
import type { EditorMetadata } from '../use-metadata.ts';
import { SeriesFacts } from './series-facts.tsx';

interface Props {
  readonly query: BuilderQuery;
  readonly metadata: EditorMetadata;
  onPick(path: Path): void;
}

/** The whole tree, fetched a level at a time, with a tick at each series that the query selects. */
export function SeriesBrowser({ query, metadata, onPick }: Props): ReactElement {
  const styles = useStyles2(getStyles);
  const id = useId();
  const [search, setSearch] = useState('');
  const [opened, setOpened] = useState<readonly Path[]>(() => pathsToOpen(prefixesOfQuery(query)));
  const [activeId, setActiveId] = useState<string>();
  const load = useCallback(async () => {
    if (search.trim()) {
      const { items, total } = await metadata.findSeries([EVERYTHING], search);
      return { rows: searchRows(items), hidden: total - items.length };
    }
    const levels = await Promise.all(opened.map((path) => metadata.nodesBelow([exactPattern(path)], '')));
    const rows = treeRows(new Map(levels.map((level, i) => [printPath(opened[i]), level])));
    return { rows, hidden: levels[0].total - levels[0].items.length };
  }, [metadata, search, opened]);
  const { value, failure } = useAsync(load, search ? 150 : 0);
  const rows = value?.rows ?? [];
  const active = Math.max(
    0,
    rows.findIndex((row) => row.id === activeId)
  );
  const isSelected = selection(query);

  const act = ({ kind, row }: TreeAction): void => {
    setActiveId(row.id);
    document.getElementById(id + rows.indexOf(row))?.scrollIntoView({ block: 'nearest' });
    if (kind === 'pick') {
      onPick(row.path);
    } else if (kind === 'fold') {
      setOpened(row.open ? opened.filter((path) => printPath(path) !== row.id) : [...opened, row.path]);
    }
  };
  const handleKey = (event: KeyboardEvent): void => {
    const action = treeAction(rows, active, event.key);
    if (action) {
      event.preventDefault();
      act(action);
    }
  };
  const note = value?.hidden ? moreNote(value.hidden) : value?.rows.length === 0 && 'No series found.';

  return (
    <Stack direction="column" gap={0.5}>
      <Input
        aria-label="Search series"
        placeholder="Search series by any words of their paths"
        prefix={<Icon name="search" />}
        value={search}
        onChange={(event) => setSearch(event.currentTarget.value)}
        onKeyDown={(event) => event.key === 'ArrowDown' && document.getElementById(id)?.focus()}
      />
      <div
        id={id}
        role="tree"
        aria-label="Series"
        aria-multiselectable
        aria-activedescendant={rows.length > 0 ? id + active : undefined}
        tabIndex={0}
        className={styles.tree}
        onKeyDown={handleKey}
      >
        {rows.map((row, i) => (
          <Item
            key={row.id}
            id={id + i}
            row={row}
            metadata={metadata}
            isActive={i === active}
            isSelected={row.type && isSelected(row.path)}
            onAction={act}
          />
        ))}
      </div>
      {(failure ?? note) && (
        <Text variant="bodySmall" color={failure ? 'error' : 'secondary'}>
          {failure ?? (note || '')}
        </Text>
      )}
    </Stack>
  );
}

function moreNote(hidden: number): string {
  return `${groupDigits(hidden)} more: search to narrow them down.`;
}

interface ItemProps {
  readonly id: string;
  readonly row: TreeRow;
  readonly metadata: EditorMetadata;
  readonly isActive: boolean;
  /** Not set for a node that is no series. */
  readonly isSelected?: boolean;
  readonly onAction: (action: TreeAction) => void;
}

function Item({ id, row, metadata, isActive, isSelected, onAction }: ItemProps): ReactElement {
  const styles = useStyles2(getStyles);
  const fold = (event: React.MouseEvent): void => {
    event.stopPropagation();
    onAction({ kind: 'fold', row });
  };
  return (
    <div
      id={id}
      role="treeitem"
      aria-level={row.depth + 1}
      aria-expanded={row.open}
      aria-checked={isSelected}
      data-active={isActive}
      className={styles.item}
      style={{ paddingLeft: 4 + 20 * row.depth }}
      onClick={row.type ? () => onAction({ kind: 'pick', row }) : fold}
    >
      {row.open !== undefined && <Icon name={row.open ? 'angle-down' : 'angle-right'} onClick={fold} />}
      {row.type && (
        <span className={cx(styles.box, isSelected && styles.ticked)}>
          {isSelected && <Icon name="check" size="sm" />}
        </span>
      )}
      <Text truncate>{row.label}</Text>
      <Text variant="bodySmall" color="secondary">
        {row.type ?? (row.hidden ? moreNote(row.hidden) : '')}
      </Text>
      {row.type && <SeriesFacts path={row.path} metadata={metadata} />}
    </div>
  );
}

function getStyles({
  colors,
  components,
  shape,
  spacing,
}: GrafanaTheme2): Record<'tree' | 'item' | 'box' | 'ticked', string> {
  return {
    tree: css({
      height: spacing(28),
      overflowY: 'auto',
      background: components.input.background,
      border: `1px solid ${components.input.borderColor}`,
      borderRadius: shape.radius.default,
      '&:focus-visible [data-active="true"]': { outline: `2px solid ${colors.primary.main}`, outlineOffset: -2 },
    }),
    item: css({
      display: 'flex',
      alignItems: 'center',
      gap: spacing(0.75),
      height: spacing(3.25),
      cursor: 'pointer',
      '&:hover': { background: colors.action.hover },
    }),
    box: css({
      display: 'grid',
      placeContent: 'center',
      flex: 'none',
      width: spacing(2),
      height: spacing(2),
      border: `1px solid ${colors.border.strong}`,
      borderRadius: 2,
    }),
    ticked: css({
      background: colors.primary.main,
      borderColor: colors.primary.main,
      color: colors.primary.contrastText,
    }),
  };
}
