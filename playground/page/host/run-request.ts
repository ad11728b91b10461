import {
  type DataFrame,
  type DataQueryRequest,
  type DataQueryResponse,
  type DataSourceApi,
  DataTopic,
  dateMath,
  LoadingState,
  type PanelData,
  type TimeRange,
  toDataFrame,
} from '@grafana/data';
import { toDataQueryError } from '@grafana/runtime';
import { catchError, defer, map, merge, type Observable, of, share, takeUntil, timer } from 'rxjs';

const LOADING_SHOWN_AFTER_MS = 200;

/** Turns a data source's responses into a panel's data. Each response replaces the one before. */
export function runRequest(
  dataSource: DataSourceApi,
  request: DataQueryRequest,
  query: DataSourceApi['query'] = (request) => dataSource.query(request)
): Observable<PanelData> {
  const loading: PanelData = { state: LoadingState.Loading, series: [], timeRange: request.range, request };
  const targets = request.targets.filter((target) => dataSource.filterQuery?.(target) ?? true);
  const answers = defer(() => query({ ...request, targets })).pipe(
    catchError((error) => of<DataQueryResponse>({ data: [], errors: [toDataQueryError(error)] })),
    map(({ data, errors, state = LoadingState.Done }) => ({
      request,
      state: errors?.length ? LoadingState.Error : state,
      series: data.filter((frame) => !isAnnotations(frame)).map(toDataFrame),
      annotations: data.filter(isAnnotations).map(toDataFrame),
      errors,
      timeRange: state === LoadingState.Streaming ? rangeNow(request.range) : request.range,
    })),
    share()
  );
  const slow = timer(LOADING_SHOWN_AFTER_MS).pipe(map(() => loading));
  return merge(slow.pipe(takeUntil(answers)), answers);
}

function isAnnotations({ meta }: DataFrame): boolean {
  return meta?.dataTopic === DataTopic.Annotations;
}

function rangeNow({ raw, from, to }: TimeRange): TimeRange {
  return { raw, from: dateMath.parse(raw.from) ?? from, to: dateMath.parse(raw.to, true) ?? to };
}
