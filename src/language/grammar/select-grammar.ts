import type { IToken, TokenType } from 'chevrotain';
import { type Clause, clauseOf } from '../clauses.ts';
import { Numeral, QuotedName, Text } from '../lexer/scanner.ts';
import * as T from '../lexer/token-types.ts';
import { K, rangeOf } from '../lexer/token-types.ts';
import type { Fill, Paging, ResultColumn, Select, SortKey } from '../statement.ts';
import { expecting, expectingTokens } from './expectations.ts';
import { GroupingGrammar } from './grouping-grammar.ts';
import { aliasOf } from './literals.ts';
import { syntaxError } from './syntax-error.ts';

/** Refuses a clause that repeats, or belongs before, one of the `earlier` ones. */
export function checkClauseOrder(earlier: readonly IToken[], keyword: IToken): void {
  const clause = clauseAt(keyword);
  const before = earlier.map(clauseAt);
  if (before.includes(clause)) {
    const advice = keyword.tokenType === K.WHERE ? 'Join the conditions with AND' : 'Keep one of them';
    throw syntaxError(`The statement has ${clause.title} twice. ${advice}.`, rangeOf(keyword));
  }
  const later = before.find(({ rank }) => rank > clause.rank);
  if (later) {
    throw syntaxError(`${clause.title} must come before ${later.title}. Move it there.`, rangeOf(keyword));
  }
}

function clauseAt({ tokenType }: IToken): Clause {
  const clause = clauseOf(tokenType.name);
  if (!clause) {
    throw new Error(`${tokenType.name} begins no clause.`);
  }
  return clause;
}

/** Reads SELECT. */
export class SelectGrammar extends GroupingGrammar {
  protected readonly select = this.RULE('select', (): Select => {
    const first = this.here();
    const explain = this.OPTION(() => this.CONSUME(K.EXPLAIN)) !== undefined;
    // EXPLAIN always runs the statement, so ANALYZE adds nothing.
    this.OPTION2({ GATE: () => explain, DEF: () => this.CONSUME(K.ANALYZE) });
    this.CONSUME(K.SELECT);
    const last = this.OPTION1(() => this.CONSUME(K.LAST)) !== undefined;
    const columns = [this.SUBRULE(this.resultColumn)];
    this.MANY(() => {
      this.CONSUME(T.Comma);
      columns.push(this.SUBRULE1(this.resultColumn));
    });
    this.CONSUME(K.FROM, { ERR_MSG: expecting('commaOrFrom') });
    const source = this.SUBRULE(this.source);
    const keywords: IToken[] = [];
    const clauses: Partial<Select> = {};
    this.MANY2(() => {
      const keyword = this.here();
      this.ACTION(() => checkClauseOrder(keywords, keyword));
      keywords.push(keyword);
      Object.assign(clauses, this.SUBRULE(this.clause));
    });
    return { kind: 'select', explain, last, columns, ...source, orderBy: [], ...clauses, range: this.since(first) };
  });

  /** What follows FROM: paths, or a statement in parentheses. */
  private readonly source = this.RULE('source', (): Pick<Select, 'from' | 'inner'> =>
    this.OR({
      DEF: [
        {
          ALT: () => {
            const from = [this.SUBRULE(this.fullPath)];
            this.MANY(() => {
              this.CONSUME(T.Comma);
              from.push(this.SUBRULE1(this.fullPath));
            });
            return { from };
          },
        },
        {
          ALT: () => {
            this.CONSUME(T.OpenParen);
            const inner = this.SUBRULE(this.select);
            this.CONSUME(T.CloseParen, { ERR_MSG: expecting('innerStatementEnd') });
            return { from: [], inner };
          },
        },
      ],
      ERR_MSG: expecting('fullPath'),
    })
  );

  private readonly resultColumn = this.RULE('resultColumn', (): ResultColumn => {
    const first = this.here();
    const expression = this.SUBRULE(this.wholeExpression);
    const alias = this.OPTION(() => {
      this.CONSUME(K.AS);
      const types = [T.Name, QuotedName, Text, Numeral, T.TimeSpan, T.Placeholder];
      const token = this.OR({
        DEF: types.map((type) => ({ ALT: () => this.CONSUME(type) })),
        ERR_MSG: expecting('alias'),
      });
      return this.ACTION(() => aliasOf(token));
    });
    return { expression, alias, range: this.since(first) };
  });

