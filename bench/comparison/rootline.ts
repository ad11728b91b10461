import { type Answer, type Data, type Queries, START, windowMs, WINDOWS } from './workloads.ts';

/** `ask` takes a statement on the device `root.data` from its text to the values of its result. */
export function rootline(ask: (sql: string) => Promise<Answer>, data: Data): Queries {
  const query =
    (columns: string, clauses = '') =>
    (): Promise<Answer> =>
      ask(`select ${columns} from root.data ${clauses}`);
  const width = windowMs(data);
  return {
    arithmetic: query('sum((s1 + s2) * 2 - s1 / s2)'),
    sines: query('sum(sin(s1 + sin(s2)))'),
    filter: query('count(s1)', 'where s1 > 55 and s2 < 60'),
    derivative: query("top_k(derivative(s1), 'k'='1')"),
    top: query("top_k(s1, 'k'='100')"),
    windows: query('avg(s1), max_value(s1)', `group by ([${START}, ${START + WINDOWS * width}), ${width}ms)`),
    m4: query(`m4(s1, 'timeInterval'='${width}')`),
    join: query('sum(s1 + s3)'),
  };
}
