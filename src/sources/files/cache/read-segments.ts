import type { CacheFolder } from '../../../host/cache-folder.ts';
import type { Host } from '../../../host/host.ts';
import { lookUp } from '../../../kernels/gather.ts';
import { type BlockRun, blocksBetween, decodeBlocks } from '../../../kernels/segments.ts';
import type { DataType } from '../../../series/data-type.ts';
import { emptySeries, indexAtOrAfter, type Series, sliceTime } from '../../../series/series.ts';
import { TextDictionary } from '../../../series/text-dictionary.ts';
import type { TimeRange } from '../../../time/time-range.ts';
import { ownBuffer } from '../bytes/views.ts';
import { blocksRange, extraRange, fetchRanges, indexRange } from './fetch-blocks.ts';
import { type Conflict, resolveOverlaps } from './overlaps.ts';
import { type CachedSegment, DamagedPack, estimatePoints, isCached, ROW, type Segment, segmentsIn } from './segment.ts';

export interface SegmentedSeries {
  readonly type: DataType;
  /** Of two points at one time, that of the later segment wins. */
  readonly segments: readonly Segment[];
}

export interface ReadContext<S extends SegmentedSeries> {
  readonly cache: CacheFolder;
  readonly host: Pick<Host, 'decodeText'>;
  /** Told how many points are about to be allocated. It may throw. */
  reserve?(points: number): void;
  /** Told when files give one of the series different values at one time. */
  onConflict?(series: S, conflict: Conflict): void;
}

/** The blocks of a cached segment that a read needs. */
interface Blocks {
  readonly index: Uint8Array;
  readonly run: BlockRun;
  readonly data: Uint8Array;
  readonly extra?: Uint8Array;
}

/** The points of each series in the range. Series whose segments have the same times share one array of them. */
export async function readSegments<S extends SegmentedSeries>(
  all: readonly S[],
  range: TimeRange,
  context: ReadContext<S>
): Promise<Series[]> {
  const needed = all.map(({ segments }) => segmentsIn(segments, range));
  const blocks = await fetchBlocks(needed.flat().filter(isCached), range, context);
  const sharedTimes = new Map<string, Float64Array>();
  return all.map((series, index) => {
    const segments = needed[index];
    const inMemory = segments.length === 1 ? segments[0].points : undefined;
    if (inMemory?.type === series.type) {
      return sliceTime(inMemory, range);
    }
    context.reserve?.(
      estimatePoints(
        segments.filter((segment) => !isCached(segment)),
        range
      )
    );
    const byTime = segments.slice().sort((a, b) => a.start - b.start);
    const overlaps = byTime.some(({ start }, i) => i > 0 && start < byTime[i - 1].end);
    const key = byTime.map(({ timesKey }) => timesKey).join();
    const builder = new Concatenation(series.type, range, blocks, context.host);
    const joined = builder.build(overlaps ? segments : byTime, overlaps ? undefined : sharedTimes.get(key));
    const { points, conflict } = overlaps ? resolveOverlaps(joined, builder.pieces) : { points: joined };
    if (conflict) {
      context.onConflict?.(series, conflict);
    }
    const times = sharedTimes.get(key) ?? points.times;
    sharedTimes.set(key, times);
    return { ...points, times };
  });
}

async function fetchBlocks(
  segments: readonly CachedSegment[],
  { start, end }: TimeRange,
  { cache, reserve }: Pick<ReadContext<never>, 'cache' | 'reserve'>
): Promise<Map<Segment, Blocks>> {
  // Segments that lie wholly in the range count before even their indexes are read, since there may be very many.
  const isWhole = (segment: Segment): boolean => start <= segment.start && segment.end <= end;
  reserve?.(segments.filter(isWhole).reduce((sum, { count }) => sum + count, 0));
  const indexes = await fetchRanges(cache, segments.map(indexRange));
  const runs = indexes.map((index) => blocksBetween(index, start, end));
  reserve?.(segments.reduce((sum, segment, i) => sum + (isWhole(segment) ? 0 : pointsIn(segment, runs[i])), 0));
  const data = await fetchRanges(
    cache,
    segments.map((segment, i) => blocksRange(segment, runs[i].offset, runs[i].length))
  );
  const extras = await fetchExtras(segments, cache);
  return new Map(
    segments.map((segment, i) => [segment, { index: indexes[i], run: runs[i], data: data[i], extra: extras[i] }])
  );
}

/** Segments that share a dictionary get the very same bytes. */
async function fetchExtras(
  segments: readonly CachedSegment[],
  cache: CacheFolder
): Promise<Array<Uint8Array | undefined>> {
  const keys = segments.map(({ pack, row }) => (row[ROW.extraLength] > 0 ? `${pack}@${row[ROW.extraOffset]}` : ''));
  const owners = new Map(keys.map((key, i) => [key, segments[i]]));
  owners.delete('');
  const fetched = await fetchRanges(cache, [...owners.values()].map(extraRange));
  const byKey = new Map([...owners.keys()].map((key, i) => [key, fetched[i]]));
  return keys.map((key) => byKey.get(key));
}

