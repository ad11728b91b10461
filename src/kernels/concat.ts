interface TypedArray<T> {
  readonly length: number;
  set(source: T, offset: number): void;
}

/** The pieces as one array. A single piece is returned as it is. */
export function concatArrays<T extends TypedArray<T>>(type: new (length: number) => T, pieces: readonly T[]): T {
  if (pieces.length === 1) {
    return pieces[0];
  }
  const joined = new type(pieces.reduce((length, piece) => length + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    joined.set(piece, at);
    at += piece.length;
  }
  return joined;
}
