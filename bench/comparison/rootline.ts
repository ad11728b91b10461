import { openSession } from '../../src/cli/sources.ts';
import type { Session } from '../../src/query/session.ts';
import { type Answer, type Contender, type Data, START, windowMs, WINDOWS } from './workloads.ts';

export function openFile(csvFile: string): Promise<Session> {
  return openSession({ data: [csvFile] }, {});
}

/** Each query goes from its text to its finished table, in a session whose tree has the device `root.data`. */
export function rootline(session: Session, data: Data): Contender {
  const query =
    (columns: string, clauses = '') =>
    async (): Promise<Answer> => {
      const table = (await session.answer(`select ${columns} from root.data ${clauses}`)).table();
      return table.columns.filter(({ role }) => role === 'value').flatMap(({ values }) => [...values]);
    };
  const width = windowMs(data);
  return {
    name: 'Rootline',
    queries: {
      arithmetic: query('sum((s1 + s2) * 2 - s1 / s2)'),
      sines: query('sum(sin(s1 + sin(s2)))'),
      filter: query('count(s1)', 'where s1 > 55 and s2 < 60'),
      derivative: query("top_k(derivative(s1), 'k'='1')"),
      top: query("top_k(s1, 'k'='100')"),
      windows: query('avg(s1), max_value(s1)', `group by ([${START}, ${START + WINDOWS * width}), ${width}ms)`),
      m4: query(`m4(s1, 'timeInterval'='${width}')`),
      join: query('sum(s1 + s3)'),
    },
  };
}
