import { OutputVector, type Vector } from '../../functions/framework/vector.ts';
import type { Budget } from '../../limits/budget.ts';
import type { Series } from '../../series/series.ts';
import { attributed } from '../plan/attribution.ts';
import {
  type BoundConstant,
  type BoundRowCall,
  type BoundExpression,
  subexpressionsOf,
} from '../plan/bound-expression.ts';
import { type Block, forEachBlock, SeriesReader } from './block.ts';

const BLOCK_ROWS = 4096;
/** A program of thousands of expressions gets shorter blocks, to keep all its buffers within this many values. */
const BUFFERED_VALUES = 1 << 20;
const VALUES_BETWEEN_CHECKPOINTS = 1 << 16;

export interface Scan {
  /** The rows. */
  readonly times: Float64Array;
  /** The indexes of the rows that are to be evaluated. By default all are. */
  readonly picks?: Int32Array;
  /** The points of an expression that is read and not computed. */
  seriesOf(expr: BoundExpression): Series | undefined;
}

interface Instruction {
  readonly vector: Vector;
  run(block: Block): void;
}

/** Evaluates row expressions block by block, each distinct expression once. `visit` gets a vector for each root. */
export function runProgram(
  roots: readonly BoundExpression[],
  scan: Scan,
  budget: Budget,
  visit: (block: Block, vectors: readonly Vector[]) => void
): void {
  const exprs = subexpressionsOf(roots, (expr) => !scan.seriesOf(expr));
  const capacity = Math.min(BLOCK_ROWS, (scan.picks ?? scan.times).length, Math.ceil(BUFFERED_VALUES / exprs.length));
  const program: Instruction[] = [];
  const places = new Map(exprs.map((expr, place) => [expr, place]));
  const vectorsOf = (some: readonly BoundExpression[]): Vector[] =>
    some.map((expr) => program[places.get(expr) ?? 0].vector);
  for (const expr of exprs) {
    const series = scan.seriesOf(expr);
    if (series) {
      const reader = new SeriesReader(series, scan.times, capacity);
      program.push({ vector: reader, run: (block) => reader.read(block) });
    } else if (expr.kind === 'row') {
      program.push(compute(expr, vectorsOf(expr.inputs), capacity));
    } else {
      program.push(expr.kind === 'constant' ? repeat(expr, capacity) : copyTimes(capacity));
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

function repeat({ type, value }: BoundConstant, capacity: number): Instruction {
  const vector = new OutputVector(type, capacity);
  if (value === null) {
    vector.writableValidity().fill(0);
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

function compute(expr: BoundRowCall, operands: readonly Vector[], capacity: number): Instruction {
  const vector = new OutputVector(expr.type, capacity);
  const guard = expr.guarded ? operands[operands.length - 1] : undefined;
  const inputs = guard ? operands.slice(0, -1) : operands;
  return {
    vector,
    run({ count }) {
      vector.begin(undefined);
      if (expr.needs === 'all') {
        requireAll(operands, vector, count);
      } else if (expr.needs === 'any') {
        requireAny(operands, vector, count);
      }
      if (guard) {
        const validity = vector.writableValidity();
        for (let i = 0; i < count; i++) {
          validity[i] &= guard.values[i];
        }
      }
      attributed(expr.syntax, () => expr.body(inputs, vector, count));
    },
  };
}

function requireAll(inputs: readonly Vector[], output: OutputVector, count: number): void {
  for (const { validity } of inputs) {
    if (validity && !output.validity) {
      output.begin(validity);
    } else if (validity) {
      const all = output.writableValidity();
      for (let i = 0; i < count; i++) {
        all[i] &= validity[i];
      }
    }
  }
}

function requireAny(inputs: readonly Vector[], output: OutputVector, count: number): void {
  const masks = inputs.map(({ validity }) => validity);
  if (masks.every((validity) => validity !== undefined)) {
    const any = output.writableValidity().fill(0, 0, count);
    for (const validity of masks) {
      for (let i = 0; i < count; i++) {
        any[i] |= validity[i];
      }
    }
  }
}
