import type { Pushdown, PushdownRequest, BranchRequest } from '../../engine/pushdown.ts';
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
import { mapConcurrently } from '../../sources/iotdb/batches.ts';
import type { IotdbServer } from '../../sources/iotdb/server.ts';
import { aggregateOnServer } from './aggregation.ts';
import type { Server } from './data-model.ts';
import { type Canvas, downsampleOnServer } from './downsampling.ts';
import { PushdownLog } from './log.ts';
import { countPoints } from './partials.ts';
import { tableModel } from './table-model.ts';
import { translateFilter } from './translator.ts';
import { treeModel } from './tree-model.ts';

/** The partial aggregates for one pixel take about as many bytes as this many points. */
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
 * Has the server do as much as means the same there: the aggregates or the downsampling for a panel, and failing those
 * the filter. The engine reads and computes what is left.
 */
export function pushdownTo(iotdb: IotdbServer): Pushdown {
  const allModels = [treeModel(iotdb.tree), tableModel(iotdb.tables)];
  return async (request, context) => {
    const { plan, branches } = request;
    const models = allModels.filter((model) =>
      plan.branches.some(({ series }) => series.some(({ info }) => model.holds(info)))
    );
    if (models.length === 0) {
      return undefined;
    }
    const precision = await iotdb.precision.find(context);
    const log = new PushdownLog();
    const results = new Map<BoundExpression, Series>();
    const pushdowns = models.map((model) => new ModelPushdown({ model, precision, context, log }, request, results));
    await Promise.all(pushdowns.map((pushdown) => pushdown.compute(context)));
    const reduced = plan.shape !== 'aggregates' && results.size > 0;
    for (const expr of branches.flatMap(({ exprs }) => exprs)) {
      if (!results.has(expr) && expr.kind !== 'series' && expr.inputs.length > 0) {
        log.keptHere(`${columnName(expr.syntax)} is computed here, from points that the server sends`);
      }
    }
    await Promise.all(pushdowns.map((pushdown) => pushdown.filterTheRest()));
    return { results, reduced, steps: log.steps() };
  };
}

/** The share of a request that one of the server's data models can do. */
class ModelPushdown {
  private readonly server: Server;
  private readonly request: PushdownRequest;
  private readonly answers: Map<BoundExpression, Series>;
  private readonly tasks: readonly Task[];

  constructor(server: Server, request: PushdownRequest, answers: Map<BoundExpression, Series>) {
    this.server = server;
    this.request = request;
    this.answers = answers;
    this.tasks = this.findTasks();
  }

  async compute({ range, ignoreRange }: QueryContext): Promise<void> {
    const { plan, pixels } = this.request;
    if (plan.shape === 'aggregates') {
      await this.aggregate(this.tasks);
    } else if (pixels) {
      await this.downsample(this.tasks, { pixels, visible: ignoreRange ? undefined : range });
    }
  }

  async filterTheRest(): Promise<void> {
    await mapConcurrently(this.tasks, (task) => this.filter(task));
  }

  /** Nothing can be done on the server for a branch whose filter cannot. */
  private findTasks(): Task[] {
    return this.request.branches.flatMap((work, index) => {
      const { filter } = work;
      const condition = filter && translateFilter(filter, this.server.model);
      if (filter && condition === undefined) {
        this.server.log.keptHere(`The filter ${printExpression(filter.syntax)} is applied here`);
        return [];
      }
      const { series, lookups } = this.request.plan.branches[index];
      return { ...work, condition, seriesCount: series.length + lookups.length };
    });
  }

  private async aggregate(tasks: readonly Task[]): Promise<void> {
    const { range, windows } = this.request;
    if (windows && !(await this.hasMorePointsThan(windows.starts.length, tasks))) {
      return;
    }
    // Devices share statements, unless one has a filter of its own or needs to see exactly its own rows.
    const shares = ({ condition, exprs }: Task): boolean => !condition && !subexpressionsOf(exprs).some(seesOtherRows);
    const groups = [tasks.filter(shares), ...tasks.filter((task) => !shares(task)).map((task) => [task])];
    await mapConcurrently(groups, async (group) => {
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
    return series.map(await countPoints(series, this.request.range, this.server)).some((count) => count > windows);
  }

  private async downsample(tasks: readonly Task[], canvas: Canvas): Promise<void> {
    const { range } = this.request;
    const candidates = tasks.flatMap((task) =>
      standingAlone(this.movable(task), task).map((expr) => ({ expr, condition: task.condition }))
    );
    const countOf = await countPoints(seriesUnder(candidates.map(({ expr }) => expr)), range, this.server);
    const long = candidates.filter(({ expr }) =>
      seriesUnder([expr]).some((series) => countOf(series) > POINTS_WORTH_A_PIXEL * canvas.pixels)
    );
    const reduced = new Map<BoundExpression, Series | undefined>(
      await mapConcurrently(long, async ({ expr, condition }) => {
        return [expr, await downsampleOnServer(expr, { range, condition }, canvas, this.server)] as const;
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
    const isMovable = series.every((expr) => this.meansTheSame(expr, task));
    if (condition && series.length > 0 && isMovable && !subexpressionsOf(open).some(seesOtherRows)) {
      const infos = series.map(({ info }) => info);
      const { model, log, context } = this.server;
      const read = await log.attempt(`Keep the points where ${condition}`, () =>
        model.read(infos, this.request.range, context, condition)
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
    const { model } = this.server;
    if (
      seriesUnder([expr]).length === 0 ||
      !series.every(({ info }) => model.holds(info)) ||
      !model.canEvaluate(expr, filter)
    ) {
      return false;
    }
    // Here rows are joined, and `time` is counted, in milliseconds.
    if (this.server.precision.unit !== 'ms' && (series.length > 1 || parts.some(({ kind }) => kind === 'time'))) {
      return false;
    }
    return series.length === seriesCount || !subexpressionsOf([expr]).some(seesOtherRows);
  }
}

/** A downsampled series is only good for drawing, so no column that is computed here may be made from it. */
function standingAlone(chosen: readonly BoundExpression[], { exprs }: BranchRequest): BoundExpression[] {
  const isChosen = new Set(chosen);
  const needed = new Set(subexpressionsOf(exprs.filter((expr) => !isChosen.has(expr))));
  return chosen.filter((expr) => !needed.has(expr));
}
