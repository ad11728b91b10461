import { getTemplateSrv } from '@grafana/runtime';
import { useCallback, useMemo } from 'react';
import type { Glance } from '../../assist/glance.ts';
import type { DashboardVariable, MetadataProvider } from '../../assist/metadata-provider.ts';
import type { RootlineDataSource } from '../data-source.ts';
import type { EditorOptions } from '../../worker/editor-handlers.ts';
import { useAsync } from '../use-async.ts';

export interface EditorMetadata extends MetadataProvider {
  glance(seriesId: string, signal: AbortSignal): Promise<Glance>;
}

function dashboardVariables(): DashboardVariable[] {
  const templates = getTemplateSrv();
  const variables = templates.getVariables().filter(({ type }) => type !== 'adhoc' && type !== 'datasource');
  return variables.map(({ name }) => ({ name, value: templates.replace(`\${${name}:text}`) }));
}

/** Answers from the data source's worker, and from the dashboard. */
export function useMetadata({ engine }: RootlineDataSource, statementOptions: EditorOptions): EditorMetadata {
  const { value: functions } = useAsync(useCallback(() => engine.call('describeFunctions', {}), [engine]));
  return useMemo(
    () => ({
      functions: functions ?? [],
      get variables() {
        return dashboardVariables();
      },
      nodesBelow: (patterns, typed) => engine.call('nodesBelow', { patterns, typed }),
      findSeries: (patterns, typed) => engine.call('findSeries', { patterns, typed }),
      glance: (id, signal) => engine.call('glance', { id, statementOptions }, { signal }),
      recentTexts: (patterns) => engine.call('recentTexts', { patterns, statementOptions }),
    }),
    [engine, functions, statementOptions]
  );
}
