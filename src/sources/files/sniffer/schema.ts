import type { CsvDialect } from '../../../kernels/scanners.ts';
import type { Path } from '../../../paths/path.ts';
import type { ImportOptions } from '../import-options.ts';
import type { TableTop } from './header.ts';
import type { Heading } from './heading.ts';
import type { Layout } from './layout.ts';

interface CommonSchema {
  /** The format's name, for the report. */
  readonly format: string;
  /** The given settings, over those that a known layout implies. */
  readonly options: ImportOptions;
  readonly headings: readonly Heading[];
  readonly layout: Layout;
}

export interface CsvSchema extends CommonSchema {
  readonly syntax: 'csv';
  readonly dialect: CsvDialect;
  readonly top: TableTop;
}

/** Records whose values have keys. Later records may bring further keys. */
export interface KeyedSchema extends CommonSchema {
  readonly syntax: 'json' | 'line protocol';
  /** The offset of the list of records, if an object is wrapped around it. Otherwise 0. */
  readonly start: number;
  /** The keys of each heading. */
  readonly keys: readonly Path[];
}

/** All that the loader needs to know about a file. The report says which parts were given and which were guessed. */
export type Schema = CsvSchema | KeyedSchema;
