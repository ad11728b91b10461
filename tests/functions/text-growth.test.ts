import { expect, test } from 'vitest';
import { ask, sessionOn } from '../support/ask.ts';

const lengthened = (times: number) =>
  `${'replace('.repeat(times)}cast(s1 as TEXT)${", '.', '..........')".repeat(times)}`;

test('nested calls cannot grow one text without end', async () => {
  await expect(ask(`select ${lengthened(12)} from root.sg.d1`, 'Time,root.sg.d1.s1(DOUBLE)\n1,0.5')).rejects.toThrow(
    'A text would grow'
  );
});

test.each([
  lengthened(4),
  `concat(cast(s1 as TEXT), 'target1'='${'x'.repeat(10_000)}')`,
  `jexl(s1, 'expr'='x -> {var s = "" + x; ${'s += s;'.repeat(12)}}')`,
])('many long texts count against the points limit: case %#', async (expression) => {
  const session = sessionOn(undefined, { limits: { points: 100_000 } });
  await expect(ask(`select ${expression} from root.sg.d1`, session)).rejects.toThrow('"points" limit');
  await expect(ask('select cast(s1 as TEXT) from root.sg.d1', session)).resolves.toBeDefined();
});
