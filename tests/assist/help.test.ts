import { describe, expect, it } from 'vitest';
import { hover } from '../../src/assist/hover.ts';
import { signatureHelp } from '../../src/assist/signature-help.ts';
import { startersFor } from '../../src/assist/starters.ts';
import { ask, sessionOn } from '../support/ask.ts';
import { atCursor, CIRCUMSTANCES, DEMO, knowledgeOf } from './knowledge.ts';

const knowledge = knowledgeOf();

it.each([
  ['select in_range(‸', 'in_range', 'x'],
  ["select in_range(a, 'upper'='‸1', 'lower'='0')", 'in_range', "'upper'"],
  ["select in_range(a, 'lower'='0', ‸", 'in_range', "'upper'"],
  ['select max_by(a, (b + ‸', 'max_by', 'y'],
  ['select max_by(abs(‸a), b)', 'abs', 'x'],
  ['select max_by(abs(a)‸, b)', 'max_by', 'x'],
  ['select abs(a, ‸', 'abs', undefined],
  ['select abs(a)‸', undefined, undefined],
  ['select nothing(‸', undefined, undefined],
])('gives the signature at %s', (marked, name, parameter) => {
  const help = signatureHelp(...atCursor(marked), knowledge.functions);
  const range = help?.parameters[help.active]?.range;
  expect(help?.signature.split('(')[0]).toBe(name);
  expect(range && help.signature.slice(range.start, range.end)).toBe(parameter);
});

it.each([
  ['select TO‸P_K(a)', 'Example:\n```\nselect top_k('],
  ["select top_k(a, 'k'='‸2')", 'a whole number from 1 to 1000'],
  ['select te‸mperature from root.plant.pump*', '` root.plant.pump3.temperature ` FLOAT, °C'],
  ['select a from root.pl‸ant.*', 'more'],
  ['select a from root.plant.$‸pump', 'is now ` pump2 `'],
  ['select a from root.b group by ($__in‸terval)', 'one window for each pixel'],
  ['select a from root.b fi‸ll(0)', 'Replaces nulls'],
])('explains %s', async (marked, part) => {
  expect((await hover(...atCursor(marked), knowledge))?.markdown.toLowerCase()).toContain(part.toLowerCase());
});

it('shows a name as text, whatever Markdown it holds', async () => {
  const odd = knowledgeOf(sessionOn('Time,root.a.`![x](y)``z`(INT32)\n1,1\n'));
  expect((await hover(...atCursor('select ‸* from root.a'), odd))?.markdown).toBe(
    '- ``` root.a.`![x](y)``z` ``` INT32'
  );
});

describe('starters', () => {
  it.each([
    ['', 'SELECT temperature\nFROM root.ln.wf01.wt01'],
    ['select avg(speed) from root.plant.pump*', 'SELECT speed\nFROM root.plant.pump1'],
    ['select status from root.ln.wf02.wt02 where', 'SELECT temperature\nFROM root.ln.wf01.wt01'],
  ])('begin from %j', async (sql, first) => {
    expect((await startersFor(sql, DEMO.createContext()))[0].sql).toBe(first);
  });

  it('all give rows on the demo plant', async () => {
    const starters = await startersFor('select vibration from root.plant.pump2', DEMO.createContext());
    expect(starters).toHaveLength(27);
    for (const { sql } of starters) {
      expect((await ask(sql, DEMO, CIRCUMSTANCES)).rows.length, sql).toBeGreaterThan(0);
    }
  });

  it('all run on names that need backquotes', async () => {
    const session = sessionOn('Time,root.`a b`.last(INT32)\n1735689600000,1\n');
    const starters = await startersFor('', session.createContext());
    expect(starters[0].sql).toBe('SELECT `last`\nFROM root.`a b`');
    await Promise.all(starters.map(({ sql }) => ask(sql, session, CIRCUMSTANCES)));
  });

  it('offer only listings when there is no numeric series', async () => {
    const starters = await startersFor('', sessionOn(undefined, { demo: false }).createContext());
    expect(starters.map(({ sql }) => sql.split(' ')[0])).toEqual(['SHOW', 'SHOW']);
  });
});
