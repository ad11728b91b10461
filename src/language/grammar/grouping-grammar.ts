import * as T from '../lexer/token-types.ts';
import { K } from '../lexer/token-types.ts';
import type {
  ConditionGrouping,
  Count,
  Grouping,
  Levels,
  Select,
  ValueGrouping,
  WindowOffset,
  WindowRange,
} from '../statement.ts';
import { expecting } from './expectations.ts';
import { ExpressionGrammar } from './expression-grammar.ts';
import { comparatorOf } from './operations.ts';
import { syntaxError } from './syntax-error.ts';

type GroupBy = Pick<Select, 'grouping' | 'valueGrouping' | 'levels'>;

/** Adds one more of the parts that commas separate. */
function withPart(earlier: GroupBy, part: GroupBy): GroupBy {
  if (earlier.valueGrouping && part.valueGrouping) {
    const advice = 'To group by two, combine them into one, as in VALUE(weekday * 100 + hour).';
    throw syntaxError(`GROUP BY takes one VALUE. ${advice}`, part.valueGrouping.range);
  }
  const repeated = (earlier.grouping && part.grouping) ?? (earlier.levels && part.levels);
  if (repeated) {
    throw syntaxError('GROUP BY takes one way to group rows and one LEVEL list. Remove this one.', repeated.range);
  }
  return { ...earlier, ...part };
}

/** Reads GROUP BY. */
export class GroupingGrammar extends ExpressionGrammar {
  protected readonly groupBy = this.RULE('groupBy', (): GroupBy => {
    this.CONSUME(K.GROUP);
    this.CONSUME(K.BY);
    let result = this.SUBRULE(this.groupByPart);
    this.MANY(() => {
      this.CONSUME(T.Comma);
      const part = this.SUBRULE1(this.groupByPart);
      result = this.ACTION(() => withPart(result, part));
    });
    return result;
  });

  private readonly groupByPart = this.RULE('groupByPart', (): GroupBy =>
    this.OR({
      DEF: [
        { ALT: () => ({ levels: this.SUBRULE(this.levels) }) },
        { ALT: () => ({ grouping: this.SUBRULE(this.byTime) }) },
        { ALT: () => ({ valueGrouping: this.SUBRULE(this.byValue) }) },
        { ALT: () => ({ grouping: this.SUBRULE(this.byVariation) }) },
        { ALT: () => ({ grouping: this.SUBRULE(this.byCondition) }) },
        { ALT: () => ({ grouping: this.SUBRULE(this.bySession) }) },
        { ALT: () => ({ grouping: this.SUBRULE(this.byCount) }) },
      ],
      ERR_MSG: expecting('grouping'),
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
    this.CONSUME(T.OpenParen, { ERR_MSG: expecting('window') });
    const bounds = this.OPTION1(() => {
      const range = this.SUBRULE(this.windowRange);
      this.CONSUME(T.Comma, { ERR_MSG: expecting('windowLength') });
      return range;
    });
    const interval = this.SUBRULE(this.duration);
    // The word `offset` is no keyword here, so that the editor does not take it for the OFFSET clause.
    const isOffsetNext = (): boolean => this.LA(2).image.toLowerCase() === 'offset';
    const step = this.OPTION2({
      GATE: () => !isOffsetNext(),
      DEF: () => {
        this.CONSUME1(T.Comma);
        return this.SUBRULE1(this.duration);
      },
    });
    const offset = this.OPTION3({ GATE: isOffsetNext, DEF: () => this.SUBRULE(this.windowOffset) });
    this.CONSUME(T.CloseParen);
    return { kind: 'time', bounds, interval, step, offset, range: this.since(first) };
  });

  private readonly windowOffset = this.RULE('windowOffset', (): WindowOffset => {
    this.CONSUME(T.Comma);
    const first = this.CONSUME(T.Name);
    this.CONSUME(T.Equals);
    const negative = this.OPTION(() => this.CONSUME(T.Sign))?.image === '-';
    return { negative, duration: this.SUBRULE(this.duration), range: this.since(first) };
  });

  private readonly byValue = this.RULE('byValue', (): ValueGrouping => {
    const first = this.CONSUME(K.VALUE);
    this.CONSUME(T.OpenParen);
    const key = this.SUBRULE(this.wholeExpression);
    this.CONSUME(T.CloseParen);
    return { key, range: this.since(first) };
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
      ERR_MSG: leftOpen ? expecting('leftOpenEnd') : expecting('rightOpenEnd'),
    });
    return { start, end, leftOpen, range: this.since(first) };
  });

  private readonly bound = this.RULE('bound', (): WindowRange['start'] =>
    this.OR({
      DEF: [{ ALT: () => this.SUBRULE(this.number) }, { ALT: () => this.SUBRULE(this.instant) }],
      ERR_MSG: expecting('windowBound'),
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
          ERR_MSG: expecting('delta'),
        });
      },
    });
    return { kind: 'variation', control, delta, ignoreNull: this.SUBRULE(this.lastOption), range: this.since(first) };
  });

  private readonly byCondition = this.RULE('byCondition', (): Grouping => {
    const first = this.CONSUME(K.CONDITION);
    this.CONSUME(T.OpenParen);
    const control = this.SUBRULE(this.wholeExpression);
    this.CONSUME(T.Comma, { ERR_MSG: expecting('keep') });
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
    this.CONSUME(T.Comma, { ERR_MSG: expecting('groupSize') });
    const size: Count = this.SUBRULE(this.count);
    return { kind: 'count', control, size, ignoreNull: this.SUBRULE(this.lastOption), range: this.since(first) };
  });

  /** `, ignoreNull=false)`, or the parenthesis alone. */
  private readonly lastOption = this.RULE('lastOption', (): boolean | undefined => {
    const ignoreNull = this.OPTION(() => {
      this.CONSUME(T.Comma);
      this.CONSUME(K.IGNORENULL, { ERR_MSG: expecting('ignoreNull') });
      this.CONSUME(T.Equals);
      return this.SUBRULE(this.boolean).value;
    });
    this.CONSUME(T.CloseParen);
    return ignoreNull;
  });
}
