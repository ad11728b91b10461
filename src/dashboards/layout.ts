import { QUERY_VERSION } from '../query/saved-query.ts';
import type { DataSourceRef, Panel, PanelDraft, Row } from './model.ts';

const GRID_COLUMNS = 24;
/** Once this many panels are open, further rows start collapsed, and Grafana runs their queries only on demand. */
const MAX_OPEN_PANELS = 24;

export interface RowDraft {
  /** Without one, the panels stand at the top, under no heading. */
  readonly title?: string;
  readonly panels: readonly PanelDraft[];
}

/** Places the panels from left to right, and widens those of each line to fill it. */
export function layOut(rows: readonly RowDraft[], datasource: DataSourceRef): Array<Panel | Row> {
  const placed: Array<Panel | Row> = [];
  let nextId = 1;
  let y = 0;
  for (const { title, panels: drafts } of rows.filter(({ panels }) => panels.length > 0)) {
    const rowPosition = { x: 0, y, w: GRID_COLUMNS, h: 1 };
    y += title === undefined ? 0 : rowPosition.h;
    const panels: Panel[] = [];
    for (const line of linesOf(drafts)) {
      const h = Math.max(...line.map(({ height }) => height));
      const scale = GRID_COLUMNS / line.reduce((sum, { width }) => sum + width, 0);
      let left = 0;
      for (const { query, width, height: _, ...draft } of line) {
        const x = Math.round(left * scale);
        left += width;
        const gridPos = { x, y, w: Math.round(left * scale) - x, h };
        const targets = [{ refId: 'A', version: QUERY_VERSION, ...query }];
        panels.push({ id: nextId++, ...draft, gridPos, datasource, targets });
      }
      y += h;
    }
    const collapsed = title !== undefined && placed.filter(({ type }) => type !== 'row').length >= MAX_OPEN_PANELS;
    if (title !== undefined) {
      const held = collapsed ? panels : [];
      placed.push({ id: nextId++, type: 'row', title, gridPos: rowPosition, collapsed, panels: held });
    }
    if (collapsed) {
      y = rowPosition.y + rowPosition.h;
    } else {
      placed.push(...panels);
    }
  }
  return placed;
}

/** A line holds panels of one height, as far as they fit. */
function linesOf(drafts: readonly PanelDraft[]): PanelDraft[][] {
  const lines: PanelDraft[][] = [];
  for (const draft of drafts) {
    const line = lines.at(-1) ?? [];
    const width = line.reduce((sum, other) => sum + other.width, draft.width);
    if (width <= GRID_COLUMNS && line[0]?.height === draft.height) {
      line.push(draft);
    } else {
      lines.push([draft]);
    }
  }
  return lines;
}
