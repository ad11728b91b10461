import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { column, lines, minute, read } from './read.ts';

const ROWS = ['2024-01-31 12:00,1.5,10', '2024-01-31 12:01,2.25,20', '2024-01-31 12:02,-3,30', '2024-01-31 12:03,4,40'];
const CLEAN = lines('time,a,b', ...ROWS);
const VALUES = { a: [1.5, 2.25, -3, 4], b: [10, 20, 30, 40] };
const TIMES = [0, 1, 2, 3].map((i) => Date.parse(minute(i)));

const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const quoteAll = (text: string, quote = '"') => text.replace(/[^,\n]+/g, `${quote}$&${quote}`);

describe('the same table, saved another way', () => {
  it.each<[string, string | Uint8Array]>([
    ['semicolons', CLEAN.replaceAll(',', ';')],
    ['semicolons and decimal commas', CLEAN.replaceAll(',', ';').replaceAll('.', ',')],
    ['tabs and decimal commas', CLEAN.replaceAll(',', '\t').replaceAll('.', ',')],
    ['quoted decimal commas', quoteAll(CLEAN).replaceAll('.', ',')],
    ['pipes', CLEAN.replaceAll(',', ' | ')],
    ['aligned with spaces', CLEAN.replaceAll(' ', 'T').replaceAll(',', '    ')],
    ['spaces, also between date and time', CLEAN.replace('time', 'date time').replaceAll(',', ' ')],
    ['padding', CLEAN.replaceAll(',', ' , ')],
    ['double quotes', quoteAll(CLEAN)],
    ['single quotes', quoteAll(CLEAN, "'")],
    ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
    ['CR', CLEAN.replaceAll('\n', '\r')],
    ['CR CR LF', CLEAN.replaceAll('\n', '\r\r\n')],
    ['no last line end', CLEAN.trimEnd()],
    ["DOS's end mark", `${CLEAN}\x1a`],
    ['NULs after a power cut', CLEAN.replace(ROWS[2], `${'\0'.repeat(20)}${ROWS[2]}`)],
    ['a byte order mark', `\ufeff${quoteAll(CLEAN)}`],
    ['UTF-16', utf16(`\ufeff${CLEAN}`)],
    ['UTF-16 without a mark', utf16(CLEAN)],
    ['big-endian UTF-16', utf16(`\ufeff${CLEAN}`).swap16()],
    ['gzip', gzipSync(CLEAN)],
    ['gzip in two members', Buffer.concat([gzipSync(CLEAN.slice(0, 40)), gzipSync(CLEAN.slice(40))])],
    ['gzipped UTF-16', gzipSync(utf16(`\ufeff${CLEAN}`))],
    ['sep=', `sep=;\n${CLEAN.replaceAll(',', ';')}`],
    ['trailing separators', CLEAN.replaceAll('\n', ',\n')],
    ['trailing separators below the header', lines('time,a,b', ...ROWS.map((row) => `${row},`))],
    ['an empty first column', CLEAN.replace(/^(?=.)/gm, ',')],
    ['empty rows', lines('', 'time,a,b', '', ROWS[0], '  ', ROWS[1], ',,', ...ROWS.slice(2), ',,', '')],
    ['a title', `Boiler report,,\n,,\n${CLEAN}`],
    ['details', `Serial,1234\nLatitude,52.1\nLongitude,4.3\nExported,2024-02-01 08:00\n\n${CLEAN}`],
    ['details that begin with a date', `2024-02-01 08:00\nTime,12:00\n${CLEAN}`],
    ['many details', `${'key,value\n'.repeat(100)}${CLEAN}`],
    [
      'comments',
      lines('# made 2024-02-01, by hand', 'time,a,b', ROWS[0], '# restarted, twice, today', ...ROWS.slice(1)),
    ],
    ['a header in a comment', `# Boiler\n# ${CLEAN}`],
    ['a row that is commented out', `${CLEAN}#2024-01-31 12:04,9,9\n`],
    ['groups above the names', `Details,Values,\n${CLEAN}`],
    ['a repeated header', lines('time,a,b', ROWS[0], '\ufefftime,a,b', ...ROWS.slice(1))],
    [
      'a header that changes',
      lines('time,a,b', ...ROWS.slice(0, 2), 'b,time,a', '30,2024-01-31 12:02,-3', '40,2024-01-31 12:03,4'),
    ],
    ['totals', `${CLEAN}Total,4.75,100\n`],
    ['totals under the first time', `${CLEAN}2024-01-31 12:00,4.75,100\n`],
    ['time last', CLEAN.replace(/^([^,\n]+),(.+)$/gm, '$2,$1')],
    ["R's row names", CLEAN.replace('time,', '')],
    ["pandas' nameless index", CLEAN.replace('time', '')],
    ['newest first', lines('time,a,b', ...ROWS.toReversed())],
    ['unsorted', lines('time,a,b', ROWS[2], ROWS[0], ROWS[3], ROWS[1])],
    ['a code fence', `\`\`\`csv\n${CLEAN}\`\`\`\n`],
  ])('%s', async (_, content) => {
    for (const stepBytes of [undefined, 7]) {
      const { values, times, warnings } = await read(content, {}, { stepBytes });
      expect({ values, times: times.a, warnings }).toEqual({ values: VALUES, times: TIMES, warnings: [] });
    }
  });
});

