import { unreadable } from '../import-context.ts';
import { type ImportOptions, settingName } from '../import-options.ts';
import { type EpochUnit, isEpochUnit, TICKS_PER_SECOND } from '../time/time-layout.ts';

/** In each unit, this many seconds is the year 5138, and a thousandth of it is 1973. */
const MAX_LIKELY_SECONDS = 1e11;

/** The unit that the import settings give, for formats whose times always count from 1970. */
export function givenEpochUnit({ timeUnit }: ImportOptions): EpochUnit | undefined {
  if (timeUnit !== undefined && !isEpochUnit(timeUnit)) {
    throw unreadable(`Its times count from 1970, so ${settingName('timeUnit')} must be "s", "ms", "us" or "ns".`);
  }
  return timeUnit;
}

/** The first of the units in which the time is not absurdly far from 1970. */
export function guessEpochUnit(time: number, units: readonly EpochUnit[]): EpochUnit {
  return units.find((unit) => Math.abs(time) / TICKS_PER_SECOND[unit] < MAX_LIKELY_SECONDS) ?? 'ns';
}
