import { groupDigits } from '../../limits/limits.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import { TEXT_START } from './anchors.ts';
import type { ParsedRegex } from './parse-regex.ts';
import {
  type Anchor,
  type CharacterSet,
  type Enclosure,
  lengthBounds,
  type RegexNode,
  type Repeat,
} from './syntax-tree.ts';

const MAX_STEPS = 100_000;

/** Tries `next`, and `other` if that fails. */
export interface Fork {
  readonly kind: 'fork';
  next: Step;
  other: Step;
  /** Where this fork's slots begin in the matcher's record of failed attempts. It has `loops.length + 1` slots. */
  readonly slot: number;
  /**
   * For each enclosing loop that can match an empty string, the register that holds where its current repetition began.
   */
  readonly loops: readonly number[];
}

export interface Enclosed {
  readonly kind: 'enclosed';
  readonly enclosure: Enclosure;
  readonly body: Step;
  readonly length: { readonly min: number; readonly max: number };
  /** The slots of the forks in `body`. */
  readonly slots: { readonly from: number; readonly to: number };
  readonly next: Step;
}

export type Step =
  /** `known` remembers the set's answers. */
  | { readonly kind: 'character'; readonly set: CharacterSet; readonly known: boolean[]; readonly next: Step }
  | { readonly kind: 'anchor'; readonly holds: Anchor; readonly next: Step }
  | { readonly kind: 'resume'; readonly next: Step }
  /** Notes the position in a register. */
  | { readonly kind: 'mark'; readonly register: number; readonly next: Step }
  /** Ends a group that began at the position in `register`. */
  | { readonly kind: 'capture'; readonly group: number; readonly register: number; readonly next: Step }
  /** Ends one repetition of a loop. If it matched an empty string, matching goes on at `other`. */
  | { readonly kind: 'round'; readonly register: number; readonly next: Step; readonly other: Step }
  | { readonly kind: 'backreference'; readonly group: number; fold(code: number): number; readonly next: Step }
  | { readonly kind: 'accept' }
  | Fork
  | Enclosed;

/** A pattern as a graph of steps. Registers `2g` and `2g + 1` hold the bounds of group `g`. */
export interface Program {
  readonly start: Step;
  readonly registerCount: number;
  readonly slotCount: number;
  readonly hasBackreference: boolean;
  /** Whether a match can only begin where the text does. */
  readonly anchored: boolean;
}

const ACCEPT: Step = { kind: 'accept' };

/** Without `captures` the program is faster, and only says whether it matched. */
export function compileProgram({ root, groupCount, hasBackreference }: ParsedRegex, captures: boolean): Program {
  const compiler = new Compiler(captures || hasBackreference ? groupCount : -1);
  const start = compiler.compile({ kind: 'capture', group: 0, body: root }, ACCEPT, []);
  const { registerCount, slotCount } = compiler;
  return { start, registerCount, slotCount, hasBackreference, anchored: isAnchored(start) };
}

function isAnchored(start: Step): boolean {
  let step = start;
  while (step.kind === 'mark') {
    step = step.next;
  }
  return step.kind === 'anchor' && step.holds === TEXT_START;
}

/** Works from the end of the pattern to its start, so that each step is made after the one that follows it. */
class Compiler {
  registerCount: number;
  slotCount = 0;
  /** Groups with a higher number than this capture nothing. */
  private readonly lastGroup: number;
  private readonly answers = new Map<CharacterSet, boolean[]>();
  private size = 0;

  constructor(lastGroup: number) {
    this.lastGroup = lastGroup;
    this.registerCount = 2 * (lastGroup + 1);
  }

  compile(node: RegexNode, next: Step, loops: readonly number[]): Step {
    if (++this.size > MAX_STEPS) {
      const reason = `With its counts written out, the regular expression has over ${groupDigits(MAX_STEPS)} parts.`;
      throw new QueryError('limit', `${reason} Use * or + in place of large counts.`);
    }
    switch (node.kind) {
      case 'character': {
        const known = this.answers.get(node.set) ?? [];
        this.answers.set(node.set, known);
        return { kind: 'character', set: node.set, known, next };
      }
      case 'anchor':
      case 'resume':
        return { ...node, next };
      case 'backreference':
        return node.group <= this.lastGroup ? { ...node, next } : { kind: 'anchor', holds: () => false, next };
      case 'sequence':
        return node.items.reduceRight((rest, item) => this.compile(item, rest, loops), next);
      case 'choice':
        return node.items
          .map((item) => this.compile(item, next, loops))
          .reduceRight((rest, first) => this.fork(first, rest, loops));
      case 'capture': {
        if (node.group > this.lastGroup) {
          return this.compile(node.body, next, loops);
        }
        const register = this.registerCount++;
        const end: Step = { kind: 'capture', group: node.group, register, next };
        return { kind: 'mark', register, next: this.compile(node.body, end, loops) };
      }
      case 'enclosed': {
        const from = this.slotCount;
        const body = this.compile(node.body, ACCEPT, []);
        const slots = { from, to: this.slotCount };
        return { kind: 'enclosed', enclosure: node.enclosure, body, length: lengthBounds(node.body), slots, next };
      }
      case 'repeat':
        return this.repeat(node, next, loops);
    }
  }

  private repeat({ body, min, max, lazy }: Repeat, exit: Step, loops: readonly number[]): Step {
    const mayBeEmpty = lengthBounds(body).min === 0;
    const round = (next: Step): Step => {
      if (!mayBeEmpty) {
        return this.compile(body, next, loops);
      }
      const register = this.registerCount++;
      const end: Step = { kind: 'round', register, next, other: exit };
      return { kind: 'mark', register, next: this.compile(body, end, [...loops, register]) };
    };
    const branch = lazy ? 'other' : 'next';
    let start = exit;
    let required = min;
    if (max === Infinity) {
      const loop = this.fork(exit, exit, loops);
      loop[branch] = round(loop);
      start = min > 0 ? loop[branch] : loop;
      required--;
    } else {
      for (let count = min; count < max; count++) {
        const optional = this.fork(exit, exit, loops);
        optional[branch] = round(start);
        start = optional;
      }
    }
    for (; required > 0; required--) {
      start = round(start);
    }
    return start;
  }

  private fork(next: Step, other: Step, loops: readonly number[]): Fork {
    const slot = this.slotCount;
    this.slotCount += loops.length + 1;
    return { kind: 'fork', next, other, slot, loops };
  }
}
