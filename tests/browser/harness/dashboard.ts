export const DATA_SOURCE = { type: 'rootline-series-datasource', uid: 'rootline-demo' };

/** A dashboard with a graph for each title, over a fixed day of the demo plant unless `rest` says otherwise. */
export function dashboardOf(uid: string, panels: Record<string, string | object | object[]>, rest: object = {}) {
  return {
    uid,
    title: uid,
    time: { from: '2026-03-02T00:00:00Z', to: '2026-03-03T00:00:00Z' },
    panels: Object.entries(panels).map(([title, queries], index) => ({
      id: index + 1,
      type: 'timeseries',
      title,
      datasource: DATA_SOURCE,
      gridPos: { x: (index % 3) * 8, y: Math.floor(index / 3) * 7, w: 8, h: 7 },
      targets: [queries]
        .flat()
        .map((query) => ({ refId: 'A', ...(typeof query === 'string' ? { sql: query } : query) })),
    })),
    ...rest,
  };
}
