export interface Clause {
  /** Its first word. */
  readonly keyword: string;
  /** All the words that introduce it. */
  readonly title: string;
  /** Clauses come in ascending rank, and those of one rank in any order. */
  readonly rank: number;
}

const PAGING_RANK = 6;

/** The clauses of SELECT. The lexer, the grammar, the formatter and the editor all follow this list. */
export const CLAUSES = [
  { keyword: 'SELECT', title: 'SELECT', rank: 0 },
  { keyword: 'FROM', title: 'FROM', rank: 1 },
  { keyword: 'WHERE', title: 'WHERE', rank: 2 },
  { keyword: 'GROUP', title: 'GROUP BY', rank: 3 },
  { keyword: 'HAVING', title: 'HAVING', rank: 4 },
  { keyword: 'ORDER', title: 'ORDER BY', rank: 5 },
  { keyword: 'FILL', title: 'FILL', rank: 5 },
  { keyword: 'LIMIT', title: 'LIMIT', rank: PAGING_RANK },
  { keyword: 'OFFSET', title: 'OFFSET', rank: PAGING_RANK },
  { keyword: 'SLIMIT', title: 'SLIMIT', rank: PAGING_RANK },
  { keyword: 'SOFFSET', title: 'SOFFSET', rank: PAGING_RANK },
  { keyword: 'ALIGN', title: 'ALIGN BY', rank: 7 },
] as const satisfies readonly Clause[];

const BY_KEYWORD = new Map<string, Clause>(CLAUSES.map((clause) => [clause.keyword, clause]));

/** The clause that a keyword in upper case begins, if any. */
export function clauseOf(keyword: string): Clause | undefined {
  return BY_KEYWORD.get(keyword);
}

/** Whether the keyword is LIMIT, OFFSET, SLIMIT or SOFFSET. */
export function isPagingKeyword(keyword: string): boolean {
  return clauseOf(keyword)?.rank === PAGING_RANK;
}
