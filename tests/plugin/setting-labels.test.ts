import { expect, it } from 'vitest';
import { responseWithSettingLabels } from '../../src/worker/protocol/setting-labels.ts';
import { settingName } from '../../src/sources/files/import-options.ts';

it("names import settings by their fields' labels, in errors and in notices", () => {
  const text = `Set ${settingName('timeUnit')} or ${settingName('ignore')} for "timeUnit".`;
  const shown = 'Set "Time unit" or "Left out" for "timeUnit".';
  expect(responseWithSettingLabels({ error: { kind: 'data', message: text } })).toEqual({
    error: { kind: 'data', message: shown },
  });
  const frameWith = (text: string) => ({ length: 0, fields: [], meta: { notices: [{ severity: 'warning', text }] } });
  expect(responseWithSettingLabels({ frames: [frameWith(text)] })).toEqual({ frames: [frameWith(shown)] });
});
