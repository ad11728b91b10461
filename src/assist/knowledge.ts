import type { Pattern } from '../series/pattern.ts';
import type { ChildNode, SeriesInfo } from '../series/store.ts';
import type { FunctionHelp } from './function-help.ts';

/** The first of perhaps very many. */
export interface Some<Item> {
  readonly items: readonly Item[];
  readonly total: number;
}

export interface DashboardVariable {
  readonly name: string;
  readonly value: string;
}

/** What completion and hover can find out. `browse.ts` has the answers that come from a store. */
export interface Knowledge {
  readonly functions: readonly FunctionHelp[];
  readonly variables: readonly DashboardVariable[];
  nodesBelow(parents: readonly Pattern[], typed: string): Promise<Some<ChildNode>>;
  findSeries(patterns: readonly Pattern[], typed: string): Promise<Some<SeriesInfo>>;
  /** Some of the texts that these series have held lately. */
  recentTexts(patterns: readonly Pattern[]): Promise<readonly string[]>;
}