function pointsIn({ count, row }: CachedSegment, { first, end }: BlockRun): number {
  const blockPoints = row[ROW.blockPoints];
  return Math.max(0, Math.min(count, end * blockPoints) - first * blockPoints);
}

/** One segment's points among those of a concatenation. */
export interface Piece {
  readonly file: string;
  readonly from: number;
  readonly to: number;
}

/** Puts the points of segments one after another, which need not be the order of time. */
class Concatenation {
  readonly pieces: Piece[] = [];
  private readonly type: DataType;
  private readonly range: TimeRange;
  private readonly blocks: ReadonlyMap<Segment, Blocks>;
  private readonly host: Pick<Host, 'decodeText'>;
  private readonly dictionary = new TextDictionary();
  /** For each dictionary of the segments, the codes that its texts have in the common one. */
  private readonly recodings = new Map<object, Float64Array>();
  private readonly exactPieces = new Map<Piece, BigInt64Array>();
  private times: Float64Array | undefined;
  private values = new Float64Array(0);
  private length = 0;

  constructor(type: DataType, range: TimeRange, blocks: ReadonlyMap<Segment, Blocks>, host: Pick<Host, 'decodeText'>) {
    this.type = type;
    this.range = range;
    this.blocks = blocks;
    this.host = host;
  }

  /** With `knownTimes`, only the values are copied. */
  build(segments: readonly Segment[], knownTimes: Float64Array | undefined): Series {
    const { type, range } = this;
    if (segments.length === 0) {
      return emptySeries(type);
    }
    const sizeOf = (segment: Segment): number =>
      isCached(segment) ? pointsIn(segment, this.blocksOf(segment).run) : sliceTime(segment.points, range).times.length;
    const capacity = segments.reduce((sum, segment) => sum + sizeOf(segment), 0);
    this.times = knownTimes ? undefined : new Float64Array(capacity);
    this.values = new Float64Array(capacity);
    for (const segment of segments) {
      if (isCached(segment)) {
        this.addCached(segment);
      } else {
        const { dictionary } = segment.points;
        this.add(segment.file, segment.points, dictionary && this.recoding(dictionary, () => dictionary));
      }
    }
    return {
      type,
      times: this.times?.subarray(0, this.length) ?? knownTimes ?? emptySeries(type).times,
      values: this.values.subarray(0, this.length),
      dictionary: type === 'TEXT' ? this.dictionary.texts : undefined,
      exact: type === 'INT64' ? this.exactValues() : undefined,
    };
  }

  private addCached(segment: CachedSegment): void {
    const { index, run, data, extra } = this.blocksOf(segment);
    const blockPoints = segment.row[ROW.blockPoints];
    const isText = this.type === 'TEXT';
    const codes =
      extra && isText ? this.recoding(extra, () => JSON.parse(this.host.decodeText(extra, 'utf-8'))) : undefined;
    const exact = extra && !isText ? new BigInt64Array(ownBuffer(extra)).subarray(run.first * blockPoints) : undefined;
    const take = (times: Float64Array, values: Float64Array): void =>
      this.add(segment.file, { times, values, exact }, codes);
    if (!decodeBlocks(index, run, data, blockPoints, take)) {
      throw new DamagedPack(segment);
    }
  }

  private add(file: string, { times, values, exact }: Omit<Series, 'type'>, codes: Float64Array | undefined): void {
    const from = indexAtOrAfter(times, this.range.start);
    const to = indexAtOrAfter(times, this.range.end, from);
    const piece = { file, from: this.length, to: this.length + to - from };
    this.times?.set(times.subarray(from, to), piece.from);
    if (codes) {
      lookUp(codes, values.subarray(from, to), this.values.subarray(piece.from, piece.to), to - from);
    } else {
      this.values.set(values.subarray(from, to), piece.from);
    }
    if (exact) {
      this.exactPieces.set(piece, exact.subarray(from, to));
    }
    this.pieces.push(piece);
    this.length = piece.to;
  }

  private recoding(source: object, texts: () => readonly string[]): Float64Array {
    const codes = this.recodings.get(source) ?? Float64Array.from(texts(), (text) => this.dictionary.codeOf(text));
    this.recodings.set(source, codes);
    return codes;
  }

  private exactValues(): BigInt64Array | undefined {
    if (this.exactPieces.size === 0) {
      return undefined;
    }
    const exact = new BigInt64Array(this.length);
    for (const piece of this.pieces) {
      const doubles = this.values.subarray(piece.from, piece.to);
      exact.set(this.exactPieces.get(piece) ?? Array.from(doubles, (value) => BigInt(value)), piece.from);
    }
    return exact;
  }

  private blocksOf(segment: Segment): Blocks {
    const blocks = this.blocks.get(segment);
    if (!blocks) {
      throw new Error(`A segment of ${segment.file} was not fetched.`);
    }
    return blocks;
  }
}
