import { describe, expect, it } from 'vitest';
import { MemoryCache } from '../../../src/sources/files/cache/memory-cache.ts';
import { TINY_SIZES } from '../../support/cached-store.ts';
import { MemoryFolder } from './memory-folder.ts';
import { column, minute } from './read.ts';

const numbers = (count: number, first = 0) => Array.from({ length: count }, (_, i) => (first + i) / 4);
const VALUES = numbers(60);
const APPENDS = 3;
const LOG = column('v', VALUES.map(String));

/** A process that has just started on a folder with one log, and on the given cache. */
function start(cache: MemoryCache, log = LOG) {
  const folder = new MemoryFolder({ cache: { folder: cache, sizes: TINY_SIZES } });
  folder.now = APPENDS;
  folder.write('log.csv', log);
  folder.now += 3_600_000;
  return folder;
}

/** The cache of the same log, which grew to its length, and so has a pack for each piece. */
async function filledCache() {
  const cache = new MemoryCache();
  const folder = new MemoryFolder({ cache: { folder: cache, sizes: TINY_SIZES } });
  for (let appends = APPENDS; appends >= 0; appends--) {
    folder.write('log.csv', column('v', VALUES.slice(0, VALUES.length - 15 * appends).map(String)));
    await folder.select();
  }
  return cache;
}

function copyOf({ files }: MemoryCache, name: string, change: (bytes: Uint8Array) => Uint8Array) {
  const copy = new MemoryCache();
  files.forEach((bytes, other) => copy.files.set(other, other === name ? change(bytes.slice()) : bytes));
  return copy;
}

it('answers after a restart without reading the file', async () => {
  const folder = start(await filledCache());
  expect([await folder.values('root.log.v'), folder.bytesRead]).toEqual([VALUES, 0]);
});

it('imports a file again that changed while no process ran', async () => {
  const other = numbers(61, 7);
  expect(await start(await filledCache(), column('v', other.map(String))).values('root.log.v')).toEqual(other);
});

it('follows a log that grows, is rotated and is deleted', async () => {
  const folder = start(new MemoryCache());
  const grown = numbers(90);
  for (let i = VALUES.length; i < grown.length; i++) {
    folder.append('log.csv', `${minute(i)},${grown[i]}\n`);
    expect(await folder.values('root.log.v')).toEqual(grown.slice(0, i + 1));
  }
  folder.write('log.csv.1', column('v', grown.map(String)));
  folder.write('log.csv', `time,v\n${minute(90)},-1.5\n`, 'new');
  expect(await folder.values('root.log.v')).toEqual([...grown, -1.5]);
  folder.remove('log.csv.1');
  expect(await folder.values('root.log.v')).toEqual([-1.5]);
});

describe('a damaged file of the cache costs only an import', () => {
  it('whichever byte has a flipped bit', async () => {
    const cache = await filledCache();
    expect(cache.files.size).toBeGreaterThan(2);
    for (const [name, { length }] of cache.files) {
      for (let at = 0; at < length; at += 7) {
        const damaged = copyOf(cache, name, (bytes) => bytes.with(at, bytes[at] ^ (1 << (at % 8))));
        const { values, series } = await start(damaged).select();
        expect([values['root.log.v'], series[0].times.at(-1)], `${name} at ${at}`).toEqual([
          VALUES,
          Date.parse(minute(59)),
        ]);
      }
    }
  });

  it.each([0, 0.3, 0.99])('when it is cut to %d of its length', async (share) => {
    const cache = await filledCache();
    for (const name of cache.files.keys()) {
      const damaged = copyOf(cache, name, (bytes) => bytes.subarray(0, share * bytes.length));
      expect(await start(damaged).values('root.log.v'), name).toEqual(VALUES);
    }
  });

  it('when the whole cache is deleted under a running process', async () => {
    const cache = new MemoryCache();
    const folder = start(cache);
    await folder.select();
    cache.files.clear();
    expect(await folder.values('root.log.v')).toEqual(VALUES);
  });
});

it('loses nothing, whichever of its files a killed process has left', async () => {
  const writes = [...(await filledCache()).files];
  for (let count = 0; count < writes.length; count++) {
    const left = new MemoryCache();
    writes.slice(0, count).forEach(([name, bytes]) => left.files.set(name, bytes));
    expect(await start(left).values('root.log.v')).toEqual(VALUES);
  }
});

it('serves two processes at once, as the log grows under both', async () => {
  const cache = new MemoryCache();
  const both = [start(cache), start(cache)];
  const grown = numbers(80);
  for (let i = VALUES.length; i < grown.length; i++) {
    both.forEach((folder) => folder.append('log.csv', `${minute(i)},${grown[i]}\n`));
    const found = await Promise.all(both.map((folder) => folder.values('root.log.v')));
    expect(found).toEqual(Array(2).fill(grown.slice(0, i + 1)));
  }
});
