import { describe, expect, it } from 'vitest';
import { sessionOn } from '../support/ask.ts';

describe('the health of provisioned settings', () => {
  it.each([
    [{ files: 7 }, '"files" must be a list'],
    [{ files: [{ text: 'time,v' }] }, 'each file has a "name"'],
    [{ files: [null] }, 'each file has a "name"'],
    [{ formulas: 'f(x) = x' }, '"formulas" must be a list'],
    [{ demo: 'false' }, '"demo" must be true or false'],
    [{ formulas: ['f(x) = f(x)'] }, 'The formulas in the settings are not in use'],
  ])('names the fault in %j', async (settings, cause) => {
    const { ok, message } = await sessionOn(undefined, settings).health();
    expect([ok, message]).toEqual([false, expect.stringContaining(cause)]);
    expect(message).not.toContain('is ready');
  });

  it('takes a key without a value as absent', async () => {
    expect((await sessionOn(undefined, { files: null, formulas: null, demo: null, limits: null }).health()).ok).toBe(
      true
    );
  });
});
