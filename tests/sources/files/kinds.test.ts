// Each file in kinds/ has the shape of some logger's or service's, and expected.json names what is hard about it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { WEB_HOST } from '../../../src/host/web-host.ts';
import { flagOf, SETTINGS } from '../../../src/sources/files/import-options.ts';
import { readWith } from './formats/read-format.ts';

const fileOf = (name: string) => readFileSync(join(import.meta.dirname, 'kinds', name));

/** Flags such as `--time-zone X` as import settings. */
function optionsOf(flags: string[]) {
  const pairs = [...flags.join(' ').matchAll(/--([\w-]+)[ =](\S+)/g)];
  return Object.fromEntries(
    pairs.map(([, flag, value]) => {
      const [setting, { shape }] = Object.entries(SETTINGS).find(([name]) => flagOf(name) === flag);
      return [setting, { list: value.split(','), number: Number(value) }[shape] ?? value];
    })
  );
}

it.each(JSON.parse(fileOf('expected.json').toString()))('$file: $kind', async (wanted) => {
  const settings = { options: optionsOf(wanted.flags ?? []), zone: 'UTC' };
  const { series, warnings } = await readWith(WEB_HOST, wanted.file, fileOf(wanted.file), settings).catch((error) => ({
    series: {},
    warnings: [error.message],
  }));
  const isRight = ([id, { type, unit = '', points }]) => {
    const mean = points.reduce((sum, [, value]) => sum + Number(value), 0) / points.length;
    return (
      wanted.series.every((word) => id.includes(word)) &&
      points[0]?.[0] === Date.parse(wanted.first) &&
      (wanted.avg === undefined || Math.abs(mean - wanted.avg) < 1e-6 * Math.max(1, Math.abs(wanted.avg))) &&
      type === (wanted.type ?? type) &&
      unit.includes(wanted.unit ?? '') &&
      unit !== wanted.notUnit
    );
  };
  if (!Object.entries(series).some(isRight)) {
    expect(wanted.orSays, JSON.stringify({ series, warnings })).toBeDefined();
    expect(warnings.join()).toMatch(new RegExp(wanted.orSays, 'i'));
  } else if (wanted.quiet) {
    expect(warnings).toEqual([]);
  }
});
