import { type IOrAlt, type IToken, tokenMatcher } from 'chevrotain';
import { DEFAULT_LIMITS, type Limits } from '../../limits/limits.ts';
import type { Call, Case, Cast, Constant, Expression, Variable } from '../expression.ts';
import { Numeral } from '../lexer/scanner.ts';
import * as T from '../lexer/token-types.ts';
import { K, rangeOf } from '../lexer/token-types.ts';
import { PRECEDENCE } from '../precedence.ts';
import { expecting, expectingTokens } from './expectations.ts';
import { checkHeight, nestingError } from './nesting.ts';
import { OperandGrammar } from './operand-grammar.ts';
import { type Argument, callOf, fieldOf, infixOf, precedenceAt, prefixed } from './operations.ts';

/** Reads expressions by precedence climbing, which keeps the call stack far shallower than a rule for each level. */
export class ExpressionGrammar extends OperandGrammar {
  private limits: Limits = DEFAULT_LIMITS;
  private depth = 0;

  start(tokens: IToken[], limits: Limits): void {
    this.input = tokens;
    this.limits = limits;
    this.depth = 0;
  }

  /** An expression that is no part of another. */
  protected readonly wholeExpression = this.RULE('wholeExpression', (): Expression => {
    const expression = this.SUBRULE(this.expression);
    this.ACTION(() => checkHeight(expression, this.limits));
    return expression;
  });

  /** Takes the operators that bind more tightly than `floor`. */
  private readonly expression = this.RULE('expression', (floor = 0): Expression => {
    const first = this.here();
    // Each level is a pair of parentheses or a level of the tree, and each of the two is limited.
    this.depth++;
    if (this.depth > 2 * this.limits.nesting + 1) {
      throw nestingError(this.limits, rangeOf(first));
    }
    const prefixes: IToken[] = [];
    this.MANY({
      GATE: () => !tokenMatcher(this.LA(1), T.Sign) || this.LA(2).tokenType !== Numeral,
      DEF: () => prefixes.push(this.CONSUME(T.Prefix)),
    });
    const operand = this.SUBRULE(this.operand);
    let left = prefixes.length > 0 ? this.ACTION(() => prefixed(prefixes, operand, this.since(first).end)) : operand;
    this.MANY1({
      GATE: () => precedenceAt(this.LA(1), this.LA(2)) > floor,
      DEF: () => {
        left = this.OR([
          {
            ALT: () => {
              const operator = this.CONSUME(T.Infix);
              const right = this.SUBRULE(this.expression, { ARGS: [precedenceAt(operator)] });
              return this.ACTION(() => infixOf(left, operator, right, this.since(first)));
            },
          },
          { ALT: () => this.SUBRULE(this.predicate, { ARGS: [left, first] }) },
          { ALT: () => this.SUBRULE(this.nullTest, { ARGS: [left, first] }) },
        ]);
      },
    });
    this.depth--;
    return left;
  });

  private readonly predicate = this.RULE('predicate', (operand: Expression, first: IToken): Expression => {
    const negated = this.OPTION(() => this.CONSUME(K.NOT)) !== undefined;
    return this.OR({
      DEF: [
        {
          ALT: () => {
            this.CONSUME(K.LIKE);
            const pattern = this.SUBRULE(this.text);
            const escape = this.OPTION1(() => {
              this.CONSUME(K.ESCAPE);
              return this.SUBRULE(this.string);
            });
            return { kind: 'like' as const, negated, operand, pattern, escape, range: this.since(first) };
          },
        },
        {
          ALT: () => {
            this.CONSUME(K.REGEXP);
            return {
              kind: 'regexp' as const,
              negated,
              operand,
              pattern: this.SUBRULE1(this.text),
              range: this.since(first),
            };
          },
        },
        {
          ALT: () => {
            this.CONSUME(K.BETWEEN);
            const low = this.SUBRULE(this.expression, { ARGS: [PRECEDENCE.between] });
            this.CONSUME(T.Conjunction);
            const high = this.SUBRULE1(this.expression, { ARGS: [PRECEDENCE.between] });
            return { kind: 'between' as const, negated, operand, low, high, range: this.since(first) };
          },
        },
        {
          ALT: () => {
            this.CONSUME(T.Membership);
            return {
              kind: 'in' as const,
              negated,
              operand,
              items: this.SUBRULE(this.itemList),
              range: this.since(first),
            };
          },
        },
      ],
      ERR_MSG: expecting('predicate'),
    });
  });

  private readonly itemList = this.RULE('itemList', (): Constant[] => {
    const items: Constant[] = [];
    const options = { ARGS: [expecting('listItem')] as [string] };
    this.CONSUME(T.OpenParen);
    items.push(this.SUBRULE(this.constant, options));
    this.MANY(() => {
      this.CONSUME(T.Comma);
      items.push(this.SUBRULE1(this.constant, options));
    });
    this.CONSUME(T.CloseParen, { ERR_MSG: expecting('commaOrClose') });
    return items;
  });

  private readonly nullTest = this.RULE('nullTest', (operand: Expression, first: IToken): Expression => {
    this.CONSUME(K.IS);
    const negated = this.OPTION(() => this.CONSUME(K.NOT)) !== undefined;
    this.CONSUME(K.NULL);
    return { kind: 'isNull', negated, operand, range: this.since(first) };
  });

