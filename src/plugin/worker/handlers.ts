import type { QueryRequest, QueryResponse } from '../../query/request.ts';
import type { Path } from '../../series/path.ts';
import type { Pattern } from '../../series/pattern.ts';
import type { ChildNode, SeriesInfo } from '../../series/store.ts';
import { FILE_HANDLERS } from '../settings/files/handlers.ts';
import { FORMULA_HANDLERS } from '../settings/formulas/handlers.ts';
import { DASHBOARD_HANDLERS } from '../dashboard/handlers.ts';
import { EDITOR_HANDLERS } from '../editor/handlers.ts';
import type { CallContext } from './call-context.ts';
import { sendLongColumns } from './frame-slices.ts';

/** All that the page can ask of the engine. */
export const HANDLERS = {
  ...FILE_HANDLERS,
  ...FORMULA_HANDLERS,
  ...DASHBOARD_HANDLERS,
  ...EDITOR_HANDLERS,

  async query(request: QueryRequest, { session, cancellation, progress }: CallContext): Promise<QueryResponse> {
    return sendLongColumns(await session.query(request, cancellation), progress);
  },

  health(_: undefined, { session }: CallContext): Promise<{ ok: boolean; message: string }> {
    return session.health();
  },

  children({ parent }: { parent: Path }, { session, cancellation }: CallContext): Promise<readonly ChildNode[]> {
    const environment = session.environment({ cancellation });
    return environment.store.children(parent, environment);
  },

  async match({ pattern, limit }: { pattern: Pattern; limit: number }, context: CallContext): Promise<SeriesInfo[]> {
    const environment = context.session.environment({ cancellation: context.cancellation });
    return (await environment.store.match(pattern, environment)).slice(0, limit);
  },
};