describe('headers', () => {
  it('numbers the columns of a file without one', async () => {
    expect((await read(lines(...ROWS))).values).toEqual({ column2: VALUES.a, column3: VALUES.b });
  });

  it('takes numbers for names beside a time', async () => {
    const { values } = await read(lines('time,0.5,1', '1706702400,7,8', '1706702460,9,10'));
    expect(values).toEqual({ '`0.5`': [7, 9], '`1`': [8, 10] });
  });

  it('moves units out of names, and leaves remarks in', async () => {
    const { units } = await read(
      column('T [°C],P (kW),P (Avg),"RH, %",v（m/s）,x[0],T [°F],T [°F]', ['1,2,3,4,5,6,7,8'])
    );
    expect(units).toEqual({
      T: '°C',
      P: 'kW',
      '`P (Avg)`': undefined,
      RH: '%',
      v: 'm/s',
      '`x[0]`': undefined,
      '`T [°F]`': '°F',
      T_2: '°F',
    });
  });

  it("reads a Campbell logger's four rows", async () => {
    const { units, values } = await read(
      lines(
        '"TOA5","site","CR1000","1234"',
        '"TIMESTAMP","RECORD","BattV","AirT"',
        '"TS","RN","Volts","Deg C"',
        '"","","Min","Avg"',
        '"2024-01-31 12:00:00",0,12.5,"NAN"',
        '"2024-01-31 12:01:00",1,12.4,3.5'
      )
    );
    expect(units).toMatchObject({ BattV: 'Volts', AirT: 'Deg C' });
    expect(values).toEqual({ RECORD: [0, 1], BattV: [12.5, 12.4], AirT: [3.5] });
  });

  it('makes a level of titles that tell columns apart', async () => {
    const { values } = await read(lines(',east,,west,', 'time,flow,temp,flow,temp', `${minute(0)},1,2,3,4`));
    expect(values).toEqual({ 'east.flow': [1], 'east.temp': [2], 'west.flow': [3], 'west.temp': [4] });
  });

  it('keeps series without points', async () => {
    expect((await read('Time,root.a.s(INT32),root.a.t(TEXT)\n')).types).toEqual({
      'root.a.s': 'INT32',
      'root.a.t': 'TEXT',
    });
  });

  it('takes names that objects have too', async () => {
    expect(Object.keys((await read(column('constructor,toString(valueOf)', ['1,2']), { types: {} })).values)).toEqual([
      'constructor',
      '`toString(valueOf)`',
    ]);
  });
});

