// A manifest is the cache's record of one data file: what it was made from, its report, and where its segments lie.
import type { Host } from '../../../host/host.ts';
import { checksum } from '../../../kernels/segments.ts';
import type { Path } from '../../../paths/path.ts';
import { joinSections, splitSections } from '../bytes/sections.ts';
import { bytesOfArray, ownBuffer } from '../bytes/views.ts';
import type { FileContent } from '../file-state.ts';
import type { ImportResult } from '../import-types.ts';
import type { ImportReport } from '../report/report.ts';
import { cachedSegment, ROW, rowsBySeries, type Segment } from './segment.ts';

const FOLDER_DIGITS = 4;

type Codec = Pick<Host, 'encodeText' | 'decodeText'>;

export interface ManifestHead {
  /** Everything that the import depended on. A manifest with another is out of date. */
  readonly identity: string;
  readonly roots: readonly Path[];
  readonly lastLine: ImportResult['lastLine'];
  readonly packs: readonly string[];
}

interface ManifestBody {
  readonly report: ImportReport;
  /** The id of each series that the segment table numbers. */
  readonly ids: readonly string[];
}

export type CachedContent = FileContent & ManifestHead & { readonly manifest: Uint8Array };

/** The name of every cache file that belongs to a data file begins with this key. */
export function cacheKeyOf(name: string, folderNumber: number, host: Codec): string {
  const hash = [name, `${name}/${name}`].map((text) => hexOf(checksum(host.encodeText(text)))).join('');
  return hash.slice(0, -FOLDER_DIGITS) + hexOf(folderNumber).slice(-FOLDER_DIGITS);
}

export function isKeyInFolder(key: string, folderNumber: number): boolean {
  return /^[\da-f]{16}$/.test(key) && key.endsWith(hexOf(folderNumber).slice(-FOLDER_DIGITS));
}

export function manifestName(key: string): string {
  return `${key}.manifest`;
}

/** Equal bytes get equal names, so that two servers which import one file write the same packs. */
export function packName(key: string, bytes: Uint8Array): string {
  return `${key}.${hexOf(bytes.length)}${hexOf(checksum(bytes))}.pack`;
}

export function writeManifest(head: ManifestHead, body: ManifestBody, table: Float64Array, host: Codec): Uint8Array {
  return joinSections([
    host.encodeText(JSON.stringify(head)),
    host.encodeText(JSON.stringify(body)),
    bytesOfArray(table),
  ]);
}

/** Nothing if the bytes are cut or changed. The report and the segments are decoded when they are first needed. */
export function readManifest(manifest: Uint8Array, host: Codec): CachedContent | undefined {
  const sections = splitSections(manifest);
  if (sections?.length !== 3) {
    return undefined;
  }
  const head = JSON.parse(host.decodeText(sections[0], 'utf-8')) as ManifestHead;
  const body = once(() => JSON.parse(host.decodeText(sections[1], 'utf-8')) as ManifestBody);
  const index = once(() => {
    const table = new Float64Array(ownBuffer(sections[2]));
    const rows = rowsBySeries(table);
    return { table, rows: new Map(body().ids.map((id, number) => [id, rows[number]])) };
  });
  const segments = new Map<string, readonly Segment[]>();
  return {
    ...head,
    manifest,
    get report() {
      return body().report;
    },
    segmentsOf(id) {
      const { table, rows } = index();
      const segmentAt = (at: number): Segment =>
        cachedSegment(body().report.name, head.packs[table[at + ROW.pack]], table, at);
      const own = segments.get(id) ?? rows.get(id)?.map(segmentAt) ?? [];
      segments.set(id, own);
      return own;
    },
  };
}

function hexOf(number: number): string {
  return (number >>> 0).toString(16).padStart(8, '0');
}

function once<T>(compute: () => T): () => T {
  let value: T | undefined;
  return () => {
    value ??= compute();
    return value;
  };
}
