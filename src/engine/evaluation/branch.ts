import type { SequenceOutput } from '../../functions/definition.ts';
import { gather } from '../../series/column.ts';
import { locateTimes, unionOfTimes } from '../../series/join.ts';
import type { Series } from '../../series/series.ts';
import type { Environment } from '../environment.ts';
import { type Branch, type Plan, scansBackwards } from '../plan.ts';
import { axisSourceOf, type Term, termsUnder } from '../term.ts';
import { aggregate, TIMELESS } from './aggregation.ts';
import { warnIfDisjoint } from './disjoint-operands.ts';
import type { Groups } from './groups.ts';
import { rowGroups } from './row-groups.ts';
import { Scope } from './scope.ts';
import { thinnedColumns } from './thinning.ts';

export interface BranchInputs {
  /** The series that were read. It lacks those that only the answers needed. */
  readonly stored: ReadonlyMap<Term, Series>;
  readonly answers?: ReadonlyMap<Term, Series>;
}

/** A branch's columns, before they are joined, sorted, filled and paged. */
export interface Part {
  readonly branch: Branch;
  readonly columns: readonly SequenceOutput[];
  readonly sortKeys: readonly Series[];
  /** The times of the rows, and the times that they are shown at. */
  rows(): { times: Float64Array; labels: Float64Array };
}

export function evaluateBranch(
  plan: Plan,
  branch: Branch,
  { stored, answers }: BranchInputs,
  windows: Groups | undefined,
  environment: Environment
): Part {
  const { budget } = environment;
  const backwards = scansBackwards(plan);
  const points = new Scope({
    inputs: stored,
    answers,
    filter: stored.size > 0 ? branch.filter : undefined,
    backwards: backwards && plan.shape === 'points',
    budget,
    onEmpty: (term) => warnIfDisjoint(branch.filter ? [term, branch.filter] : [term], stored, environment),
  });
  if (plan.shape !== 'aggregates') {
    const thinned = environment.thinning && thinnedColumns(branch.outputs, stored, points, environment.thinning);
    // Only FILL can give a value to a row in which no column has one. A sequence function makes its own rows.
    const choosesRows = (term: Term): boolean => term.kind === 'sequence' && !term.record.rowLike;
    const everyRow = plan.fill !== undefined && !termsUnder(branch.outputs).some(choosesRows);
    return partOf(branch, points, { everyRow, thinned });
  }

  const [control] = points.evaluate(branch.control ? [branch.control] : []);
  const groups =
    plan.grouping && plan.grouping.kind !== 'time' ? rowGroups(plan.grouping, control, () => points.rows()) : windows;
  const unanswered = branch.aggregates.filter((term) => !answers?.has(term));
  const inputs = aggregate(unanswered, points, groups, budget);
  const roots = [...branch.outputs, ...branch.sortKeys, ...(branch.having ? [branch.having] : [])];
  for (const term of termsUnder(roots, ({ kind }) => kind !== 'aggregate')) {
    const series = term.kind === 'aggregate' ? answers?.get(term) : groups && timesOfGroups(term, groups);
    if (series) {
      inputs.set(term, series);
    }
  }
  const rows = groups?.starts ?? TIMELESS;
  return partOf(branch, new Scope({ inputs, rows, filter: branch.having, backwards, budget }), {
    everyRow: true,
    groups,
  });
}

function timesOfGroups({ kind }: Term, { starts, ends, labels }: Groups): Series | undefined {
  if (kind !== 'groupTime' && kind !== 'groupEnd') {
    return undefined;
  }
  return { type: 'INT64', times: starts, values: kind === 'groupTime' ? labels : ends.map((end) => end - 1) };
}

function partOf(
  branch: Branch,
  scope: Scope,
  { everyRow, groups, thinned }: { everyRow: boolean; groups?: Groups; thinned?: ReadonlyMap<Term, Series> }
): Part {
  const terms = [...branch.outputs, ...branch.sortKeys];
  scope.evaluate(terms.filter((term) => !thinned?.has(term)));
  const series = terms.map((term) => thinned?.get(term) ?? scope.evaluate([term])[0]);
  const columns = branch.outputs.map((term, index) => {
    const source = axisSourceOf(term);
    return source && source !== term ? withPositions(series[index], scope.evaluate([source])[0]) : series[index];
  });
  return {
    branch,
    columns,
    sortKeys: series.slice(columns.length),
    rows() {
      const times = unionOfTimes([...(everyRow ? [scope.rows()] : []), ...columns.map((column) => column.times)]);
      if (!groups || groups.labels === groups.starts) {
        return { times, labels: times };
      }
      const found = locateTimes(times, groups.starts);
      return { times, labels: times.map((time, row) => (found[row] < 0 ? time : groups.labels[found[row]])) };
    },
  };
}

/** Gives points that were taken or computed from an indexed result the positions that they had there. */
export function withPositions(series: Series, { positions, times }: SequenceOutput): SequenceOutput {
  return positions ? { ...series, positions: gather(positions, locateTimes(series.times, times)) } : series;
}
