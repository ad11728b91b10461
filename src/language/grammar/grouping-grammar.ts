import * as T from '../lexer/token-types.ts';
import { K } from '../lexer/token-types.ts';
import type { ConditionGrouping, Count, Grouping, Levels, Select, WindowRange } from '../statement.ts';
import { ExpressionGrammar } from './expression-grammar.ts';
import { comparatorOf } from './operations.ts';
import { syntaxError } from './syntax-error.ts';

type GroupBy = Pick<Select, 'grouping' | 'levels'>;

/** Reads GROUP BY. */
export class GroupingGrammar extends ExpressionGrammar {
  protected readonly groupBy = this.RULE('groupBy', (): GroupBy => {
    this.CONSUME(K.GROUP);
    this.CONSUME(K.BY);
    let result = this.SUBRULE(this.groupByPart);
    this.MANY(() => {
      this.CONSUME(T.Comma);
      const { grouping, levels } = this.SUBRULE1(this.groupByPart);
      const repeated = (result.grouping && grouping) ?? (result.levels && levels);
      if (repeated) {
        throw syntaxError('GROUP BY takes one way to group rows and one LEVEL list. Remove this one.', repeated.range);
      }
      result = { grouping: result.grouping ?? grouping, levels: result.levels ?? levels };
    });
    return result;
  });

  private readonly groupByPart = this.RULE('groupByPart', (): GroupBy =>
    this.OR({
      DEF: [
        { ALT: () => ({ levels: this.SUBRULE(this.levels) }) },
        { ALT: () => ({ grouping: this.SUBRULE(this.byTime) }) },
        { ALT: () => ({ grouping: this.SUBRULE(this.byVariation) }) },
        { ALT: () => ({ grouping: this.SUBRULE(this.byCondition) }) },
        { ALT: () => ({ grouping: this.SUBRULE(this.bySession) }) },
        { ALT: () => ({ grouping: this.SUBRULE(this.byCount) }) },
      ],
      ERR_MSG: 'a window in parentheses such as (5m), or LEVEL, VARIATION, CONDITION, SESSION or COUNT',
    })
  );

  private readonly levels = this.RULE('levels', (): Levels => {
    const first = this.CONSUME(K.LEVEL);
    this.CONSUME(T.Equals);
    const levels = [this.SUBRULE(this.count)];
    this.MANY({
      GATE: () => this.LA(2).tokenType !== T.OpenParen && this.LA(3).tokenType !== T.OpenParen,
      DEF: () => {
        this.CONSUME(T.Comma);
        levels.push(this.SUBRULE1(this.count));
      },
    });
    return { levels, range: this.since(first) };
  });

  private readonly byTime = this.RULE('byTime', (): Grouping => {
    const first = this.here();
    this.OPTION(() => this.CONSUME(K.TIME));
    this.CONSUME(T.OpenParen, { ERR_MSG: 'a window in parentheses, such as (5m)' });
    const bounds = this.OPTION1(() => {
      const range = this.SUBRULE(this.windowRange);
      this.CONSUME(T.Comma, { ERR_MSG: '"," and the length of a window' });
      return range;
    });
    const interval = this.SUBRULE(this.duration);
    const step = this.OPTION2(() => {
      this.CONSUME1(T.Comma);
      return this.SUBRULE1(this.duration);
    });
    this.CONSUME(T.CloseParen);
    return { kind: 'time', bounds, interval, step, range: this.since(first) };
  });

  private readonly windowRange = this.RULE('windowRange', (): WindowRange => {
    const first = this.OR([{ ALT: () => this.CONSUME(T.OpenBracket) }, { ALT: () => this.CONSUME(T.OpenParen) }]);
    const leftOpen = first.tokenType === T.OpenParen;
    const start = this.SUBRULE(this.bound);
    this.CONSUME(T.Comma);
    const end = this.SUBRULE1(this.bound);
    this.OR1({
      DEF: [
        { GATE: () => !leftOpen, ALT: () => this.CONSUME(T.CloseParen) },
        { GATE: () => leftOpen, ALT: () => this.CONSUME(T.CloseBracket) },
      ],
      ERR_MSG: leftOpen ? 'the "]" of (start, end]' : 'the ")" of [start, end)',
    });
    return { start, end, leftOpen, range: this.since(first) };
  });

  private readonly bound = this.RULE('bound', (): WindowRange['start'] =>
    this.OR({
      DEF: [{ ALT: () => this.SUBRULE(this.number) }, { ALT: () => this.SUBRULE(this.instant) }],
      ERR_MSG: 'a time without quotes, such as 2024-01-31T08:00:00, now() - 1d or $__from',
    })
  );

  private readonly byVariation = this.RULE('byVariation', (): Grouping => {
    const first = this.CONSUME(K.VARIATION);
    this.CONSUME(T.OpenParen);
    const control = this.SUBRULE(this.wholeExpression);
    const delta = this.OPTION({
      GATE: () => this.LA(2).tokenType !== K.IGNORENULL,
      DEF: () => {
        this.CONSUME(T.Comma);
        return this.OR({
          DEF: [
            { GATE: () => this.LA(1).image !== '-', ALT: () => this.SUBRULE(this.number) },
            { ALT: () => this.SUBRULE(this.variable) },
          ],
          ERR_MSG: 'a number that is not negative, or ignoreNull=false',
        });
      },
    });
    return { kind: 'variation', control, delta, ignoreNull: this.SUBRULE(this.lastOption), range: this.since(first) };
  });

  private readonly byCondition = this.RULE('byCondition', (): Grouping => {
    const first = this.CONSUME(K.CONDITION);
    this.CONSUME(T.OpenParen);
    const control = this.SUBRULE(this.wholeExpression);
    this.CONSUME(T.Comma, { ERR_MSG: '"," and how many rows a run must have, such as KEEP >= 1' });
    const operator = this.OPTION(() => {
      this.CONSUME(K.KEEP);
      return comparatorOf(this.CONSUME(T.Comparator));
    });
    const keep: ConditionGrouping['keep'] = { operator, count: this.SUBRULE(this.count) };
    return { kind: 'condition', control, keep, ignoreNull: this.SUBRULE(this.lastOption), range: this.since(first) };
  });

  private readonly bySession = this.RULE('bySession', (): Grouping => {
    const first = this.CONSUME(K.SESSION);
    this.CONSUME(T.OpenParen);
    const gap = this.SUBRULE(this.duration);
    this.CONSUME(T.CloseParen);
    return { kind: 'session', gap, range: this.since(first) };
  });

  private readonly byCount = this.RULE('byCount', (): Grouping => {
    const first = this.CONSUME(K.COUNT);
    this.CONSUME(T.OpenParen);
    const control = this.SUBRULE(this.wholeExpression);
    this.CONSUME(T.Comma, { ERR_MSG: '"," and the number of rows in a group' });
    const size: Count = this.SUBRULE(this.count);
    return { kind: 'count', control, size, ignoreNull: this.SUBRULE(this.lastOption), range: this.since(first) };
  });

  /** `, ignoreNull=false)`, or the parenthesis alone. */
  private readonly lastOption = this.RULE('lastOption', (): boolean | undefined => {
    const ignoreNull = this.OPTION(() => {
      this.CONSUME(T.Comma);
      this.CONSUME(K.IGNORENULL, { ERR_MSG: 'ignoreNull=true or ignoreNull=false, without quotes' });
      this.CONSUME(T.Equals);
      return this.SUBRULE(this.boolean).value;
    });
    this.CONSUME(T.CloseParen);
    return ignoreNull;
  });
}
