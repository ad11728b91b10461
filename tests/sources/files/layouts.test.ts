import { describe, expect, it } from 'vitest';
import { sameTimes } from '../../../src/series/join.ts';
import { column, lines, minute, read } from './read.ts';

const [T0, T1, T2] = [0, 1, 2].map(minute);

describe('long files', () => {
  it('make levels of columns that are named like tags, and type each series by itself', async () => {
    const { values } = await read(
      lines(
        'entity_id,state,last_changed',
        `temp,21.5,${T0}`,
        `temp,unavailable,${T1}`,
        `door,on,${T0}`,
        `door,off,${T2}`,
        `mode,eco,${T1}`
      )
    );
    expect(values).toEqual({ 'temp.state': [21.5], 'door.state': [true, false], 'mode.state': ['eco'] });
  });

  it('make levels of whatever tells rows at one time apart, and share their times', async () => {
    const rows = [T0, T1].flatMap((time, i) => [
      `${time},Nord,P1,ok,${i}`,
      `${time},Nord,P2,bad,1${i}`,
      `${time},Süd,P3,ok,2${i}`,
    ]);
    const { values, series, warnings } = await read(lines('Zeit,Werk,Pumpe,status,Druck', ...rows));
    expect(values).toMatchObject({
      'Nord.P1.Druck': [0, 1],
      'Nord.P2.status': ['bad', 'bad'],
      '`Süd`.P3.Druck': [20, 21],
    });
    expect([warnings, sameTimes(series['Nord.P1.Druck'].times, series['Nord.P2.Druck'].times)]).toEqual([[], true]);
  });

  it('find a tag that is a number', async () => {
    expect((await read(lines('time,ch,v', `${T0},1,0.5`, `${T0},2,1.5`, `${T1},1,2.5`, `${T1},2,3.5`))).values).toEqual(
      { '`1`.v': [0.5, 2.5], '`2`.v': [1.5, 3.5] }
    );
  });

  it('find a tag whose second value comes far down, at other times', async () => {
    const rowsOf = (name: string, shift: number) =>
      Array.from({ length: 4000 }, (_, i) => `${1706702400 + 2 * i + shift},${name},1`);
    const { report } = await read(
      lines('time,Pumpe,v', ...rowsOf('a', 0), ...rowsOf('b', 1)),
      {},
      { stepBytes: 50_000 }
    );
    expect(report.series.map(({ id, points }) => [id, points])).toEqual([
      ['root.f.a.v', 4000],
      ['root.f.b.v', 4000],
    ]);
  });

  it('take units from a column of them', async () => {
    const { units } = await read(lines('time,name,value,unit', `${T0},temp,1,°C`, `${T0},power,2,kW`));
    expect(units).toEqual({ 'temp.value': '°C', 'power.value': 'kW' });
  });

  it('let the later row win however its tag is quoted', async () => {
    expect((await read(lines('time,device,v', `${T0},a,1`, `${T0},"a",2`, `${T0},a,3`, `${T0},,4`))).values).toEqual({
      'a.v': [3],
      '_.v': [4],
    });
  });

  it('warn of devices that take turns at different times, and of tags that are almost the same', async () => {
    const turns = column(
      'Raum,v',
      Array.from({ length: 6 }, (_, i) => `${i % 2 ? 'Bad' : 'Flur'},${i}`)
    );
    expect((await read(turns)).warnings).toEqual([expect.stringMatching(/take turns in "Raum".*"tags"/)]);
    expect((await read(turns, { tags: ['Raum'] })).values).toEqual({ 'Flur.v': [0, 2, 4], 'Bad.v': [1, 3, 5] });
    expect((await read(column('device,v', ['pump,1', 'PUMP,2']))).warnings).toEqual([
      expect.stringMatching(/1 tag .*"PUMP" \(line 3\)/),
    ]);
  });

  it.each([
    ['signal,value', ['temp', 'flow']],
    ['tagpath,value', ['temp', 'flow']],
    ['设备名称,value', ['temp', 'flow']],
    ['turbine_name,value', ['temp', 'flow']],
    ['id,value', ['12', '77']],
  ])('tell apart devices that report at will, under %s', async (header, [a, b]) => {
    const { values, warnings } = await read(
      column(
        header,
        [a, a, b, a, b, b].map((name, i) => `${name},${i}`)
      )
    );
    expect([Object.values(values), warnings]).toEqual([
      [
        [0, 1, 3],
        [2, 4, 5],
      ],
      [],
    ]);
  });

  it.each([
    ['Raum,value', ['Bad,0', 'Bad,1', 'Flur,2', 'Bad,3', 'Flur,4', 'Flur,5'], /take turns in "Raum"/],
    ['entity_id,state', ['a,1', ',2', ',3', 'b,4', ',5'], /Only some rows name their device in "entity_id"/],
    ['name,value,unit', ['p,900,W', 'p,1.2,kW'], /1 change of unit .*"tags".*line 3/],
  ])('warn where the series under %s may be mixed', async (header, rows, warning) => {
    expect((await read(column(header, rows))).warnings).toEqual([expect.stringMatching(warning)]);
  });

  it('keep the units of a column that is also a tag', async () => {
    const { units, warnings } = await read(column('value,unit', ['900,W', '1.2,kW']), { tags: ['unit'] });
    expect([units, warnings]).toEqual([{ 'W.value': 'W', 'kW.value': 'kW' }, []]);
  });

  it.each([
    ['1', '2'],
    ['auto', 'manual'],
  ])('are not made of a short file with one corrected row: %s, %s', async (a, b) => {
    const { values, report } = await read(lines('time,x,v', `${T0},${a},1`, `${T1},${b},2`, `${T1},${a},3`));
    expect([values.v, report.repeatedTimes]).toEqual([[1, 3], 1]);
  });

  it('leave states and messages as series', async () => {
    const readings = ['512,1', '513,2', '512,3', '512,4', '513,5', '513,6'];
    expect((await read(column('sensor,v', readings))).types).toEqual({ sensor: 'DOUBLE', v: 'DOUBLE' });
    const batches = ['1,5', '1,6', '1,7', '2,8', '2,9', '2,10'];
    expect(Object.keys((await read(column('batch_id,v', batches))).values)).toEqual(['batch_id', 'v']);
    expect((await read(column('Betriebsart,v', ['eco,1', 'boost,2', 'eco,3']))).types).toEqual({
      Betriebsart: 'TEXT',
      v: 'DOUBLE',
    });
    const log = lines(
      'time,level,text',
      `${T0},info,started`,
      `${T0},warn,hot`,
      `${T1},info,stopped`,
      `${T1},warn,cold`
    );
    expect((await read(log)).report).toMatchObject({
      repeatedTimes: 2,
      series: [{ id: 'root.f.level' }, { id: 'root.f.text' }],
    });
  });
});

