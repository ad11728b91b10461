import type { QueryResponse } from '../../query/request.ts';
import { type Setting, settingName, SETTINGS } from '../../sources/files/import-options.ts';

/** A message names an import setting by its key and its flag. In Grafana it goes by the label of its field. */
export function withSettingLabels(message: string): string {
  return (Object.keys(SETTINGS) as Setting[]).reduce(
    (text, setting) => text.replaceAll(settingName(setting), `"${SETTINGS[setting].label}"`),
    message
  );
}

export function responseWithSettingLabels(response: QueryResponse): QueryResponse {
  if ('error' in response) {
    return { error: { ...response.error, message: withSettingLabels(response.error.message) } };
  }
  const frames = response.frames.map((frame) => {
    const notices = frame.meta.notices?.map((notice) => ({ ...notice, text: withSettingLabels(notice.text) }));
    return notices ? { ...frame, meta: { ...frame.meta, notices } } : frame;
  });
  return { frames };
}
