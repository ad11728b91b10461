// Several runs of bytes as one, under a checksum: the checksum, the number of sections, their lengths, and the sections.
import { checksum } from '../../../kernels/segments.ts';
import { concatBytes } from './byte-stream.ts';
import { viewOf } from './views.ts';

export function joinSections(sections: readonly Uint8Array[]): Uint8Array {
  const head = new DataView(new ArrayBuffer(8 + 4 * sections.length));
  head.setUint32(4, sections.length, true);
  sections.forEach(({ length }, index) => head.setUint32(8 + 4 * index, length, true));
  const bytes = concatBytes([new Uint8Array(head.buffer), ...sections]);
  viewOf(bytes).setInt32(0, checksum(bytes.subarray(4)), true);
  return bytes;
}

/** Nothing unless the bytes are just as `joinSections` made them. */
export function splitSections(bytes: Uint8Array): Uint8Array[] | undefined {
  if (bytes.length < 8) {
    return undefined;
  }
  const head = viewOf(bytes);
  if (head.getInt32(0, true) !== checksum(bytes.subarray(4))) {
    return undefined;
  }
  const count = head.getUint32(4, true);
  const sections: Uint8Array[] = [];
  for (let index = 0, at = 8 + 4 * count; index < count; index++) {
    const end = at + head.getUint32(8 + 4 * index, true);
    sections.push(bytes.subarray(at, end));
    at = end;
  }
  return sections;
}
