import type { Decomposition, PartialName, Partials } from '../framework/decomposition.ts';

type Numeric = number | bigint;

export const COUNT: Decomposition = { partials: [], ofNothing: 0, merge: (parts) => total(parts, 'count') };

export const SUM: Decomposition = { partials: ['sum'], merge: (parts) => total(parts, 'sum') };

export const MEAN: Decomposition = { partials: ['sum'], merge: meanOf };

export const LOWEST: Decomposition = { partials: ['min_value'], merge: (parts) => lowest(parts, 'min_value') };

export const HIGHEST: Decomposition = { partials: ['max_value'], merge: (parts) => highest(parts, 'max_value') };

export const FARTHEST: Decomposition = {
  partials: ['min_value', 'max_value'],
  merge(parts) {
    const low = lowest(parts, 'min_value');
    const high = highest(parts, 'max_value');
    return -low > high ? low : high;
  },
};

export const FIRST_TIME: Decomposition = { partials: ['min_time'], merge: (parts) => lowest(parts, 'min_time') };

export const LAST_TIME: Decomposition = { partials: ['max_time'], merge: (parts) => highest(parts, 'max_time') };

export const DURATION: Decomposition = {
  partials: ['min_time', 'max_time'],
  merge: (parts) => Number(highest(parts, 'max_time')) - Number(lowest(parts, 'min_time')),
};

export const FIRST_VALUE: Decomposition = {
  partials: ['min_time', 'first_value'],
  merge: (parts) => partWithLowest(parts, 'min_time').first_value ?? null,
};

export const LAST_VALUE: Decomposition = {
  partials: ['max_time', 'last_value'],
  merge: (parts) => partWithHighest(parts, 'max_time').last_value ?? null,
};

/** For an aggregate that is a partial aggregate itself, and whose parts cannot be merged. */
export function indivisible(name: PartialName): Decomposition {
  return { partials: [name], needsOnePart: true, merge: ([only]) => only[name] ?? null };
}

/** `lost` is the degrees of freedom that the divisor gives up. */
export function fromVariance(lost: number, conclude: (variance: number) => number): Decomposition {
  return {
    partials: ['sum', 'var_pop'],
    merge(parts) {
      const mean = meanOf(parts);
      let squares = 0;
      for (const part of parts) {
        const offset = meanOf([part]) - mean;
        squares += Number(part.count) * (Number(part.var_pop) + offset * offset);
      }
      const count = total(parts, 'count');
      return count > lost ? conclude(squares / (count - lost)) : null;
    },
  };
}

function total(parts: readonly Partials[], name: PartialName): number {
  return parts.reduce((sum, part) => sum + Number(part[name]), 0);
}

function meanOf(parts: readonly Partials[]): number {
  return total(parts, 'sum') / total(parts, 'count');
}

function lowest(parts: readonly Partials[], name: PartialName): Numeric {
  return numberIn(partWithLowest(parts, name), name);
}

function highest(parts: readonly Partials[], name: PartialName): Numeric {
  return numberIn(partWithHighest(parts, name), name);
}

function partWithLowest(parts: readonly Partials[], name: PartialName): Partials {
  return parts.reduce((best, part) => (numberIn(part, name) < numberIn(best, name) ? part : best));
}

function partWithHighest(parts: readonly Partials[], name: PartialName): Partials {
  return parts.reduce((best, part) => (numberIn(part, name) > numberIn(best, name) ? part : best));
}

function numberIn(part: Partials, name: PartialName): Numeric {
  const value = part[name];
  if (typeof value !== 'number' && typeof value !== 'bigint') {
    throw new Error(`A part with points has no ${name}.`);
  }
  return value;
}
