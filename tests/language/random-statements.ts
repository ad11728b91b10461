import fc from 'fast-check';

type Text = fc.Arbitrary<string>;

const any = (...texts: string[]): Text => fc.constantFrom(...texts);
const optional = (text: Text): Text => fc.oneof(fc.constant(''), text);
const list = (item: Text): Text => fc.array(item, { minLength: 1, maxLength: 3 }).map((items) => items.join(', '));

/** A template whose holes are filled at random. */
function sql(pieces: TemplateStringsArray, ...holes: Text[]): Text {
  return fc.tuple(...holes).map((filled) => String.raw(pieces, ...filled));
}

const AWKWARD =
  'select from last not case end when as and in is for limit desc true null keep level now value offset 1d 5min'.split(
    ' '
  );
const name = any(
  's1',
  '温度',
  'é',
  '0700HK',
  '`a b`',
  '`x``y`',
  '`1`',
  '`time`',
  ...AWKWARD.map((word) => `\`${word}\``)
);
const step = fc.oneof(name, any('*', '**', 'd*', '*d', '*d*', '{a,`b,c`}', 'p{1,2}', '$v', 'p${n}', 'end', 'from'));
const path = fc.oneof(name, any('*', '**', 'd*', '*1', 'count', 'device'), sql`${step}.${step}`, sql`root.${step}`);
const duration = any('5m', '1h30m', '1MO', '500us', '$__interval', '${n}m');
const datetime = any('2024-01-31', '2024/1/2 03:04', '2024.01.31T08:00:00.5+05:30', '2024-01-31T08:00Z', 'now()');
const instant = fc.oneof(datetime, sql`${datetime} ${any('+', '-')} ${duration}`, any('$__from - 1d'));
const number = any('0', '007', '-1', '+ 2', '1.', '.5', '1.2E-3', '-9223372036854775808');
const string = any("''", "'it''s'", '"a""b"', "'a;b -- c'", "'\\'", "'two\nlines'");
const constant = fc.oneof(number, string, instant, any('true', 'FALSE', '$v', '$__interval'));
const operator = any(...'+ - * / % = == != <> < <= > >= and AND && & or || |'.split(' '));
const not = optional(any('not'));

const { expression } = fc.letrec<{ expression: string; operand: string }>((tie) => {
  const [inner, operand] = [tie('expression'), tie('operand')];
  return {
    operand: fc.oneof(path, path, constant, any('time', 'Timestamp', '__endTime'), sql`(${inner})`, sql`(${inner})`),
    expression: fc.oneof(
      { maxDepth: 4, depthSize: 'medium' },
      fc.oneof(path, constant),
      sql`${operand} ${operator} ${inner}`,
      sql`${inner} ${operator} ${operand}`,
      sql`${any('-', '+', '!', 'not ', '- -', '!!')}${operand}`,
      sql`${operand} ${not} like ${string} ${optional(any("escape '!'"))}`,
      sql`${operand} ${not} regexp ${string}`,
      sql`${inner} ${not} between ${operand} and ${operand}`,
      sql`${inner} is ${not} null`,
      sql`${inner} ${not} ${any('in', 'contains')} (${list(constant)})`,
      sql`case ${optional(operand)} when ${inner} then ${inner} ${optional(sql`else ${operand}`)} end`,
      sql`cast(${inner} as ${any('INT32', 'text')})`,
      sql`extract(${any('hour', 'DAY_OF_WEEK')} from ${inner})`,
      sql`substring(${inner} from 1 ${optional(any('for 2'))})`,
      sql`${any('sin', 'Top_K', 'count', '$f')}(${list(operand)}${optional(sql`, 'k' = ${string}`)})`
    ),
  };
});

const option = optional(any(', ignoreNull=false', ', IGNORENULL = true'));
const grouping = fc.oneof(
  sql`(${duration}${optional(sql`, ${duration}`)})`,
  sql`time([${instant}, 100), ${duration})`,
  sql`((-5, ${instant}], ${duration}, ${duration}), level = 1, 2`,
  sql`(${duration}, offset=${any('', '-')}${duration})`,
  sql`${optional(any('(1d),'))} value(${expression})`,
  any('level = $n', 'session(1h)'),
  sql`variation(${expression}${optional(any(', 2.5'))}${option})`,
  sql`condition(${expression}, ${any('3', 'keep >= 2', 'KEEP == 1')}${option})`,
  sql`count(${expression}, 5${option})`
);
const sortKey = sql`${expression} ${optional(any('asc', 'desc'))} ${optional(any('nulls first', 'nulls last'))}`;
const clauses = [
  sql`where ${expression}`,
  sql`group by ${grouping}`,
  sql`having ${expression}`,
  sql`fill(${fc.oneof(any('previous', 'previous, 5m', 'linear'), constant)})`,
  sql`order by ${list(sortKey)}`,
  any('limit 5', 'offset 1 limit $n', 'slimit 2 soffset 1'),
  any('align by device', 'align by time'),
];
const column = sql`${expression}${optional(sql` as ${fc.oneof(name, any("'a b'", '12', 'end'))}`)}`;

const { select } = fc.letrec<{ select: string }>((tie) => {
  const source = fc.oneof({ maxDepth: 2 }, { weight: 5, arbitrary: list(sql`root.${step}`) }, sql`(${tie('select')})`);
  const rest = fc.tuple(...clauses.map(optional)).map((parts) => parts.join(' '));
  return { select: sql`select ${optional(any('last'))} ${list(column)} from ${source} ${rest}` };
});

/** Mostly valid statements, which use every part of the grammar with the most awkward names. */
export const statements: Text = fc.oneof(
  { weight: 20, arbitrary: sql`${optional(any('explain'))} ${select}` },
  sql`show ${any('timeseries', 'latest timeseries', 'storage group', 'child nodes')} ${optional(sql`root.${step}`)} limit 1`,
  sql`show devices ${optional(any('with database'))} where device contains ${string}`,
  sql`count timeseries root.${step} ${any('where datatype = FLOAT', "where timeseries contains 'a'", '')} group by level = 1`,
  sql`count nodes root.${step} level = 2`
);

const DEBRIS = [
  ...AWKWARD,
  ...'( ) [ ] { } , . ; * ** - -- + ! = \' " ` $ ${ 1 1e 1.5 2024-1- root group by'.split(' '),
];
const debris = fc.oneof(
  any(...DEBRIS, '', ' ', '\n', ' -- note\n', '\n-- note\n'),
  fc.string({ unit: 'binary', maxLength: 2 })
);

/** Statements with a few pieces cut out, put in or replaced. */
export const damagedStatements: Text = fc
  .tuple(statements, fc.array(fc.tuple(fc.nat(), fc.nat(2), debris), { minLength: 1, maxLength: 3 }))
  .map(([statement, edits]) => {
    const pieces = statement.split(/\b|(?= )/);
    edits.forEach(([at, removed, inserted]) => pieces.splice(at % pieces.length, removed, inserted));
    return pieces.join('');
  });
