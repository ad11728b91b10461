import { EmbeddedActionsParser, type IOrAlt, type IToken } from 'chevrotain';
import type { SourceRange } from '../../diagnostics/errors.ts';
import type {
  BooleanLiteral,
  Constant,
  Duration,
  Instant,
  NumberLiteral,
  PathExpression,
  StringLiteral,
  Variable,
} from '../expression.ts';
import { Datetime, Numeral, Text, VOCABULARY } from '../lexer/scanner.ts';
import * as T from '../lexer/token-types.ts';
import { K, rangeOf } from '../lexer/token-types.ts';
import { macroNamed } from '../macros.ts';
import type { Count } from '../statement.ts';
import { CODE_PROVIDER, expecting } from './expectations.ts';
import { countOf, datetimeOf, durationOf, numberOf, stringOf, variableOf } from './literals.ts';
import { pathOf } from './paths.ts';

/**
 * The grammar is one chevrotain parser, built up in layers; this one reads literals and paths. Chevrotain first runs
 * each rule on dummy tokens to record its shape, so whatever looks inside a result goes through `ACTION`. `ERR_MSG`
 * is a code from `expectations.ts`.
 */
export class OperandGrammar extends EmbeddedActionsParser {
  constructor({ validate }: { validate: boolean }) {
    super(VOCABULARY, { maxLookahead: 1, skipValidations: !validate, errorMessageProvider: CODE_PROVIDER });
  }

  /** The next token, to be given to `since` later. */
  protected here(): IToken {
    return this.LA(1);
  }

  protected since(first: IToken): SourceRange {
    return this.ACTION(() => rangeOf(first, this.LA(0)));
  }

  protected readonly variable = this.RULE('variable', (): Variable => variableOf(this.CONSUME(T.Placeholder)));

  protected readonly string = this.RULE('string', (): StringLiteral => stringOf(this.CONSUME(Text)));

  protected readonly text = this.RULE('text', (): StringLiteral | Variable =>
    this.OR({
      DEF: [{ ALT: () => this.SUBRULE(this.string) }, { ALT: () => this.SUBRULE(this.variable) }],
      ERR_MSG: expecting('text'),
    })
  );

  protected readonly number = this.RULE('number', (): NumberLiteral => {
    const sign = this.OPTION(() => this.CONSUME(T.Sign));
    const digits = this.CONSUME(Numeral);
    return this.ACTION(() => numberOf(digits, sign));
  });

  protected readonly count = this.RULE('count', (): Count =>
    this.OR({
      DEF: [
        {
          ALT: () => {
            const digits = this.CONSUME(Numeral);
            return this.ACTION(() => countOf(digits));
          },
        },
        { ALT: () => this.SUBRULE(this.variable) },
      ],
      ERR_MSG: expecting('count'),
    })
  );

  protected readonly boolean = this.RULE('boolean', (): BooleanLiteral => {
    const token = this.OR({
      DEF: [{ ALT: () => this.CONSUME(K.TRUE) }, { ALT: () => this.CONSUME(K.FALSE) }],
      ERR_MSG: expecting('boolean'),
    });
    return { kind: 'boolean', value: token.tokenType === K.TRUE, range: this.since(token) };
  });

  protected readonly duration = this.RULE('duration', (): Duration =>
    this.OR({
      DEF: [{ ALT: () => durationOf(this.CONSUME(T.TimeSpan)) }, { ALT: () => this.SUBRULE(this.variable) }],
      ERR_MSG: expecting('duration'),
    })
  );

  /** A datetime, `now()` or a variable, and the durations that are added to it. */
  protected readonly instant = this.RULE('instant', (): Instant | Variable => {
    const first = this.here();
    const base = this.OR([
      {
        ALT: () => {
          const token = this.CONSUME(Datetime);
          return this.ACTION(() => datetimeOf(token));
        },
      },
      {
        ALT: () => {
          this.CONSUME(K.NOW);
          this.CONSUME(T.OpenParen);
          this.CONSUME(T.CloseParen);
          return { kind: 'now' as const, range: this.since(first) };
        },
      },
      { ALT: () => this.SUBRULE(this.variable) },
    ]);
    const shifts: Array<Instant['shifts'][number]> = [];
    this.MANY({
      GATE: () => this.isShiftAhead(base.kind === 'variable' && shifts.length === 0),
      DEF: () => {
        const sign = this.CONSUME(T.Sign).image === '-' ? '-' : '+';
        shifts.push({ sign, duration: this.SUBRULE(this.duration) });
      },
    });
    return base.kind === 'variable' && shifts.length === 0
      ? base
      : { kind: 'instant', base, shifts, range: this.since(first) };
  });

  /** `now() - $ago` is a shift, but `$a - $b` and `now() - $__from` are subtractions. */
  private isShiftAhead(afterVariable: boolean): boolean {
    const { tokenType, image } = this.LA(2);
    if (tokenType !== T.Placeholder) {
      return tokenType === T.TimeSpan;
    }
    const macro = macroNamed(image);
    return macro ? macro === '__interval' : !afterVariable;
  }

  /** Built once, as a list may have tens of thousands of items. */
  private readonly constants: Array<IOrAlt<Constant>> = [
    { ALT: () => this.SUBRULE(this.number) },
    { ALT: () => this.SUBRULE(this.string) },
    { ALT: () => this.SUBRULE(this.boolean) },
    { ALT: () => this.SUBRULE(this.instant) },
  ];

  protected readonly constant = this.RULE('constant', (expected?: string): Constant =>
    this.OR({ DEF: this.constants, ERR_MSG: expected })
  );

  /** Reads the levels after the first. */
  private pathFrom(first: IToken): PathExpression {
    const tokens = [first];
    this.MANY(() => {
      this.CONSUME(T.Dot);
      tokens.push(this.CONSUME(T.Step, { ERR_MSG: expecting('step') }));
    });
    return this.ACTION(() => pathOf(tokens));
  }

  protected readonly path = this.RULE('path', (): PathExpression => this.pathFrom(this.CONSUME(T.FirstStep)));

  protected readonly fullPath = this.RULE('fullPath', (): PathExpression => {
    const first = this.OR({
      DEF: [
        { ALT: () => this.CONSUME(K.ROOT) },
        { ALT: () => this.CONSUME(T.Placeholder) },
        { ALT: () => this.CONSUME(T.VariableStep) },
      ],
      ERR_MSG: expecting('fullPath'),
    });
    return this.pathFrom(first);
  });
}