  /** Built once, as they are the same for every operand. */
  private readonly operands: Array<IOrAlt<Expression>> = [
    { ALT: () => this.SUBRULE(this.path) },
    { ALT: () => this.SUBRULE(this.timeFilter) },
    { ALT: () => this.SUBRULE(this.constant) },
    { ALT: () => this.SUBRULE(this.call) },
    { ALT: () => this.SUBRULE(this.caseExpression) },
    { ALT: () => ({ kind: 'time', range: rangeOf(this.CONSUME(K.TIME)) }) },
    { ALT: () => ({ kind: 'time', range: rangeOf(this.CONSUME(K.TIMESTAMP)) }) },
    { ALT: () => ({ kind: 'endTime', range: rangeOf(this.CONSUME(K.__ENDTIME)) }) },
    {
      ALT: () => {
        this.CONSUME(T.OpenParen);
        const inner = this.SUBRULE(this.expression);
        this.CONSUME(T.CloseParen);
        return inner;
      },
    },
  ];

  private readonly operand = this.RULE('operand', (): Expression =>
    this.OR({ DEF: this.operands, ERR_MSG: expecting('operand') })
  );

  /** People who know Grafana's SQL data sources write `$__timeFilter(time)`. */
  private readonly timeFilter = this.RULE('timeFilter', (): Variable => {
    const first = this.CONSUME(T.TimeFilter);
    this.OPTION(() => {
      this.CONSUME(T.OpenParen);
      this.OPTION1(() => this.CONSUME(K.TIME));
      this.CONSUME(T.CloseParen);
    });
    return { kind: 'variable', text: first.image, range: this.since(first) };
  });

  private readonly call = this.RULE('call', (): Call | Cast => {
    const name = this.CONSUME(T.FunctionName);
    const written: Argument[] = [];
    this.CONSUME(T.OpenParen);
    this.MANY_SEP({
      SEP: T.Comma,
      DEF: () => {
        const bare = this.here().tokenType !== T.OpenParen;
        written.push({ expression: this.SUBRULE(this.expression), bare });
      },
    });
    const takes = (form: string) => (): boolean => written.length === 1 && name.image.toUpperCase() === form;
    const type = this.OPTION({ GATE: takes('CAST'), DEF: () => this.SUBRULE(this.castType) });
    const bounds = this.OPTION1({ GATE: takes('SUBSTRING'), DEF: () => this.SUBRULE(this.substringBounds) });
    const time = this.OPTION2({ GATE: takes('EXTRACT'), DEF: () => this.SUBRULE(this.extractSource) });
    this.CONSUME(T.CloseParen, { ERR_MSG: written.length > 0 ? expecting('commaOrClose') : expecting('operand') });
    const range = this.since(name);
    return this.ACTION(() => {
      if (type) {
        return { kind: 'cast', operand: written[0].expression, typeName: type.image, typeRange: rangeOf(type), range };
      }
      const call = callOf(name, written, range);
      if (time) {
        return { ...call, args: [time, fieldOf(written[0].expression)], attributes: [], keywordForm: true };
      }
      return bounds ? { ...call, args: [written[0].expression, ...bounds], attributes: [], keywordForm: true } : call;
    });
  });

  protected readonly typeName = this.RULE('typeName', (): IToken =>
    this.OR({
      DEF: [{ ALT: () => this.CONSUME(T.Name) }, { ALT: () => this.CONSUME(T.Placeholder) }],
      ERR_MSG: expecting('typeName'),
    })
  );

  private readonly castType = this.RULE('castType', (): IToken => {
    this.CONSUME(K.AS);
    return this.SUBRULE(this.typeName);
  });

  private readonly substringBounds = this.RULE('substringBounds', (): Expression[] => {
    this.CONSUME(K.FROM);
    const bounds = [this.SUBRULE(this.constant, { ARGS: [expecting('substringStart')] })];
    this.OPTION(() => {
      this.CONSUME(K.FOR);
      bounds.push(this.SUBRULE1(this.constant, { ARGS: [expecting('substringLength')] }));
    });
    return bounds;
  });

  private readonly extractSource = this.RULE('extractSource', (): Expression => {
    this.CONSUME(K.FROM);
    return this.SUBRULE(this.expression);
  });

  private readonly caseExpression = this.RULE('caseExpression', (): Case => {
    const first = this.CONSUME(K.CASE);
    const subject = this.OPTION(() => this.SUBRULE(this.expression));
    const branches: Array<Case['branches'][number]> = [];
    this.AT_LEAST_ONE({
      DEF: () => {
        this.CONSUME(K.WHEN);
        const when = this.SUBRULE1(this.expression);
        this.CONSUME(K.THEN);
        branches.push({ when, then: this.SUBRULE2(this.expression) });
      },
      ERR_MSG: expectingTokens('WHEN'),
    });
    const otherwise = this.OPTION1(() => {
      this.CONSUME(K.ELSE);
      return this.SUBRULE3(this.expression);
    });
    this.CONSUME(K.END, { ERR_MSG: otherwise ? expectingTokens('END') : expecting('caseBranchOrEnd') });
    return { kind: 'case', subject, branches, otherwise, range: this.since(first) };
  });
}
