// A program computes row expressions one batch of rows at a time. It has an instruction for each distinct expression,
// inputs first, and each instruction writes one vector in the kernels' memory.
import { OutputVector, type Vector } from '../../functions/framework/vector.ts';
import { BATCH_ROWS } from '../../kernels/batches.ts';
import { combineMasks, countMask, fillMask, maskWithin } from '../../kernels/masks.ts';
import { allocate, withScratch } from '../../kernels/scratch.ts';
import type { Budget } from '../../limits/budget.ts';
import { attributed } from '../plan/attribution.ts';
import {
  type BoundConstant,
  type BoundExpression,
  type BoundRowCall,
  subexpressionsOf,
} from '../plan/bound-expression.ts';
import type { Scan } from './scan.ts';
import { SeriesReader } from './series-reader.ts';

/** A program of many expressions gets shorter batches, so that its vectors together hold no more values than this. */
const MAX_BUFFERED_VALUES = 1 << 19;
const VALUES_PER_CHECKPOINT = 1 << 17;

/** Consecutive rows of a scan, of which at least one passes the filter. */
export interface Batch {
  /** The index of the first row in the scan. */
  readonly from: number;
  readonly count: number;
  /** 1 for each row that passes the filter, unless all do. No vector has a value in any other row. */
  readonly mask: Uint8Array | undefined;
}

export interface Instruction {
  readonly vector: Vector;
  run(batch: Batch): void;
}

/** Calls `visit` for each batch, with a vector for each root. The next batch overwrites the vectors. */
export function runProgram(
  roots: readonly BoundExpression[],
  scan: Scan,
  budget: Budget,
  visit: (batch: Batch, vectors: readonly Vector[]) => void
): void {
  const exprs = subexpressionsOf(roots, (expr) => !scan.seriesOf(expr));
  const capacity = Math.min(BATCH_ROWS, scan.times.length, Math.ceil(MAX_BUFFERED_VALUES / exprs.length));
  withScratch(() => {
    const program = compile(exprs, scan, capacity);
    const instructions = [...program.values()];
    const results = roots.map((root) => vectorOf(root, program));
    let work = 0;
    forEachBatch(scan, capacity, (batch) => {
      for (const instruction of instructions) {
        instruction.run(batch);
      }
      visit(batch, results);
      work += batch.count * instructions.length;
      if (work > VALUES_PER_CHECKPOINT) {
        work = 0;
        budget.checkpoint();
      }
    });
  });
}

function forEachBatch({ times, mask }: Scan, capacity: number, visit: (batch: Batch) => void): void {
  const batchMask = allocate(Uint8Array, capacity);
  for (let from = 0; from < times.length; from += capacity) {
    const count = Math.min(capacity, times.length - from);
    let passing = count;
    if (mask) {
      batchMask.set(mask.subarray(from, from + count));
      passing = countMask(batchMask, count);
    }
    if (passing > 0) {
      visit({ from, count, mask: passing < count ? batchMask : undefined });
    }
  }
}

type Program = ReadonlyMap<BoundExpression, Instruction>;

function compile(exprs: readonly BoundExpression[], scan: Scan, capacity: number): Program {
  const program = new Map<BoundExpression, Instruction>();
  const operands = new Set(exprs.flatMap((expr) => (scan.seriesOf(expr) ? [] : expr.inputs)));
  for (const expr of exprs) {
    const series = scan.seriesOf(expr);
    if (series || expr.kind === 'time') {
      const points = series ?? { type: 'INT64', times: scan.times, values: scan.times };
      program.set(expr, new SeriesReader(points, scan.times, { capacity, isOperand: operands.has(expr) }));
    } else if (expr.kind === 'constant') {
      program.set(expr, repeatConstant(expr, capacity));
    } else if (expr.kind === 'row') {
      const inputs = expr.inputs.map((input) => vectorOf(input, program));
      program.set(expr, callFunction(expr, inputs, capacity));
    } else {
      throw new Error(`A program was given no points for an expression of the kind "${expr.kind}".`);
    }
  }
  return program;
}

function vectorOf(expr: BoundExpression, program: Program): Vector {
  const instruction = program.get(expr);
  if (!instruction) {
    throw new Error('An expression is used before it is compiled.');
  }
  return instruction.vector;
}

function repeatConstant({ type, value }: BoundConstant, capacity: number): Instruction {
  const vector = new OutputVector(type, capacity, allocate);
  if (value === null) {
    fillMask(vector.writableValidity(), 0);
    return { vector, run: () => {} };
  }
  vector.values.fill(vector.encode(value));
  vector.exact = typeof value === 'bigint' ? new BigInt64Array(capacity).fill(value) : undefined;
  return {
    vector,
    run({ mask }) {
      vector.validity = mask;
    },
  };
}

function callFunction(expr: BoundRowCall, operands: readonly Vector[], capacity: number): Instruction {
  const output = new OutputVector(expr.type, capacity, allocate);
  const guard = expr.guarded ? operands[operands.length - 1] : undefined;
  const inputs = guard ? operands.slice(0, -1) : operands;
  return {
    vector: output,
    run({ count, mask }) {
      output.begin(mask);
      if (expr.needs === 'all') {
        requireAll(operands, output, count);
      } else if (expr.needs === 'any') {
        requireAny(operands, output, count);
      }
      if (guard) {
        withScratch(() => output.restrictTo(maskWithin(guard.values, 1, 1, allocate(Uint8Array, count)), count));
      }
      attributed(expr.syntax, () => expr.body(inputs, output, count));
    },
  };
}

function requireAll(operands: readonly Vector[], output: OutputVector, count: number): void {
  for (const { validity } of operands) {
    if (validity && !output.validity) {
      output.begin(validity);
    } else if (validity && validity !== output.validity) {
      output.restrictTo(validity, count);
    }
  }
}

function requireAny(operands: readonly Vector[], output: OutputVector, count: number): void {
  const masks = operands.map(({ validity }) => validity);
  if (masks.every((mask) => mask !== undefined)) {
    const any = fillMask(output.writableValidity(), 0, count);
    masks.forEach((mask) => combineMasks('or', any, mask, any, count));
  }
}
