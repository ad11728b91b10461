import { CustomVariableSupport, type DataQueryRequest, type DataQueryResponse } from '@grafana/data';
import type { Observable } from 'rxjs';
import { migrateVariableQuery } from '../../query/migration.ts';
import type { RootlineDataSource } from '../data-source.ts';
import { onDemand } from '../on-demand.tsx';
import type { RootlineQuery } from '../query.ts';

export class VariableSupport extends CustomVariableSupport<RootlineDataSource, RootlineQuery, RootlineQuery> {
  override editor = onDemand(async () => (await import('./variable-editor.tsx')).VariableEditor);
  private readonly dataSource: RootlineDataSource;

  constructor(dataSource: RootlineDataSource) {
    super();
    this.dataSource = dataSource;
  }

  override getDefaultQuery(): Partial<RootlineQuery> {
    return { sql: 'show devices' };
  }

  override query(request: DataQueryRequest<RootlineQuery>): Observable<DataQueryResponse> {
    const target = { ...migrateVariableQuery(request.targets[0]), refId: 'variable', queryType: 'variableValues' };
    return this.dataSource.query({ ...request, targets: [target], filters: undefined });
  }
}
