import { compileFormulas } from '../engine/analysis/formulas.ts';
import { FunctionCatalog } from '../functions/catalog.ts';
import type { CallContext } from './call-context.ts';

export const FORMULA_HANDLERS = {
  /** Throws if these could not take the place of the session's formulas. It is here that users' functions are known. */
  checkFormulas({ formulas }: { formulas: readonly string[] }, { session }: CallContext): void {
    const { functions, budget } = session.createContext();
    const others = functions.categories.filter((subject) => subject.functions.every(({ kind }) => kind !== 'formula'));
    compileFormulas(formulas, new FunctionCatalog(others), budget.limits);
  },
};
