import { RunJoiner } from '../../series/runs.ts';
import { withSummary } from '../../series/series.ts';
import { memorySegment } from './cache/segment.ts';
import { prefixOf } from './file-names.ts';
import { failureOf, type FileContent, type FileState } from './file-state.ts';
import type { ImportEnvironment } from './import-context.ts';
import { importFile, rootsOfFile } from './import-file.ts';
import { checkOptions } from './import-options.ts';
import {
  bytesSource,
  type FileToImport,
  type ImportedSeries,
  type ImportResult,
  type SeriesSink,
} from './import-types.ts';

/** Keeps a file's points in memory. */
export class MemorySink implements SeriesSink {
  points = 0;
  private deliveries = new Map<string, ImportedSeries[]>();

  append(all: readonly ImportedSeries[]): void {
    for (const one of all) {
      const earlier = this.deliveries.get(one.info.id)?.filter(({ series }) => series.times.length > 0) ?? [];
      const isNeeded = one.series.times.length > 0 || earlier.length === 0;
      this.deliveries.set(one.info.id, isNeeded ? [...earlier, one] : earlier);
      this.points += one.series.times.length;
    }
  }

  restart(): void {
    this.deliveries = new Map();
    this.points = 0;
  }

  /** All the points so far, in order. */
  series(): ImportedSeries[] {
    const joiner = new RunJoiner();
    return [...this.deliveries].map(([id, parts]) => {
      const whole =
        parts.length === 1 ? parts[0] : { ...parts[0], series: joiner.join(parts.map(({ series }) => series)) };
      this.deliveries.set(id, [whole]);
      return whole;
    });
  }

  async finish({ report }: ImportResult): Promise<FileContent> {
    const filled = this.series().filter(({ series }) => series.times.length > 0);
    const segments = new Map(
      filled.map(({ info, series }) => [info.id, [memorySegment(report.name, withSummary(series))]])
    );
    return { report, segmentsOf: (id) => segments.get(id) ?? [] };
  }
}

/** Imports a file that is in memory. Like its options, its bytes may turn out to be faulty. */
export async function importBytes(
  name: string,
  load: () => Uint8Array,
  uncheckedOptions: unknown,
  environment: ImportEnvironment
): Promise<FileState> {
  let file: FileToImport | undefined;
  try {
    const options = checkOptions(uncheckedOptions);
    const sink = new MemorySink();
    file = { name, source: bytesSource(load()), options };
    const result = await importFile(file, environment, { sink });
    return { name, roots: result.roots, content: await sink.finish(result) };
  } catch (error) {
    const roots = file ? await rootsOfFile(file, environment) : [prefixOf(name)];
    return { name, roots, failure: failureOf(name, error) };
  }
}
