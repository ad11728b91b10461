import type { Pushdown, PushdownResult, PushdownRequest, BranchRequest } from '../../engine/pushdown.ts';
import type { QueryContext } from '../../engine/context.ts';
import {
  seesOtherRows,
  seriesUnder,
  type BoundExpression,
  subexpressionsOf,
} from '../../engine/plan/bound-expression.ts';
import { columnName } from '../../language/column-name.ts';
import { printExpression } from '../../language/print.ts';
import type { Series } from '../../series/series.ts';
import { mapOverlapping } from '../../sources/iotdb/batches.ts';
import type { IotdbStore } from '../../sources/iotdb/iotdb-store.ts';
import { isServerSeries } from '../../sources/iotdb/schema.ts';
import { aggregateOnServer } from './aggregation.ts';
import { Attempts } from './attempts.ts';
import { type Canvas, reduceOnServer } from './drawing.ts';
import { countPoints, type Server } from './server-figures.ts';
import { translateFilter } from './translator.ts';

/** The figures for one pixel take about as many bytes as this many points. */
const POINTS_WORTH_A_PIXEL = 8;
/** With more windows than this, it is worth a request to learn whether there are fewer points. */
const MANY_WINDOWS = 10_000;

/** A branch's work, with its filter in the server's language. */
interface Task extends BranchRequest {
  readonly condition: string | undefined;
  /** How many series make the branch's rows. */
  readonly seriesCount: number;
}

/**
 * Has the server do as much as means the same there: the aggregates or the reduction for drawing, and failing those
 * the filter. The engine reads and computes what is left.
 */
export function pushdownTo(store: IotdbStore): Pushdown {
  return async (offer, context) => {
    if (!offer.plan.branches.some(({ series }) => series.some(({ info }) => isServerSeries(info)))) {
      return undefined;
    }
    const { client } = store;
    const server = {
      client,
      precision: await client.precision(context),
      context: context,
      attempts: new Attempts(),
    };
    return new IotdbPushdown(store, server, offer).run(context);
  };
}

class IotdbPushdown {
  private readonly store: IotdbStore;
  private readonly server: Server;
  private readonly offer: PushdownRequest;
  private readonly answers = new Map<BoundExpression, Series>();

  constructor(store: IotdbStore, server: Server, offer: PushdownRequest) {
    this.store = store;
    this.server = server;
    this.offer = offer;
  }

  async run({ range, ignoreRange }: QueryContext): Promise<PushdownResult> {
    const { plan, pixels } = this.offer;
    const tasks = this.tasks();
    if (plan.shape === 'aggregates') {
      await this.aggregate(tasks);
    } else if (pixels) {
      await this.reduce(tasks, { pixels, visible: ignoreRange ? undefined : range });
    }
    const reduced = plan.shape !== 'aggregates' && this.answers.size > 0;
    const { attempts } = this.server;
    for (const expr of this.offer.branches.flatMap((work) => this.open(work))) {
      if (expr.kind !== 'series' && expr.inputs.length > 0) {
        attempts.keptHere(`${columnName(expr.syntax)} is computed here, from points that the server sends`);
      }
    }
    await mapOverlapping(tasks, (task) => this.filter(task));
    return { results: this.answers, reduced, steps: attempts.steps() };
  }

  /** Nothing can be done on the server for a branch whose filter cannot. */
  private tasks(): Task[] {
    return this.offer.branches.flatMap((work, index) => {
      const { filter } = work;
      const condition = filter && translateFilter(filter);
      if (filter && condition === undefined) {
        this.server.attempts.keptHere(`The filter ${printExpression(filter.syntax)} is applied here`);
        return [];
      }
      const { series, lookups } = this.offer.plan.branches[index];
      return { ...work, condition, seriesCount: series.length + lookups.length };
    });
  }

