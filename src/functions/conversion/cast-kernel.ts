import { scale, testWithin } from '../../kernels/elementwise.ts';
import { type DataType, isInteger, type Value } from '../../series/data-type.ts';
import { valueText } from '../../series/value-text.ts';
import type { RowBody } from '../framework/definition.ts';
import { eachRow, eachText } from '../framework/row-bodies.ts';

/** The conversions on which the two forms of cast disagree. */
export interface CastRules {
  fromText(text: string, to: DataType): Value | null;
  /** To an integer type or to FLOAT, from a type whose values may not fit there. */
  narrow(value: number | bigint, from: DataType, to: DataType): Value;
}

export function castKernel(from: DataType, to: DataType, rules: CastRules): RowBody {
  if (from === 'TEXT') {
    return eachText((text) => (to === 'TEXT' ? text : rules.fromText(text, to)));
  }
  if (to === 'TEXT') {
    return eachRow(([value]) => (value === null ? null : valueText(value, from)));
  }
  if (to === 'BOOLEAN') {
    return testNonZero;
  }
  if (from === to || from === 'BOOLEAN' || to === 'DOUBLE' || (from === 'INT32' && to === 'INT64')) {
    return copyNumbers;
  }
  return ([{ values, exact }], output, count) => {
    for (let row = 0; row < count; row++) {
      if (!output.validity || output.validity[row] !== 0) {
        output.set(row, rules.narrow(exact && isInteger(to) ? exact[row] : values[row], from, to));
      }
    }
  };
}

const testNonZero: RowBody = ([{ values }], { values: results }, count) => {
  testWithin(values, 0, 0, results, count);
  scale(results, { factor: -1, offset: 1 }, results, count);
};

const copyNumbers: RowBody = ([{ values, exact }], output, count) => {
  output.values.set(values.subarray(0, count));
  output.exact = output.type === 'INT64' ? exact : undefined;
};
