import { OutputVector, type Vector } from '../../functions/vector.ts';
import type { Budget } from '../../series/budget.ts';
import type { Series } from '../../series/series.ts';
import { attributed } from '../attribution.ts';
import { type ConstantTerm, type RowTerm, type Term, termsUnder } from '../term.ts';
import { type Block, forEachBlock, SeriesReader } from './block.ts';

const BLOCK_ROWS = 4096;
/** A program of thousands of terms gets shorter blocks, to keep all its buffers within this many values. */
const BUFFERED_VALUES = 1 << 20;
const VALUES_BETWEEN_CHECKPOINTS = 1 << 16;

export interface Scan {
  /** The rows. */
  readonly times: Float64Array;
  /** The indexes of the rows that are to be evaluated. By default all are. */
  readonly picks?: Int32Array;
  /** The points of a term that is read and not computed. */
  seriesOf(term: Term): Series | undefined;
}

interface Instruction {
  readonly vector: Vector;
  run(block: Block): void;
}

/** Evaluates row terms block by block, each distinct term once. `visit` gets a vector for each root. */
export function runProgram(
  roots: readonly Term[],
  scan: Scan,
  budget: Budget,
  visit: (block: Block, vectors: readonly Vector[]) => void
): void {
  const terms = termsUnder(roots, (term) => !scan.seriesOf(term));
  const capacity = Math.min(BLOCK_ROWS, (scan.picks ?? scan.times).length, Math.ceil(BUFFERED_VALUES / terms.length));
  const program: Instruction[] = [];
  const places = new Map(terms.map((term, place) => [term, place]));
  const vectorsOf = (some: readonly Term[]): Vector[] => some.map((term) => program[places.get(term) ?? 0].vector);
  for (const term of terms) {
    const series = scan.seriesOf(term);
    if (series) {
      const reader = new SeriesReader(series, scan.times, capacity);
      program.push({ vector: reader, run: (block) => reader.read(block) });
    } else if (term.kind === 'row') {
      program.push(compute(term, vectorsOf(term.inputs), capacity));
    } else {
      program.push(term.kind === 'constant' ? repeat(term, capacity) : copyTimes(capacity));
    }
  }

  const results = vectorsOf(roots);
  let sinceCheckpoint = 0;
  forEachBlock(scan.times, scan.picks, capacity, (block) => {
    sinceCheckpoint += block.count * program.length;
    if (sinceCheckpoint > VALUES_BETWEEN_CHECKPOINTS) {
      sinceCheckpoint = 0;
      budget.checkpoint();
    }
    for (const instruction of program) {
      instruction.run(block);
    }
    visit(block, results);
  });
}

function repeat({ type, value }: ConstantTerm, capacity: number): Instruction {
  const vector = new OutputVector(type, capacity);
  if (value === null) {
    vector.writablePresent().fill(0);
  } else {
    vector.values.fill(vector.encode(value));
    vector.exact = typeof value === 'bigint' ? new BigInt64Array(capacity).fill(value) : undefined;
  }
  return { vector, run: () => {} };
}

function copyTimes(capacity: number): Instruction {
  const vector = new OutputVector('INT64', capacity);
  return { vector, run: (block) => vector.values.set(block.times()) };
}

function compute(term: RowTerm, operands: readonly Vector[], capacity: number): Instruction {
  const vector = new OutputVector(term.type, capacity);
  const guard = term.guarded ? operands[operands.length - 1] : undefined;
  const inputs = guard ? operands.slice(0, -1) : operands;
  return {
    vector,
    run({ count }) {
      vector.begin(undefined);
      if (term.needs === 'all') {
        requireAll(operands, vector, count);
      } else if (term.needs === 'any') {
        requireAny(operands, vector, count);
      }
      if (guard) {
        const present = vector.writablePresent();
        for (let i = 0; i < count; i++) {
          present[i] &= guard.values[i];
        }
      }
      attributed(term.expression, () => term.kernel(inputs, vector, count));
    },
  };
}

function requireAll(inputs: readonly Vector[], output: OutputVector, count: number): void {
  for (const { present } of inputs) {
    if (present && !output.present) {
      output.begin(present);
    } else if (present) {
      const all = output.writablePresent();
      for (let i = 0; i < count; i++) {
        all[i] &= present[i];
      }
    }
  }
}

function requireAny(inputs: readonly Vector[], output: OutputVector, count: number): void {
  const masks = inputs.map(({ present }) => present);
  if (masks.every((present) => present !== undefined)) {
    const any = output.writablePresent().fill(0, 0, count);
    for (const present of masks) {
      for (let i = 0; i < count; i++) {
        any[i] |= present[i];
      }
    }
  }
}