  private async aggregate(tasks: readonly Task[]): Promise<void> {
    const { range, windows } = this.offer;
    if (windows && !(await this.hasMorePointsThan(windows.starts.length, tasks))) {
      return;
    }
    // Devices share statements, unless one has a filter of its own or needs to see exactly its own rows.
    const shares = ({ condition, exprs }: Task): boolean => !condition && !subexpressionsOf(exprs).some(seesOtherRows);
    const groups = [tasks.filter(shares), ...tasks.filter((task) => !shares(task)).map((task) => [task])];
    await mapOverlapping(groups, async (group) => {
      const exprs = group.flatMap((task) => this.movable(task)).filter((expr) => expr.kind === 'aggregate');
      const found = await aggregateOnServer(exprs, { range, windows, condition: group[0]?.condition }, this.server);
      found.forEach((series, expr) => this.answers.set(expr, series));
    });
  }

  private async hasMorePointsThan(windows: number, tasks: readonly Task[]): Promise<boolean> {
    if (windows <= MANY_WINDOWS) {
      return windows > 0;
    }
    const series = seriesUnder(tasks.flatMap((task) => this.movable(task)));
    return series.map(await countPoints(series, this.offer.range, this.server)).some((count) => count > windows);
  }

  private async reduce(tasks: readonly Task[], canvas: Canvas): Promise<void> {
    const { range } = this.offer;
    const candidates = tasks.flatMap((task) =>
      standingAlone(this.movable(task), task).map((expr) => ({ expr, condition: task.condition }))
    );
    const countOf = await countPoints(seriesUnder(candidates.map(({ expr }) => expr)), range, this.server);
    const long = candidates.filter(({ expr }) =>
      seriesUnder([expr]).some((series) => countOf(series) > POINTS_WORTH_A_PIXEL * canvas.pixels)
    );
    const reduced = new Map<BoundExpression, Series | undefined>(
      await mapOverlapping(long, async ({ expr, condition }) => {
        return [expr, await reduceOnServer(expr, { range, condition }, canvas, this.server)] as const;
      })
    );
    for (const task of tasks) {
      for (const expr of standingAlone(
        task.exprs.filter((root) => reduced.get(root)),
        task
      )) {
        this.answer(expr, reduced.get(expr));
      }
    }
  }

  private async filter(task: Task): Promise<void> {
    const { condition } = task;
    const open = this.open(task);
    const series = seriesUnder(open);
    const isMovable = series.every((expr) => isServerSeries(expr.info) && this.meansTheSame(expr, task));
    if (condition && series.length > 0 && isMovable && !subexpressionsOf(open).some(seesOtherRows)) {
      const infos = series.map(({ info }) => info);
      const { attempts, context } = this.server;
      const read = await attempts.attempt(`Keep the points where ${condition}`, () =>
        this.store.read(infos, this.offer.range, context, condition)
      );
      series.forEach((expr, i) => this.answer(expr, read?.[i]));
    }
  }

  private answer(expr: BoundExpression, series: Series | undefined): void {
    if (series) {
      this.answers.set(expr, series);
    }
  }

  private open({ exprs }: BranchRequest): BoundExpression[] {
    return exprs.filter((expr) => !this.answers.has(expr));
  }

  private movable(task: Task): BoundExpression[] {
    return [...new Set(task.exprs)].filter((expr) => this.meansTheSame(expr, task));
  }

  /** Whether a statement of the expression and the filter alone would have the same rows on the server as here. */
  private meansTheSame(expr: BoundExpression, { filter, seriesCount }: Task): boolean {
    const parts = subexpressionsOf(filter ? [expr, filter] : [expr]);
    const series = parts.filter((part) => part.kind === 'series');
    if (seriesUnder([expr]).length === 0 || !series.every(({ info }) => isServerSeries(info))) {
      return false;
    }
    // Here rows are joined, and `time` is counted, in milliseconds.
    if (this.server.precision.unit !== 'ms' && (series.length > 1 || parts.some(({ kind }) => kind === 'time'))) {
      return false;
    }
    return series.length === seriesCount || !subexpressionsOf([expr]).some(seesOtherRows);
  }
}

/** A reduced series is only good for drawing, so no column that is computed here may be made from it. */
function standingAlone(chosen: readonly BoundExpression[], { exprs }: BranchRequest): BoundExpression[] {
  const isChosen = new Set(chosen);
  const needed = new Set(subexpressionsOf(exprs.filter((expr) => !isChosen.has(expr))));
  return chosen.filter((expr) => !needed.has(expr));
}
