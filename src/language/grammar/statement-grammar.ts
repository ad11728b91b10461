import type { IToken, TokenType } from 'chevrotain';
import type { Expression } from '../expression.ts';
import * as T from '../lexer/token-types.ts';
import { K } from '../lexer/token-types.ts';
import type { Count, Listing, ListingFilter, Paging, Statement } from '../statement.ts';
import { expecting, expectingTokens } from './expectations.ts';
import { checkClauseOrder, SelectGrammar } from './select-grammar.ts';

type Subject = Listing['subject'];

/** The whole grammar: this layer adds SHOW and COUNT, and the two rules that parsing starts from. */
export class StatementGrammar extends SelectGrammar {
  /** Validating the grammar takes longer than all the rest of start-up, so only a test asks for it. */
  constructor(options: { validate: boolean }) {
    super(options);
    this.performSelfAnalysis();
  }

  readonly statement = this.RULE('statement', (): Statement => {
    const statement = this.OR({
      DEF: [
        { ALT: () => this.SUBRULE(this.select) },
        { ALT: () => this.SUBRULE(this.showListing) },
        { ALT: () => this.SUBRULE(this.countListing) },
      ],
      ERR_MSG: expecting('statement'),
    });
    this.MANY(() => this.CONSUME(T.Semicolon));
    this.CONSUME(T.End, { ERR_MSG: expecting('statementEnd') });
    return statement;
  });

  readonly loneExpression = this.RULE('loneExpression', (): Expression => {
    const expression = this.SUBRULE(this.wholeExpression);
    this.CONSUME(T.End, { ERR_MSG: expecting('expressionEnd') });
    return expression;
  });

  private readonly showListing = this.RULE('showListing', (): Listing => {
    const first = this.CONSUME(K.SHOW);
    const latest = this.OPTION({
      GATE: () => this.LA(2).tokenType === K.TIMESERIES,
      DEF: () => this.CONSUME(K.LATEST),
    });
    const subject = this.SUBRULE(this.showSubject);
    this.OPTION3({ GATE: () => subject === 'databases', DEF: () => this.CONSUME(K.DETAILS) });
    const hasPaths = subject !== 'functions' && subject !== 'version';
    const pattern = this.OPTION1({ GATE: () => hasPaths, DEF: () => this.SUBRULE(this.fullPath) });
    const withDatabase = this.OPTION2({
      GATE: () => subject === 'devices',
      DEF: () => {
        this.CONSUME(K.WITH);
        this.OR({
          DEF: [{ ALT: () => this.CONSUME(K.DATABASE) }, { ALT: () => this.SUBRULE(this.storageGroup) }],
          ERR_MSG: expectingTokens('DATABASE'),
        });
        return true;
      },
    });
    const filter = this.SUBRULE(this.optionalFilter, { ARGS: [subject] });
    const keywords: IToken[] = [];
    const paging: Paging = {};
    this.MANY(() => {
      const keyword = this.here();
      this.ACTION(() => checkClauseOrder(keywords, keyword));
      keywords.push(keyword);
      Object.assign(paging, this.SUBRULE(this.paging));
    });
    const parts = { subject, pattern, filter, latest: latest && true, withDatabase, ...paging };
    return { kind: 'show', ...parts, range: this.since(first) };
  });

  private readonly showSubject = this.RULE('showSubject', (): Subject =>
    this.OR({
      DEF: [
        { ALT: () => this.SUBRULE(this.stored) },
        { ALT: () => this.oneOf<Subject>(1, { FUNCTIONS: 'functions', VERSION: 'version' }) },
        {
          ALT: () => {
            this.CONSUME(K.CHILD);
            return this.oneOf<Subject>(2, { NODES: 'childNodes', PATHS: 'childPaths' });
          },
        },
      ],
      ERR_MSG: expecting('showSubject'),
    })
  );

  private readonly countListing = this.RULE('countListing', (): Listing => {
    const first = this.CONSUME(K.COUNT);
    const subject = this.SUBRULE(this.countSubject);
    const pattern = this.OPTION(() => this.SUBRULE(this.fullPath));
    const filter = this.SUBRULE(this.optionalFilter, { ARGS: [subject] });
    const level = this.OR({
      DEF: [
        { GATE: () => subject === 'nodes', ALT: () => this.SUBRULE(this.level) },
        {
          GATE: () => subject === 'timeseries',
          ALT: () => {
            this.CONSUME(K.GROUP);
            this.CONSUME(K.BY);
            return this.SUBRULE1(this.level);
          },
        },
        { GATE: () => subject !== 'nodes', ALT: () => undefined },
      ],
      ERR_MSG: expecting('level'),
    });
    return { kind: 'count', subject, pattern, filter, level, range: this.since(first) };
  });

  private readonly countSubject = this.RULE('countSubject', (): Subject =>
    this.OR({
      DEF: [{ ALT: () => this.SUBRULE(this.stored) }, { ALT: () => this.oneOf<Subject>(1, { NODES: 'nodes' }) }],
      ERR_MSG: expecting('countSubject'),
    })
  );

  /** What both SHOW and COUNT take. */
  private readonly stored = this.RULE('stored', (): Subject =>
    this.OR([
      { ALT: () => this.oneOf<Subject>(1, { TIMESERIES: 'timeseries', DEVICES: 'devices', DATABASES: 'databases' }) },
      { ALT: () => this.SUBRULE(this.storageGroup) },
    ])
  );

  /** The older name of a database. */
  private readonly storageGroup = this.RULE('storageGroup', (): Subject => {
    this.CONSUME(K.STORAGE);
    this.CONSUME(K.GROUP);
    return 'databases';
  });

  private readonly level = this.RULE('level', (): Count => {
    this.CONSUME(K.LEVEL);
    this.CONSUME(T.Equals);
    return this.SUBRULE(this.count);
  });

  private readonly optionalFilter = this.RULE('optionalFilter', (subject: Subject): ListingFilter | undefined =>
    this.OPTION({
      GATE: () => subject === 'timeseries' || subject === 'devices',
      DEF: () => {
        const first = this.CONSUME(K.WHERE);
        const contains = (keyword: TokenType, index: number) => (): ListingFilter => {
          this.CONSUME(keyword);
          this.consume(index, K.CONTAINS);
          return { kind: 'contains', text: this.subrule(index, this.text), range: this.since(first) };
        };
        const hasType = (): ListingFilter => {
          this.CONSUME(K.DATATYPE);
          this.CONSUME(T.Equals);
          return { kind: 'dataType', typeName: this.SUBRULE(this.typeName).image, range: this.since(first) };
        };
        const ofDevices = subject === 'devices';
        return this.OR({
          DEF: [
            { GATE: () => ofDevices, ALT: contains(K.DEVICE, 0) },
            { GATE: () => !ofDevices, ALT: contains(K.TIMESERIES, 1) },
            { GATE: () => !ofDevices, ALT: hasType },
          ],
          ERR_MSG: ofDevices ? expecting('deviceFilter') : expecting('seriesFilter'),
        });
      },
    })
  );
}