describe("InfluxDB's CSV", () => {
  it('has a header, tags and a type for each block', async () => {
    const block = (type: string, tag: string, row: string) => [
      `#group,false,false,false,false,true,true,true`,
      `#datatype,string,long,dateTime:RFC3339,${type},string,string,string`,
      '#default,_result,,,,,,',
      `,result,table,_time,_value,_field,_measurement,${tag}`,
      `,,0,${T0},${row}`,
      '',
    ];
    const { values, types, warnings } = await read(
      lines(...block('long', 'host', '5,used,mem,h1'), ...block('string', 'disk', '12,label,fs,sda'))
    );
    expect([values, types, warnings]).toEqual([
      { 'mem.h1.used': [5], 'fs.sda.label': ['12'] },
      { 'mem.h1.used': 'INT64', 'fs.sda.label': 'TEXT' },
      [],
    ]);
  });

  it('may be pivoted, or lack its annotations', async () => {
    expect(
      (await read(lines(',result,table,_time,_measurement,host,idle,user', `,_result,0,${T0},cpu,h1,90,10`))).values
    ).toEqual({ 'cpu.h1.idle': [90], 'cpu.h1.user': [10] });
    expect((await read(lines(',result,table,_time,_value,_field,rack', `,_result,0,${T0},90,idle,7`))).values).toEqual({
      '`7`.idle': [90],
    });
  });
});

