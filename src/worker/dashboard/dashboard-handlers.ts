import type { Frame } from '../../query/frame.ts';
import type { QueryRequest, QueryResponse } from '../../query/request.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import type { TimeRange } from '../../time/time-range.ts';
import type { CallContext } from '../call-context.ts';
import { sendLongColumns } from '../protocol/frame-slices.ts';
import { annotationsOf, withRegionEnds } from './annotations.ts';
import { filterKeys, filterValues } from './filter-choices.ts';
import { variableValues } from './variable-values.ts';

/** What a dashboard asks for besides its panels. */
export const DASHBOARD_HANDLERS = {
  variableValues: (request: QueryRequest, context: CallContext) => reshapeTable(request, context, variableValues),

  annotations(request: QueryRequest, context: CallContext): Promise<QueryResponse> {
    let { sql } = request.query;
    try {
      sql = withRegionEnds(sql, context.session.createContext().budget.limits);
    } catch (error) {
      // The query fails in the same way, and says where.
      if (!(error instanceof QueryError)) {
        throw error;
      }
    }
    return reshapeTable({ ...request, query: { ...request.query, sql } }, context, annotationsOf);
  },

  filterKeys: (_: undefined, { session, cancellation }: CallContext) =>
    filterKeys(session.createContext({ cancellation })),

  filterValues: ({ key, range }: { key: string; range: TimeRange }, { session, cancellation }: CallContext) =>
    filterValues(key, range, session.createContext({ cancellation })),
};

async function reshapeTable(
  request: QueryRequest,
  { session, cancellation, progress }: CallContext,
  reshape: (table: Frame) => Frame
): Promise<QueryResponse> {
  const response = await session.query({ ...request, query: { ...request.query, format: 'table' } }, cancellation);
  return 'error' in response ? response : sendLongColumns({ frames: response.frames.map(reshape) }, progress);
}
