const BLANK_BRAILLE = 0x2800;
/** The bit of each dot of a braille character, by its row and then its column. */
const DOT_BITS = [
  [0x01, 0x08],
  [0x02, 0x10],
  [0x04, 0x20],
  [0x40, 0x80],
];

export const DOTS_PER_COLUMN = 2;
const DOTS_PER_LINE = DOT_BITS.length;

export interface Dot {
  readonly x: number;
  /** Counted from the top. */
  readonly y: number;
}

/** A grid of dots that prints as braille characters. Each character has the pen of the last dot drawn in it. */
export class BrailleCanvas {
  readonly width: number;
  readonly height: number;
  private readonly cells: Array<Array<{ bits: number; pen: number }>>;

  constructor(columns: number, lines: number) {
    this.width = columns * DOTS_PER_COLUMN;
    this.height = lines * DOTS_PER_LINE;
    this.cells = Array.from({ length: lines }, () => Array.from({ length: columns }, () => ({ bits: 0, pen: 0 })));
  }

  line(from: Dot, to: Dot, pen: number): void {
    const steps = Math.max(Math.abs(to.x - from.x), Math.abs(to.y - from.y), 1);
    for (let step = 0; step <= steps; step++) {
      const x = Math.round(from.x + ((to.x - from.x) * step) / steps);
      const y = Math.round(from.y + ((to.y - from.y) * step) / steps);
      const cell = this.cells[Math.floor(y / DOTS_PER_LINE)][Math.floor(x / DOTS_PER_COLUMN)];
      cell.bits |= DOT_BITS[y % DOTS_PER_LINE][x % DOTS_PER_COLUMN];
      cell.pen = pen;
    }
  }

  print(paint: (text: string, pen: number) => string): string[] {
    return this.cells.map((row) =>
      row.map(({ bits, pen }) => (bits === 0 ? ' ' : paint(String.fromCharCode(BLANK_BRAILLE + bits), pen))).join('')
    );
  }
}
