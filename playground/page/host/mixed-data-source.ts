import {
  type DataQueryRequest,
  type DataQueryResponse,
  DataSourceApi,
  type DataSourceInstanceSettings,
  type TestDataSourceResponse,
} from '@grafana/data';
import { getDataSourceSrv } from '@grafana/runtime';
import { forkJoin, from, map, mergeMap, type Observable } from 'rxjs';

export const MIXED = '-- Mixed --';

/** Sends each query to its own data source. Like Grafana's, it answers only once they have all completed. */
export class MixedDataSource extends DataSourceApi {
  constructor() {
    super({ uid: MIXED, name: MIXED, type: 'datasource', meta: { mixed: true } } as DataSourceInstanceSettings);
  }

  query(request: DataQueryRequest): Observable<DataQueryResponse> {
    const answers = request.targets.map((target, i) =>
      from(getDataSourceSrv().get(target.datasource)).pipe(
        mergeMap((source) =>
          source.query({ ...request, requestId: `mixed-${i}-${request.requestId}`, targets: [target] })
        )
      )
    );
    return forkJoin(answers).pipe(
      map((all) => ({ data: all.flatMap(({ data }) => data), errors: all.flatMap(({ errors }) => errors ?? []) }))
    );
  }

  async testDatasource(): Promise<TestDataSourceResponse> {
    throw new Error('The Mixed data source has no settings to test.');
  }
}
