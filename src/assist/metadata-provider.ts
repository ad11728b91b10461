import type { Pattern } from '../paths/pattern.ts';
import type { ChildNode, SeriesInfo } from '../store/store.ts';
import type { FunctionHelp } from './function-help.ts';

/** The first of perhaps very many. */
export interface TruncatedList<Item> {
  readonly items: readonly Item[];
  readonly total: number;
}

export interface DashboardVariable {
  readonly name: string;
  readonly value: string;
}

/** What completion and hover can find out. `browse.ts` has the answers that come from a store. */
export interface MetadataProvider {
  readonly functions: readonly FunctionHelp[];
  readonly variables: readonly DashboardVariable[];
  nodesBelow(parents: readonly Pattern[], typed: string): Promise<TruncatedList<ChildNode>>;
  findSeries(patterns: readonly Pattern[], typed: string): Promise<TruncatedList<SeriesInfo>>;
  /** Some of the texts that these series have held lately. */
  recentTexts(patterns: readonly Pattern[]): Promise<readonly string[]>;
}
