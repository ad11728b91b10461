import { emptySeries, type Series } from '../../series/series.ts';
import type { SeriesInfo } from '../../series/store.ts';
import { overlapOf, type TimeRange } from '../../series/time-range.ts';
import type { Delegated, Offer } from '../delegate.ts';
import type { Environment } from '../environment.ts';
import type { Branch, Plan } from '../plan.ts';
import type { Statistics, Step } from '../result.ts';
import { type SeriesTerm, type Term, termsUnder } from '../term.ts';
import type { BranchInputs } from './branch.ts';

const FIRST_SLICE = 10 * 60 * 1000;
const SLICE_GROWTH = 16;

/** Fetches what a plan's branches need, from the delegate where it can, and counts what it fetched. */
export class Reader {
  private readonly environment: Environment;
  private readonly seriesRead = new Set<string>();
  private readonly delegated: Step[] = [];
  private pointsRead = 0;
  private reduced = false;

  constructor(environment: Environment) {
    this.environment = environment;
  }

  statistics(): Statistics {
    const { seriesRead, pointsRead, reduced, delegated } = this;
    return { seriesRead: seriesRead.size, pointsRead, reduced, delegated };
  }

  async readBranches(offer: Omit<Offer, 'work'>): Promise<BranchInputs[]> {
    const { plan, range } = offer;
    const answers = (await this.delegate(offer))?.answers;
    const needed = plan.branches.map((branch) => (answers?.size ? unanswered(plan, branch, answers) : branch.series));
    const infos = needed.flatMap((terms) => terms.map(({ info }) => info));
    const series = await this.read(infos, range);
    let next = 0;
    return needed.map((terms) => ({ stored: new Map(terms.map((term) => [term, series[next++]])), answers }));
  }

  async read(infos: readonly SeriesInfo[], range: TimeRange): Promise<readonly Series[]> {
    if (infos.length === 0 || range.start >= range.end) {
      return infos.map(({ type }) => emptySeries(type));
    }
    const series = withSharedTimes(await this.environment.store.read(infos, range, this.environment));
    infos.forEach(({ id }) => this.seriesRead.add(id));
    series.forEach(({ times }) => (this.pointsRead += times.length));
    return series;
  }

  /** Ever longer stretches from one end of the data in a range. The last is the whole range. */
  async slices(infos: readonly SeriesInfo[], range: TimeRange, newestFirst: boolean): Promise<TimeRange[]> {
    const extent = await this.environment.store.extent(infos, this.environment, range);
    const { start, end } = extent ? overlapOf(extent, range) : { start: 0, end: 0 };
    const slices: TimeRange[] = [];
    for (let length = FIRST_SLICE; length < (end - start) / 2; length *= SLICE_GROWTH) {
      slices.push(newestFirst ? { start: end - length, end: range.end } : { start, end: start + length });
    }
    return [...slices, range];
  }

  private async delegate(offer: Omit<Offer, 'work'>): Promise<Delegated | undefined> {
    const { plan, range } = offer;
    const needsEveryRow = plan.grouping ? plan.grouping.kind !== 'time' : plan.shape === 'points' && plan.fill;
    if (!this.environment.delegate || needsEveryRow || range.start >= range.end) {
      return undefined;
    }
    const work = plan.branches.map((branch) => ({ terms: rootsOf(plan, branch), filter: branch.filter }));
    const delegated = await this.environment.delegate({ ...offer, work }, this.environment);
    delegated?.answers.forEach(({ times }) => (this.pointsRead += times.length));
    this.delegated.push(...(delegated?.steps ?? []));
    this.reduced ||= delegated?.reduced ?? false;
    return delegated;
  }
}

function rootsOf(plan: Plan, { aggregates, outputs, sortKeys }: Branch): readonly Term[] {
  return plan.shape === 'aggregates' ? aggregates : [...outputs, ...sortKeys];
}

function unanswered(plan: Plan, branch: Branch, answers: ReadonlyMap<Term, Series>): readonly SeriesTerm[] {
  const isOpen = (term: Term): boolean => !answers.has(term);
  const open = termsUnder(rootsOf(plan, branch), isOpen).filter(isOpen);
  const filtering = branch.filter && open.some(({ kind }) => kind === 'series') ? termsUnder([branch.filter]) : [];
  const terms = [...new Set([...open, ...filtering])];
  return terms.some(seesOtherRows) ? branch.series : terms.filter((term) => term.kind === 'series');
}

/** Whether a term can depend on rows that only other series have. */
export function seesOtherRows(term: Term): boolean {
  switch (term.kind) {
    case 'row':
      return term.needs !== 'all';
    case 'sequence':
      return term.record.rowLike === true;
    case 'aggregate':
      return term.body.nullIsFalse === true;
    default:
      return term.kind === 'time';
  }
}

/** Views of the same times become one object, so that the engine can remember things about it in a Map. */
function withSharedTimes(series: readonly Series[]): Series[] {
  const views = new Map<ArrayBufferLike, Float64Array>();
  return series.map((one) => {
    const known = views.get(one.times.buffer);
    if (known?.byteOffset === one.times.byteOffset && known.length === one.times.length) {
      return known === one.times ? one : { ...one, times: known };
    }
    views.set(one.times.buffer, one.times);
    return one;
  });
}
