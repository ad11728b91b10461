import type { QueryRequest, QueryResponse } from '../query/request.ts';
import { tryAlert } from './alert-trial.ts';
import { DASHBOARD_HANDLERS } from './dashboard/dashboard-handlers.ts';
import { EDITOR_HANDLERS } from './editor-handlers.ts';
import { responseWithSettingLabels } from './protocol/setting-labels.ts';
import { FILE_HANDLERS } from './file-handlers.ts';
import { FORMULA_HANDLERS } from './formula-handlers.ts';
import { GENERATOR_HANDLERS } from './generator-handlers.ts';
import type { CallContext } from './call-context.ts';
import { sendLongColumns } from './protocol/frame-slices.ts';

/** All that the page can ask of the engine. */
export const HANDLERS = {
  ...FILE_HANDLERS,
  ...FORMULA_HANDLERS,
  ...DASHBOARD_HANDLERS,
  ...EDITOR_HANDLERS,
  ...GENERATOR_HANDLERS,
  tryAlert,

  async query(request: QueryRequest, { session, cancellation, progress }: CallContext): Promise<QueryResponse> {
    const response = await session.query({ ...request, typedArrays: true }, cancellation);
    return sendLongColumns(responseWithSettingLabels(response), progress);
  },

  health(_: undefined, { session }: CallContext): Promise<{ ok: boolean; message: string }> {
    return session.health();
  },
};
