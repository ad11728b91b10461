import { QueryError } from '../diagnostics/errors.ts';
import type { FunctionRecord } from './framework/definition.ts';
import { RESERVED_NAMES } from './reserved-names.ts';

/** Functions that belong together, under the heading that menus and the reference show. */
export interface Category {
  readonly title: string;
  readonly functions: readonly FunctionRecord[];
  /** Set for the user's own functions and formulas. */
  readonly userDefined?: boolean;
}

/** The functions that a statement can call. Names ignore case. */
export class FunctionCatalog {
  /** Without the built-in functions that a user's function hides. */
  readonly categories: readonly Category[];
  private readonly allCategories: readonly Category[];
  private readonly builtIn = new Map<string, FunctionRecord>();
  private readonly userDefined = new Map<string, FunctionRecord>();

  /** The built-in categories must come first. */
  constructor(categories: readonly Category[]) {
    for (const { functions, userDefined = false } of categories) {
      functions.forEach((record) => this.register(record, userDefined));
    }
    this.allCategories = categories;
    this.categories = categories.map((category) => ({
      ...category,
      functions: category.functions.filter((record) => this.find(record.name) === record),
    }));
  }

  /** A user's function hides a built-in one of the same name. */
  find(name: string): FunctionRecord | undefined {
    return this.userDefined.get(name.toLowerCase()) ?? this.builtIn.get(name.toLowerCase());
  }

  /** The function that a call means. Only built-in functions have a form with keywords, as in `extract(hour from time)`. */
  resolve({ name, keywordForm }: { name: string; keywordForm?: boolean }): FunctionRecord | undefined {
    return keywordForm ? this.builtIn.get(name.toLowerCase()) : this.find(name);
  }

  /** Whether a call of this name reaches a built-in function. */
  isBuiltIn(name: string): boolean {
    return this.builtIn.has(name.toLowerCase()) && !this.userDefined.has(name.toLowerCase());
  }

  /** Aliases included. */
  names(): string[] {
    return [...new Set([...this.builtIn.keys(), ...this.userDefined.keys()])];
  }

  /** A catalog that also has these functions of the user's. It refuses a name that is reserved or used twice. */
  with(category: Category): FunctionCatalog {
    if (category.functions.length === 0) {
      return this;
    }
    return new FunctionCatalog([...this.allCategories, { ...category, userDefined: true }]);
  }

  private register(record: FunctionRecord, isUserDefined: boolean): void {
    const records = isUserDefined ? this.userDefined : this.builtIn;
    for (const name of [record.name, ...(record.aliases ?? [])]) {
      const key = name.toLowerCase();
      if (records.has(key) || (isUserDefined && RESERVED_NAMES.has(key))) {
        throw new QueryError('statement', `There is already a function named ${name}. Choose another name.`);
      }
      records.set(key, record);
    }
  }
}
