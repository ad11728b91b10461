import type { QueryContext } from '../../engine/context.ts';
import type { PartialWindow, Result } from '../../engine/result.ts';
import { formatTime } from '../../time/zone.ts';
import type { Field, Frame } from '../frame.ts';
import type { Presentation } from './presentation.ts';

const COLOUR = '#8e8e8e';

/** Adds a notice for the result's partial windows, and gives a frame of annotations that shades them in a graph. */
export function markPartialWindows(
  { partialWindows = [] }: Result,
  { shiftMs }: Presentation,
  context: QueryContext
): Frame[] {
  if (partialWindows.length === 0) {
    return [];
  }
  const describe = ({ window, counted }: PartialWindow): string => {
    const percent = Math.floor((100 * (counted.end - counted.start)) / (window.end - window.start));
    const start = formatTime(window.start + shiftMs, context.zone).replace(/T([\d:]+?)(:00)?\.000.*/, ' $1');
    return `The window from ${start} is partial: its total covers ${percent || 'under 1'}% of it.`;
  };
  const sentences = partialWindows.map(describe);
  const advice = 'For whole windows only, choose a time range that begins and ends with one, such as "Previous week".';
  context.notify({ severity: 'info', text: [...sentences, advice].join(' ') });

  const fields: Field[] = [
    { name: 'time', type: 'time', config: {}, values: partialWindows.map(({ counted }) => counted.start + shiftMs) },
    { name: 'timeEnd', type: 'time', config: {}, values: partialWindows.map(({ counted }) => counted.end + shiftMs) },
    { name: 'isRegion', type: 'boolean', config: {}, values: sentences.map(() => true) },
    { name: 'text', type: 'string', config: {}, values: sentences },
    { name: 'color', type: 'string', config: {}, values: sentences.map(() => COLOUR) },
  ];
  return [{ name: 'Partial windows', length: sentences.length, fields, meta: { dataTopic: 'annotations' } }];
}