describe('encodings', () => {
  const latin = (text: string) => Buffer.from(text, 'latin1');

  it('reads Windows-1252, even where it first shows far down', async () => {
    const early = await read(latin(column('Größe [°C]', ['1'])));
    expect([early.units, early.warnings]).toEqual([{ '`Größe`': '°C' }, []]);
    const late = await read(latin(column('state', [...Array(5000).fill('ok'), 'Störung'])));
    expect(late.values.state.at(-1)).toBe('Störung');
  });

  it('reads GBK, whose second bytes can look like separators, and doubts it where words are few', async () => {
    const gbk = latin(
      '\xca\xb1\xbc\xe4|\xce\xc2\xb6\xc8|\xd7\xb4\xcc\xac\n2024-01-31 12:00|1.5|\xd5\xfd\xb3\xa3\x96\x7c\n'
    );
    const { values, warnings } = await read(gbk);
    expect(values).toEqual({ 温度: [1.5], 状态: ['正常東'] });
    expect(warnings).toEqual([]);
    const unproven = Buffer.from(column('v', ['\xc2\xcc\xb5\xc6']), 'latin1');
    expect((await read(unproven)).warnings).toEqual([expect.stringContaining('read as gbk')]);
    expect((await read(unproven, { encoding: 'gbk' })).warnings).toEqual([]);
  });

  it('reports a bad byte in UTF-8', async () => {
    const { warnings } = await read(
      Buffer.concat([Buffer.from(column('state', ['läuft', 'öffnet', 'schließt'])), latin(`${minute(3)},St\xf6rung\n`)])
    );
    expect(warnings).toEqual([expect.stringMatching(/1 text with bytes .*"encoding".*line 5/)]);
  });

  it('joins accents to their letters', async () => {
    expect((await read(column('e\u0301tat', ['arre\u0302t']))).values).toEqual({ '`état`': ['arrêt'] });
  });
});

describe('quotes and ragged rows', () => {
  it('keeps separators, quotes and line breaks in quoted text, and still counts lines', async () => {
    const { values, warnings } = await read(
      `${column('note', ['"a,b"', '"say ""hi"""', '"two\r\nlines"', '5" pipe'])}never,x\n`
    );
    expect(values.note).toEqual(['a,b', 'say "hi"', 'two\r\nlines', '5" pipe']);
    expect(warnings).toEqual(['1 row skipped for want of a readable time, such as "never" (line 7).']);
  });

  it('lets an unclosed quote spoil one cell only', async () => {
    const { values, warnings } = await read(column('a', ['1', '"2', '3', '"4"', '5']));
    expect(values.a).toEqual([1, 3, 4, 5]);
    expect(warnings).toEqual([expect.stringContaining('line 3')]);
  });

  it("undoes the backslashes of IoTDB's export, and only there", async () => {
    const typed = (...cells: string[]) =>
      lines('Time,root.a.t(TEXT),root.a.n(INT32)', ...cells.map((cell, i) => `${i},${cell},1`));
    expect((await read(typed('"123\\,abc"', '"say "hi""', '"c:\\\\"'))).values['root.a.t']).toEqual([
      '123,abc',
      'say "hi"',
      'c:\\',
    ]);
    expect((await read(typed('"a\\\\b"', '""', ''))).values['root.a.t']).toEqual(['a\\\\b', '']);
  });

  it('reads short rows, and reports what long ones hold too much', async () => {
    const { values, warnings, notes } = await read(column('a,b', ['1.5,2', '3.5', '4.5,5.5,late', '6,5,7', '8.5,9']));
    expect(values).toEqual({ a: [1.5, 3.5, 4.5, 8.5], b: [2, 5.5, 9] });
    expect(warnings).toEqual([
      expect.stringMatching(/1 row .* split a number \(line 5\)/),
      expect.stringMatching(/1 cell .*"late" \(line 4\)/),
    ]);
    expect(notes).toEqual(['1 row with fewer cells than the header (line 3).']);
  });
});
