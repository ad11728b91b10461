import { AGGREGATES } from './aggregates/subject.ts';
import { FunctionCatalog } from './catalog.ts';
import { CONSTANTS, CONVERSIONS } from './conversion/subject.ts';
import { EXPRESSIONS } from './jexl/subject.ts';
import { LIBRARY } from './library/subjects.ts';
import { MATH } from './math/subject.ts';
import { SAMPLING } from './sampling/subject.ts';
import { RUNS } from './sequences/runs.ts';
import { TRENDS } from './sequences/trends.ts';
import { TEXT_FUNCTIONS } from './text/subject.ts';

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
