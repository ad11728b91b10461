import type { Host } from '../../../../host/host.ts';
import { toMilliseconds } from '../../../../kernels/formats/tsfile-pages.ts';
import { type Path, printPath } from '../../../../paths/path.ts';
import { slicePoints } from '../../../../series/series.ts';
import { quoted, unreadable } from '../../import-context.ts';
import { settingName } from '../../import-options.ts';
import type { ByteSource } from '../../import-types.ts';
import { type EpochUnit, TICKS_PER_SECOND } from '../../time/time-layout.ts';
import type { BlockUnpacker } from '../block-unpacker.ts';
import { guessEpochUnit } from '../epoch-unit.ts';
import type { SeriesCollector } from '../series-collector.ts';
import { type Chunk, type ChunkGroup, pairWithTimes } from './chunks.ts';
import { kindOf } from './column-kinds.ts';
import { type Deletion, survivingRanges } from './deletions.ts';
import { type DeviceId, type Naming, pathOf } from './devices.ts';
import { intact } from './page-values.ts';
import { type PagePoints, PageReader } from './pages.ts';

const MAX_MILLISECONDS = 8.64e15;

export interface GroupReaderParts {
  readonly source: ByteSource;
  readonly host: Host;
  readonly naming: Naming;
  readonly deletions: readonly Deletion[];
  readonly unpacker: BlockUnpacker;
  readonly collector: SeriesCollector;
  readonly givenUnit?: EpochUnit;
}

/** Decodes groups of chunks, and gives the points that have not been deleted to the collector. */
export class GroupReader {
  /** A file does not record it, so it is guessed from the first page. */
  unit: EpochUnit | undefined;
  deletedPoints = 0;
  /** The paths of the series that were left out, by what they use that is not supported. */
  readonly unsupported = new Map<string, Set<string>>();
  private readonly parts: GroupReaderParts;
  /** Aligned columns without nulls share their times. */
  private readonly milliseconds = new Map<BigInt64Array, Float64Array>();

  constructor(parts: GroupReaderParts) {
    this.parts = parts;
    this.unit = parts.givenUnit;
  }

  /** `afterChunk` is given the offset that has been reached. */
  async read({ device, chunks }: ChunkGroup, afterChunk: (offset: number) => Promise<void>): Promise<void> {
    const timeChunks = pairWithTimes(chunks);
    let times: { readonly chunk: Chunk; readonly pages: BigInt64Array[] | string } | undefined;
    for (const chunk of chunks) {
      if (chunk.role === 'times' || chunk.pagesLength === 0 || this.parts.collector.ignores(chunk.name)) {
        continue;
      }
      const timeChunk = chunk.role === 'values' ? intact(timeChunks.get(chunk)) : undefined;
      if (timeChunk !== times?.chunk || !timeChunk) {
        this.milliseconds.clear();
        times = timeChunk && { chunk: timeChunk, pages: await this.readTimePages(timeChunk) };
      }
      await this.readColumn(device, chunk, times?.pages ?? []);
      await afterChunk(chunk.pagesOffset + chunk.pagesLength);
    }
  }

  /** A string says what is not supported. */
  private async openPages(chunk: Chunk): Promise<PageReader | string> {
    const { source, unpacker, host } = this.parts;
    const kind = kindOf(chunk);
    if (typeof kind === 'string') {
      return kind;
    }
    return new PageReader(await source.read(chunk.pagesOffset, chunk.pagesLength), chunk, kind, unpacker, host);
  }

  private async readTimePages(chunk: Chunk): Promise<BigInt64Array[] | string> {
    const reader = await this.openPages(chunk);
    if (typeof reader === 'string') {
      return reader;
    }
    const pages: BigInt64Array[] = [];
    let rows = 0;
    while (reader.hasMore) {
      const page = await reader.readTimes();
      rows += page.length;
      this.parts.collector.checkRoomFor(rows);
      pages.push(page);
    }
    return pages;
  }

  private async readColumn(device: DeviceId, chunk: Chunk, timePages: BigInt64Array[] | string): Promise<void> {
    const path = pathOf(this.parts.naming, device, chunk.name);
    if (typeof timePages === 'string') {
      return this.leaveOut(path, timePages);
    }
    const reader = await this.openPages(chunk);
    if (typeof reader === 'string') {
      return this.leaveOut(path, reader);
    }
    const deletions = this.parts.deletions.filter((it) => chunk.offset < it.before && it.applies(device, chunk.name));
    for (let page = 0; reader.hasMore; page++) {
      const points = await (chunk.role === 'values' ? reader.readAligned(timePages[page]) : reader.readPoints());
      if (points && points.ticks.length > 0) {
        this.collect(path, points, deletions);
      }
    }
  }

  private leaveOut(path: Path, reason: string): void {
    this.unsupported.set(reason, (this.unsupported.get(reason) ?? new Set<string>()).add(printPath(path)));
  }

  private collect(path: Path, { ticks, column }: PagePoints, deletions: readonly Deletion[]): void {
    const series = { ...column, times: this.milliseconds.get(ticks) ?? this.convertTimes(ticks) };
    this.deletedPoints += ticks.length;
    for (const [from, to] of survivingRanges(ticks, deletions)) {
      this.parts.collector.add(path, slicePoints(series, from, to));
      this.deletedPoints -= to - from;
    }
  }

  private convertTimes(ticks: BigInt64Array): Float64Array {
    const farthest = Math.max(Math.abs(Number(ticks[0])), Math.abs(Number(ticks[ticks.length - 1])));
    this.unit ??= guessEpochUnit(farthest, ['ms', 'us', 'ns']);
    const ticksPerSecond = TICKS_PER_SECOND[this.unit];
    if ((farthest / ticksPerSecond) * 1000 > MAX_MILLISECONDS) {
      const time = quoted(String(ticks[ticks.length - 1]));
      throw unreadable(`Counted in ${this.unit}, a time such as ${time} is no date. Set ${settingName('timeUnit')}.`);
    }
    const times = toMilliseconds(ticks, ticksPerSecond);
    this.milliseconds.set(ticks, times);
    return times;
  }
}
