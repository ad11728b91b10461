import { AGGREGATES } from './aggregates/category.ts';
import { FunctionCatalog } from './catalog.ts';
import { CONSTANTS, CONVERSIONS } from './conversion/conversions.ts';
import { EXPRESSIONS } from './jexl/jexl-function.ts';
import { LIBRARY } from './library-categories.ts';
import { MATH } from './math/math-functions.ts';
import { SAMPLING } from './sampling/category.ts';
import { RUNS } from './trends/runs.ts';
import { TRENDS } from './trends/trends.ts';
import { TEXT_FUNCTIONS } from './text/text-functions.ts';

export const BUILT_IN_FUNCTIONS = new FunctionCatalog([
  AGGREGATES,
  MATH,
  TEXT_FUNCTIONS,
  CONVERSIONS,
  CONSTANTS,
  TRENDS,
  RUNS,
  SAMPLING,
  EXPRESSIONS,
  ...LIBRARY,
]);
