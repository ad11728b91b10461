import type { Series } from '../../../series/series.ts';
import { type Attribute, duration } from '../../attributes.ts';
import { sequenceFunction } from '../../definition.ts';
import { finitePoints, ONE_NUMERIC } from '../inputs.ts';
import { single } from '../outputs.ts';

const DURATION = duration({ help: 'The unit of time: 1h turns kW into kWh', default: '1s' });

/** IoTDB's manual spells a millisecond `1S`. */
const UNIT: Attribute<number> = {
  ...DURATION,
  parse: (written, zone) => (written === '1S' ? 1 : DURATION.parse(written, zone)),
};

export const integral = sequenceFunction({
  name: 'integral',
  help: 'The area under the straight lines that join the points.',
  example: "select integral(power, 'unit'='1h') from root.plant.turbine1",
  inputs: ONE_NUMERIC,
  attributes: { unit: UNIT },
  returns: 'DOUBLE',
  axis: 'single',
  prepare({ attributes: { unit } }) {
    return ([input]) => single(area(finitePoints(input)) / unit);
  },
});

export const integralavg = sequenceFunction({
  name: 'integralavg',
  help: 'The average weighted by time: the area under the series divided by the time that it spans.',
  example: 'select integralavg(power) from root.plant.meter1',
  inputs: ONE_NUMERIC,
  returns: 'DOUBLE',
  axis: 'single',
  keepsUnit: true,
  prepare() {
    return ([input]) => {
      const points = finitePoints(input);
      const { times, values } = points;
      return single(times.length < 2 ? (values.at(0) ?? 0) : area(points) / (times[times.length - 1] - times[0]));
    };
  },
});

function area({ times, values }: Series): number {
  let sum = 0;
  for (let i = 1, { length } = times; i < length; i++) {
    sum += (values[i - 1] + values[i]) * (times[i] - times[i - 1]);
  }
  return sum / 2;
}
