import { parseStatement } from '../../../src/language/parse.ts';
import type { Select } from '../../../src/language/statement.ts';
import { DEFAULT_LIMITS } from '../../../src/limits/limits.ts';
import { askAsJson, sessionOn } from '../../support/ask.ts';
import type { Answer, TestServer } from '../server/test-server.ts';
import { type Cause, CAUSES, REFUSALS } from './causes.ts';
import { inOrderOf, sameAnswer, withoutEmptyRows } from './comparison.ts';
import { finish } from './finishing.ts';
import { printForServer } from './rewriting.ts';

/** A guess at why a statement's answers differ, and what to ask each side to test it. */
interface Hypothesis {
  causes: Cause[];
  ours: Select;
  theirs: Select;
  /** FILL and paging are left out for the server, and done by `finish`. */
  isFinishedHere: boolean;
}

export interface Verdict {
  verdict: string;
  /** Set if no cause was found. */
  report?: string;
}

export async function judge(statements: string[], csv: string, server: TestServer): Promise<Verdict[]> {
  await server.load(csv);
  const session = sessionOn(csv);
  const askOurs = (sql: string) => askAsJson(sql, session) as Promise<Answer>;
  const verdicts: Verdict[] = [];
  const disputes = [];
  for (const [i, theirs] of (await server.ask(statements)).entries()) {
    const select = parseStatement(statements[i], DEFAULT_LIMITS) as Select;
    const ours = await askOurs(statements[i]);
    if (sameAnswer(ours, withoutEmptyRows(inOrderOf(ours, theirs), select))) {
      verdicts.push({ verdict: ours.error ? 'Both refuse it' : 'Agree, once rows that are all null are dropped' });
    } else {
      disputes.push({ sql: statements[i], ours, theirs, hypotheses: hypothesesFor(select) });
    }
  }

  const replies = await server.ask(disputes.flatMap(({ hypotheses }) => hypotheses.map(textForServer)));
  for (const { sql, hypotheses, ...first } of disputes) {
    const tests = [];
    for (const hypothesis of hypotheses) {
      const ours = await askOurs(printForServer(hypothesis.ours));
      tests.push({ hypothesis, ...settle(hypothesis, ours, replies.shift()!) });
    }
    const proven = tests.find(({ ours, theirs }) => !ours.error && sameAnswer(ours, theirs));
    const last = tests.at(-1) ?? first;
    const refusal = REFUSALS.find(([message]) => message.test(last.theirs.error?.message ?? ''));
    if (proven) {
      verdicts.push({ verdict: describe(proven.hypothesis) });
    } else if (refusal && first.theirs.error) {
      verdicts.push({ verdict: `${refusal[1]}: ${refusal[2]}` });
    } else {
      const tried = hypotheses.length > 0 ? `\n  last tried: ${textForServer(hypotheses.at(-1)!)}` : '';
      verdicts.push({ verdict: 'Unexplained', report: `${sql}${tried}\n  ${firstDifference(last.ours, last.theirs)}` });
    }
  }
  return verdicts;
}

/** Each cause alone, and then ever more of them together. */
function hypothesesFor(select: Select): Hypothesis[] {
  const text = printForServer(select);
  const applies = ({ respell, avoid, correct }: Cause) =>
    correct ? correct.when(select) : printForServer((respell ?? avoid)!(select)) !== text;
  const suspects = CAUSES.filter(applies);
  const canFinish = Boolean(select.limit ?? (select.fill && select.fill.kind !== 'constant'));
  const suppose = (causes: Cause[], isFinishedHere: boolean): Hypothesis => {
    const ours = causes.reduce((changed, { avoid }) => avoid?.(changed) ?? changed, select);
    const theirs = causes.reduce((changed, { respell }) => respell?.(changed) ?? changed, ours);
    return { causes, ours, theirs, isFinishedHere };
  };
  const together = suspects.map((_, i) => suspects.slice(0, i + 1)).slice(canFinish ? 0 : 1);
  return [
    ...(canFinish ? [suppose([], true)] : []),
    ...suspects.map((cause) => suppose([cause], false)),
    ...together.map((causes) => suppose(causes, canFinish)),
  ];
}

function splitEnding(select: Select) {
  const isConstant = select.fill?.kind === 'constant';
  return {
    start: { ...select, limit: undefined, offset: undefined, fill: isConstant ? select.fill : undefined },
    end: { ...select, fill: isConstant ? undefined : select.fill },
  };
}

function textForServer({ theirs, isFinishedHere }: Hypothesis) {
  return printForServer(isFinishedHere ? splitEnding(theirs).start : theirs);
}

function settle({ causes, theirs: select, isFinishedHere }: Hypothesis, ours: Answer, reply: Answer) {
  const corrected = causes.reduce((answer, { correct }) => correct?.apply(answer) ?? answer, inOrderOf(ours, reply));
  return {
    ours,
    theirs: isFinishedHere ? finish(corrected, splitEnding(select).end) : withoutEmptyRows(corrected, select),
  };
}

function describe({ causes, ours: { fill }, isFinishedHere }: Hypothesis) {
  if (causes.length === 0) {
    return fill && fill.kind !== 'constant'
      ? 'defect: FILL takes values from other devices, or from neighbours in sorted order'
      : 'dialect: LIMIT and OFFSET count rows after those that are all null are dropped';
  }
  return causes.length > 1 || isFinishedHere
    ? 'Several of these causes at once'
    : `${causes[0].kind}: ${causes[0].title}`;
}

function firstDifference(ours: Answer, theirs: Answer) {
  const only = (answer: Answer, row: number) => ({ ...answer, rows: [answer.rows?.[row] ?? []] });
  const length = Math.max(ours.rows?.length ?? 0, theirs.rows?.length ?? 0);
  const row = Array.from({ length }).findIndex((_, i) => !sameAnswer(only(ours, i), only(theirs, i)));
  const show = ({ error, rows }: Answer) =>
    error?.message.slice(0, 200) ?? `${JSON.stringify(rows?.[row])} of ${rows?.length}`;
  return `row ${row}: Rootline ${show(ours)}, IoTDB ${show(theirs)}`;
}
