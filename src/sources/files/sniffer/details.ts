// What the lines above a table's header say about it.
import { isUnit } from '../cells/units.ts';
import { namesVagueZone, zoneNamed } from './column-names.ts';
import { cellAt, type SampleRow } from './sample.ts';

const ZONE_DETAIL = /time[ _]?zone|zeitzone|时区/i;
const OFFSET_DETAIL = /^(?:utc|gmt)[ _]?offset(?:[ _](sec|min|h)\w*)?$/i;
const MINUTES_PER_UNIT: Readonly<Record<string, number>> = { sec: 1 / 60, min: 1, h: 60 };
const UNITS_LABEL = /^(?:units?|einheit(?:en)?|单位|単位)$/i;

/** The zone of the table's times, as a header would name it. A fixed offset outranks a zone's name beside it. */
export function statedZone(details: readonly SampleRow[]): string | undefined {
  for (const { label, values } of detailsMatching(details, OFFSET_DETAIL)) {
    const offset = values.map((text) => offsetOf(text, OFFSET_DETAIL.exec(label)?.[1])).find(Boolean);
    if (offset) {
      return offset;
    }
  }
  const [detail] = detailsMatching(details, ZONE_DETAIL);
  const texts = detail ? [detail.label.split(ZONE_DETAIL)[1], ...detail.values] : [];
  // Windows' names, such as "(UTC+01:00) Berlin", give only the offset of winter.
  const named = texts.find((text) => !/\) \w/.test(text) && (zoneNamed(text) ?? namesVagueZone(text)));
  return named ?? detail?.values.map((text) => offsetOf(text)).find(Boolean);
}

/** A column's unit, from a row of units above the header or from a detail such as "GHI Units". */
export function statedUnit(details: readonly SampleRow[], header: SampleRow, column: number): string | undefined {
  const row = details.findLast(
    ({ cells }) => cells.length === header.cells.length && cells.slice(0, 2).some(({ text }) => UNITS_LABEL.test(text))
  );
  const above = row && cellAt(row, column);
  if (above?.kind === 'text' && !UNITS_LABEL.test(above.text)) {
    return unitIn(above.text);
  }
  const label = `${cellAt(header, column).text} units`.toLowerCase();
  return detailsMatching(details, { test: (text) => text.toLowerCase() === label })[0]?.values.find(isUnit);
}

export function unitIn(text: string): string {
  return text.replace(/^[[(](.*)[\])]$/, '$1').replace(/^-$/, '');
}

/** As in `UTC+05:30`. */
export function zoneOfMinutes(minutes: number): string {
  const size = Math.abs(minutes);
  const [hours, rest] = [Math.floor(size / 60), size % 60].map((part) => String(part).padStart(2, '0'));
  return `UTC${minutes < 0 ? '-' : '+'}${hours}:${rest}`;
}

/** A detail's value stands beside its label or, if the details are a table too, below it. */
function detailsMatching(
  details: readonly SampleRow[],
  pattern: Pick<RegExp, 'test'>
): Array<{ label: string; values: string[] }> {
  return details.flatMap(({ cells }, index) => {
    const column = cells.findIndex(({ text }) => pattern.test(text));
    const values = [cells[column + 1]?.text ?? '', details[index + 1]?.cells[column]?.text ?? ''];
    return column < 0 ? [] : { label: cells[column].text, values };
  });
}

function offsetOf(text: string, unit = 'h'): string | undefined {
  const minutes = Number(text || NaN) * MINUTES_PER_UNIT[unit.toLowerCase()];
  return Math.abs(minutes) <= 14 * 60 && Math.round(minutes) % 15 === 0
    ? zoneOfMinutes(Math.round(minutes))
    : undefined;
}
