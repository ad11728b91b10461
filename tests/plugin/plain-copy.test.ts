import { expect, it } from 'vitest';
import { deepProxy } from '../../playground/page/host/deep-proxy.ts';
import { plainCopy } from '../../src/plugin/settings/use-plain-copy.ts';

const settings = { files: [{ name: 'a.csv' }, { name: 'b.csv' }], limits: { points: 5 }, demo: undefined };

it('makes a deep Proxy into data that a worker can be sent', () => {
  expect(() => structuredClone(deepProxy(settings))).toThrow();
  expect(structuredClone(plainCopy(deepProxy(settings), undefined))).toEqual(settings);
});

it('keeps the identity of each part that has not changed', () => {
  expect(plainCopy(deepProxy(settings), settings)).toBe(settings);

  const changed = plainCopy(deepProxy({ ...settings, files: [{ name: 'a.csv' }] }), settings);
  expect(changed.files).toEqual([{ name: 'a.csv' }]);
  expect(changed.files[0]).toBe(settings.files[0]);
  expect(changed.limits).toBe(settings.limits);
});