  /** A keyword and what it introduces. */
  private after<Value>(keyword: TokenType, index: number, rule: () => Value): Value {
    this.CONSUME(keyword);
    return this.subrule(index, rule);
  }

  private readonly clause = this.RULE('clause', (): Partial<Select> =>
    this.OR([
      { ALT: () => ({ where: this.after(K.WHERE, 0, this.wholeExpression) }) },
      { ALT: () => this.SUBRULE(this.groupBy) },
      { ALT: () => ({ having: this.after(K.HAVING, 1, this.wholeExpression) }) },
      { ALT: () => ({ orderBy: this.SUBRULE(this.orderBy) }) },
      { ALT: () => ({ fill: this.SUBRULE(this.fill) }) },
      { ALT: () => this.SUBRULE(this.paging) },
      { ALT: () => ({ slimit: this.after(K.SLIMIT, 0, this.count) }) },
      { ALT: () => ({ soffset: this.after(K.SOFFSET, 1, this.count) }) },
      { ALT: () => ({ align: this.SUBRULE(this.alignBy) }) },
    ])
  );

  protected readonly paging = this.RULE('paging', (): Paging =>
    this.OR([
      { ALT: () => ({ limit: this.after(K.LIMIT, 0, this.count) }) },
      { ALT: () => ({ offset: this.after(K.OFFSET, 1, this.count) }) },
    ])
  );

  /** Reads one of the keywords, and gives the value that stands for it. */
  protected oneOf<Value>(index: number, choices: Partial<Record<T.KeywordName, Value>>): Value {
    const DEF = Object.entries(choices).map(([keyword, value]) => ({
      ALT: () => {
        this.CONSUME(K[keyword as T.KeywordName]);
        return value;
      },
    }));
    return this.or(index, { DEF, ERR_MSG: expectingTokens(...Object.keys(choices)) });
  }

  private readonly orderBy = this.RULE('orderBy', (): SortKey[] => {
    this.CONSUME(K.ORDER);
    this.CONSUME(K.BY);
    const keys = [this.SUBRULE(this.sortKey)];
    this.MANY(() => {
      this.CONSUME(T.Comma);
      keys.push(this.SUBRULE1(this.sortKey));
    });
    return keys;
  });

  private readonly sortKey = this.RULE('sortKey', (): SortKey => {
    const first = this.here();
    const expression = this.SUBRULE(this.wholeExpression);
    const direction = this.OPTION(() => this.oneOf<'asc' | 'desc'>(0, { ASC: 'asc', DESC: 'desc' }));
    const nulls = this.OPTION1(() => {
      this.CONSUME(K.NULLS);
      return this.oneOf<'first' | 'last'>(1, { FIRST: 'first', LAST: 'last' });
    });
    return { expression, direction, nulls, range: this.since(first) };
  });

  private readonly fill = this.RULE('fill', (): Fill => {
    const first = this.CONSUME(K.FILL);
    this.CONSUME(T.OpenParen);
    const method = this.OR({
      DEF: [
        {
          ALT: () => {
            this.CONSUME(K.PREVIOUS);
            return { kind: 'previous' as const, limit: this.OPTION(() => this.after(T.Comma, 0, this.duration)) };
          },
        },
        {
          ALT: () => {
            this.CONSUME(K.LINEAR);
            return { kind: 'linear' as const };
          },
        },
        { ALT: () => ({ kind: 'constant' as const, value: this.SUBRULE(this.constant) }) },
      ],
      ERR_MSG: expecting('fillMethod'),
    });
    this.CONSUME(T.CloseParen);
    return { ...method, range: this.since(first) };
  });

  private readonly alignBy = this.RULE('alignBy', (): Select['align'] => {
    this.CONSUME(K.ALIGN);
    this.CONSUME(K.BY);
    return this.oneOf<Select['align']>(0, { DEVICE: 'device', TIME: 'time' });
  });
}
