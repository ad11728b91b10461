import { QueryError } from '../diagnostics/errors.ts';
import type { FunctionRecord } from './framework/definition.ts';

/** Functions that belong together, under the heading that menus and the reference show. */
export interface Category {
  readonly title: string;
  readonly functions: readonly FunctionRecord[];
}

/** The functions that a statement can call. Names ignore case. */
export class FunctionCatalog {
  readonly categories: readonly Category[];
  private readonly byName = new Map<string, FunctionRecord>();

  constructor(subjects: readonly Category[]) {
    this.categories = subjects;
    for (const record of subjects.flatMap(({ functions }) => functions)) {
      for (const name of [record.name, ...(record.aliases ?? [])]) {
        if (this.find(name)) {
          throw new QueryError('statement', `There is already a function named ${name}. Choose another name.`);
        }
        this.byName.set(name.toLowerCase(), record);
      }
    }
  }

  find(name: string): FunctionRecord | undefined {
    return this.byName.get(name.toLowerCase());
  }

  /** Aliases included. */
  names(): string[] {
    return [...this.byName.keys()];
  }

  /** A catalog with one more subject. A name that is taken is refused. */
  with(subject: Category): FunctionCatalog {
    return subject.functions.length === 0 ? this : new FunctionCatalog([...this.categories, subject]);
  }
}