describe('JSON', () => {
  const RECORDS = [
    { time: T0, v: 1.234, ok: true, env: { rh: 40 } },
    { v: null, time: T1, note: 'a "b"\né', xyz: [1, 2] },
    { time: T2, v: '3', ok: false },
  ];
  const VALUES = {
    v: [1.234, 3],
    ok: [true, false],
    'env.rh': [40],
    note: ['a "b"\né'],
    'xyz.`0`': [1],
    'xyz.`1`': [2],
  };

  it.each([
    ['lines', lines(...RECORDS.map((record) => JSON.stringify(record)))],
    ['an array', JSON.stringify(RECORDS)],
    ['an indented array, with escapes', JSON.stringify(RECORDS, null, 2).replace('é', '\\u00e9')],
    ['arrays in an array', JSON.stringify(RECORDS.map((record) => [record]))],
    ['an array in an object', JSON.stringify({ station: 'x', data: RECORDS, count: 3 }, null, 1)],
    ['an array after a list of its columns', JSON.stringify({ fields: [{ name: 'time' }], data: RECORDS })],
  ])('%s', async (_, text) => {
    for (const stepBytes of [undefined, 5]) {
      const { values, warnings } = await read(text, {}, { stepBytes });
      expect([values, warnings]).toEqual([VALUES, []]);
    }
  });

  it('keeps large integers, and keys that appear late', async () => {
    const early = Array.from({ length: 3000 }, (_, i) => `{"ts":${1706702400 + i}000000000,"n":9007199254740993}`);
    const { values } = await read(lines(...early, '{"ts":1706802400000000000,"late":1}'), {}, { stepBytes: 10_000 });
    expect([values.n.length, values.n[2999], values.late]).toEqual([3000, 9007199254740993n, [1]]);
  });

  it('skips and reports a broken record', async () => {
    const { values, warnings } = await read(
      lines(`{"time":"${T0}","v":1}`, `{"time":"${T1}","v":`, 'garbage', `{"time":"${T2}","v":3}`, `{"time":"${T2}`)
    );
    expect([values.v, warnings]).toEqual([[1, 3], ['2 records skipped as broken JSON (lines 2, 5).']]);
  });

  it('finds a tag among nested keys', async () => {
    const records = ['a', 'b'].map((id, i) => JSON.stringify({ time: minute(i), meta: { device_id: id }, v: i }));
    expect((await read(lines(...records))).values).toEqual({ 'a.v': [0], 'b.v': [1] });
  });

  it('warns of a second list of records', async () => {
    const list = [{ time: T0, v: 1 }];
    expect((await read(JSON.stringify({ a: list, b: list }))).warnings).toEqual([
      expect.stringContaining('1 further list of records left out'),
    ]);
  });

  it('warns that objects in a list go by their place', async () => {
    expect((await read(`{"time":"${T0}","list":[{"v":1},{"v":2}]}\n{"time":"${T1}"}`)).warnings).toEqual([
      expect.stringContaining('"list.1.v"'),
    ]);
  });

  it('refuses what holds no records', async () => {
    await expect(read('{"a": 1, "b": [1, 2]}')).rejects.toThrow(/No time|no JSON records/);
  });
});

describe('settings', () => {
  it('override every guess', async () => {
    const text = lines('a~b~c~d~e', 'when~at~site~code~v [W]', `${T0}~1706702460~x~007~1`);
    const { values, times, units, report } = await read(text, {
      separator: '~',
      headerLine: 2,
      timeColumns: ['2'],
      tags: [],
      ignore: ['when'],
      types: { code: 'TEXT' },
      units: { v: 'kW' },
      prefix: 'root.f.`my log`',
    });
    expect(values).toEqual({ '`my log`.site': ['x'], '`my log`.code': ['007'], '`my log`.v': [1] });
    expect([times['`my log`.v'], units['`my log`.v']]).toEqual([[Date.parse(T1)], 'kW']);
    expect(report.guesses).toContainEqual({ setting: 'separator', value: '~', given: true });
  });

  it.each([
    [{ tags: ['sit'] }, /"tags" \(--tags\) names "sit", which is not a column. Did you mean "site"/],
    [{ types: { nothing: 'TEXT' } }, /"types" .* The columns are "time", "site", "v"/],
    [{ prefix: 'plant' }, /"prefix" .* must be a path/],
    [{ separator: '1' }, /"separator"/],
    [{ headerLine: 9 }, /Line 9/],
    [{ timeZone: 'Mars/Olympus' }, /not a time zone/],
  ] as const)('refuse %j', async (options, message) => {
    await expect(read(column('site,v', ['x,1']), options)).rejects.toThrow(message);
  });
});
