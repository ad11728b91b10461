/** Not every host has a TextEncoder. */
export function encodeUtf8(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length * 3);
  let length = 0;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit < 0x80) {
      bytes[length++] = unit;
      continue;
    }
    const point = text.codePointAt(i) ?? unit;
    const following = point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
    bytes[length++] = (0xff80 >> following) | (point >> (6 * following));
    for (let shift = 6 * (following - 1); shift >= 0; shift -= 6) {
      bytes[length++] = 0x80 | ((point >> shift) & 0x3f);
    }
    i += Number(following === 3);
  }
  return bytes.subarray(0, length);
}
