import { Budget } from '../limits/budget.ts';
import type { Notice } from '../diagnostics/errors.ts';
import type { Host } from '../host/host.ts';
import type { Limits } from '../limits/limits.ts';
import type { Path } from '../paths/path.ts';
import type { Pattern } from '../paths/pattern.ts';
import type { SeriesInfo, Store, StoreContext } from '../store/store.ts';
import { Attachments, type Bridge } from './bridge.ts';
import { ask } from './host.ts';
import { type Outcome, outcomeOf } from './outcome.ts';
import { packSeries } from './packed-series.ts';

/** As many as can run at once. */
const REMEMBERED_STATEMENTS = 16;

/** A call to the files' store. The ends of a range are text, since JSON has no infinities. */
export type Question =
  | { readonly method: 'match'; readonly pattern: Pattern }
  | { readonly method: 'children'; readonly parent: Path }
  | { readonly method: 'read'; readonly series: readonly SeriesInfo[]; readonly start: string; readonly end: string }
  | { readonly method: 'extent'; readonly series: readonly SeriesInfo[] };

/** The questions of one statement share a number, and get their answers from one look at the folder. */
export type Asked = Question & { readonly statement: number };

export interface Answer<T> {
  readonly outcome: Outcome<T>;
  readonly notices: readonly Notice[];
}

/**
 * The whole life of the runtime that parses a data source's files: it answers the pooled runtimes' questions, between
 * the chunks of whatever it is loading, until the data source is disposed of.
 */
export async function keepFiles(bridge: Bridge, store: Store, host: Host, limits: Limits): Promise<never> {
  const budgets = new Map<number, Budget>();

  /** The store knows a statement by its budget. */
  function budgetOf(statement: number): Budget {
    const budget = budgets.get(statement) ?? new Budget(limits, host.now);
    budgets.delete(statement);
    if (budgets.set(statement, budget).size > REMEMBERED_STATEMENTS) {
      const [oldest] = budgets.keys();
      budgets.delete(oldest);
    }
    return budget;
  }

  async function answer(id: number, question: Asked): Promise<void> {
    const notices: Notice[] = [];
    const attachments = new Attachments();
    const context: StoreContext = {
      budget: budgetOf(question.statement),
      now: host.now(),
      notify: (notice) => notices.push(notice),
    };
    const outcome = await outcomeOf(() => consult(store, question, context, attachments));
    await bridge.request('answer', [JSON.stringify({ id, outcome, notices }), attachments.buffers]);
  }

  for (;;) {
    const { value } = await ask<{ id: number; question: Asked }>(bridge, 'nextQuestion');
    void answer(value.id, value.question);
  }
}

async function consult(
  store: Store,
  question: Question,
  context: StoreContext,
  attachments: Attachments
): Promise<unknown> {
  switch (question.method) {
    case 'match':
      return store.match(question.pattern, context);
    case 'children':
      return store.children(question.parent, context);
    case 'read': {
      const range = { start: Number(question.start), end: Number(question.end) };
      return packSeries(await store.read(question.series, range, context), attachments);
    }
    case 'extent':
      return (await store.extent(question.series, context)) ?? null;
  }
}
