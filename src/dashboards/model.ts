// The parts of Grafana's dashboard JSON that the generator writes.

import type { SavedQuery } from '../query/saved-query.ts';

export interface DataSourceRef {
  readonly type: string;
  readonly uid: string;
}

export interface GridPosition {
  readonly x: number;
  readonly y: number;
  readonly w: number;
  readonly h: number;
}

/** A panel that has no place on the grid yet. */
export interface PanelDraft {
  readonly type: 'timeseries' | 'state-timeline' | 'stat' | 'table';
  readonly title: string;
  readonly description?: string;
  readonly query: Pick<SavedQuery, 'sql' | 'format' | 'legend'>;
  /** In Grafana's 24 columns. The layout widens panels to fill their line. */
  readonly width: number;
  readonly height: number;
  readonly interval?: string;
  readonly maxDataPoints?: number;
  readonly fieldConfig: { readonly defaults: object; readonly overrides: readonly object[] };
  readonly options: object;
}

export interface Panel extends Omit<PanelDraft, 'query' | 'width' | 'height'> {
  readonly id: number;
  readonly gridPos: GridPosition;
  readonly datasource: DataSourceRef;
  readonly targets: readonly SavedQuery[];
}

export interface Row {
  readonly id: number;
  readonly type: 'row';
  readonly title: string;
  readonly gridPos: GridPosition;
  readonly collapsed: boolean;
  /** A collapsed row holds its panels. Those of an open row follow it in the dashboard's list. */
  readonly panels: readonly Panel[];
}

export interface Variable {
  readonly type: 'query';
  readonly name: string;
  readonly label: string;
  readonly datasource: DataSourceRef;
  readonly query: SavedQuery;
  readonly regex?: string;
  readonly refresh: 1;
  readonly multi: true;
  readonly includeAll: boolean;
  readonly allValue?: string;
  readonly current: { readonly text: readonly string[]; readonly value: readonly string[] };
}

export type VariableDraft = Omit<Variable, 'type' | 'datasource' | 'query' | 'refresh' | 'multi'> & {
  readonly sql: string;
};

export interface Dashboard {
  readonly uid: string;
  readonly title: string;
  readonly description: string;
  readonly tags: readonly string[];
  readonly schemaVersion: number;
  readonly editable: true;
  readonly graphTooltip: number;
  readonly timezone: string;
  readonly time: { readonly from: string; readonly to: string };
  readonly refresh?: string;
  readonly templating: { readonly list: readonly Variable[] };
  readonly panels: ReadonlyArray<Panel | Row>;
}
