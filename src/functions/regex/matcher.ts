import type { Budget } from '../../limits/budget.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import { groupDigits } from '../../limits/limits.ts';
import { widthAt } from '../text/code-points.ts';
import type { Enclosed, Fork, Program, Step } from './program.ts';

/** Steps are counted, not timed, so that every host gives up on the same texts. */
const BASE_ALLOWANCE = 1_000_000;
const ALLOWANCE_PER_CHARACTER = 100;
const STEPS_PER_CHECKPOINT = 16_384;
const MAX_REMEMBERED_BITS = 2 ** 28;
const MAX_STACK_ENTRIES = 2 ** 24;

const NO_MATCH = -1;
const ANYWHERE = -1;

/**
 * Backtracks as Java does, and so finds the same matches, but never enters a fork twice at one position. That makes
 * the work linear in the text. Backreferences and lookaround can defeat this, and then the allowance ends the search.
 */
export class Matcher {
  /** After a match, the bounds of its groups: -1 for one that took no part. */
  readonly registers: Int32Array;
  private readonly program: Program;
  private readonly budget: Budget;
  /** The backtracking stack. It holds pairs: a step and its position, or a register and its earlier value. */
  private readonly stack: Array<Step | number> = [];
  private height = 0;
  private entered = new Uint8Array(0);
  private remembers = false;
  private text = '';
  private resumeAt = 0;
  private allowance = 0;
  private untilCheckpoint = STEPS_PER_CHECKPOINT;

  constructor(program: Program, budget: Budget) {
    this.program = program;
    this.budget = budget;
    this.registers = new Int32Array(program.registerCount);
  }

  begin(text: string): void {
    const bits = (text.length + 1) * this.program.slotCount;
    this.text = text;
    this.resumeAt = 0;
    this.allowance =
      BASE_ALLOWANCE + ALLOWANCE_PER_CHARACTER * text.length + STEPS_PER_CHECKPOINT - this.untilCheckpoint;
    this.remembers = !this.program.hasBackreference && bits <= MAX_REMEMBERED_BITS;
    if (this.remembers) {
      const bytes = (bits >>> 3) + 1;
      this.entered = bytes > this.entered.length ? new Uint8Array(bytes) : this.entered.fill(0, 0, bytes);
    }
  }

  matchWhole(): boolean {
    this.clearGroups();
    return this.run(this.program.start, 0, this.text.length) !== NO_MATCH;
  }

  /** Finds the first match that starts at a position or after it. */
  find(from: number): boolean {
    const to = this.program.anchored ? 0 : this.text.length;
    this.clearGroups();
    for (let start = from; start <= to; start += widthAt(this.text, start)) {
      const end = this.run(this.program.start, start, ANYWHERE);
      if (end !== NO_MATCH) {
        this.forget({ from: 0, to: this.program.slotCount }, end, end);
        this.resumeAt = end;
        return true;
      }
    }
    return false;
  }

  private clearGroups(): void {
    this.registers.fill(-1);
    this.height = 0;
  }

  /** Where the first match from `start` ends. A failure leaves the registers and the stack as they were. */
  private run(first: Step, start: number, requiredEnd: number): number {
    const { text, stack, registers } = this;
    const floor = this.height;
    let step = first;
    let position = start;
    for (;;) {
      if (--this.untilCheckpoint <= 0) {
        this.checkpoint();
      }
      switch (step.kind) {
        case 'character': {
          const code = text.codePointAt(position);
          if (code === undefined) {
            position = NO_MATCH;
            break;
          }
          step.known[code] ??= step.set(code);
          const width = code > 0xffff ? 2 : 1;
          position = step.known[code] ? position + width : NO_MATCH;
          break;
        }
        case 'fork':
          if (this.remembers && !this.enterOnce(step, position)) {
            position = NO_MATCH;
          } else {
            stack[this.height++] = step.other;
            stack[this.height++] = position;
          }
          break;
        case 'mark':
          this.write(step.register, position);
          break;
        case 'capture':
          this.write(2 * step.group, registers[step.register]);
          this.write(2 * step.group + 1, position);
          break;
        case 'anchor':
          position = step.holds(text, position) ? position : NO_MATCH;
          break;
        case 'round':
          step = registers[step.register] === position ? step.other : step.next;
          continue;
        case 'resume':
          position = position === this.resumeAt ? position : NO_MATCH;
          break;
        case 'backreference':
          position = this.repeatGroup(step.group, step.fold, position);
          break;
        case 'enclosed':
          position = this.runEnclosed(step, position);
          break;
        case 'accept':
          if (requiredEnd === ANYWHERE || position === requiredEnd) {
            return position;
          }
          position = NO_MATCH;
      }
      if (position !== NO_MATCH && step.kind !== 'accept') {
        step = step.next;
        continue;
      }
      const alternative = this.backtrack(floor);
      if (!alternative) {
        return NO_MATCH;
      }
      step = alternative;
      position = stack[this.height + 1] as number;
    }
  }

  /**
   * Pops the stack down to its latest alternative, restoring registers on the way. Its position stays at `height + 1`.
   */
  private backtrack(floor: number): Step | undefined {
    const { stack } = this;
    while (this.height > floor) {
      this.height -= 2;
      const entry = stack[this.height];
      if (typeof entry !== 'number') {
        return entry;
      }
      this.registers[entry] = stack[this.height + 1] as number;
    }
    return undefined;
  }

  private write(register: number, value: number): void {
    this.stack[this.height++] = register;
    this.stack[this.height++] = this.registers[register];
    this.registers[register] = value;
  }

  /**
   * Records an attempt at a fork, and says whether it is the first at this position. The outcome also depends on how
   * many of the enclosing loops have matched nothing yet, so each such count has its own slot.
   */
  private enterOnce({ slot, loops }: Fork, position: number): boolean {
    let bit = position * this.program.slotCount + slot;
    for (let i = 0; i < loops.length; i++) {
      bit += Number(this.registers[loops[i]] === position);
    }
    const before = this.entered[bit >>> 3];
    const after = before | (1 << (bit & 7));
    this.entered[bit >>> 3] = after;
    return after !== before;
  }

  /**
   * Clears the record of attempts at these forks. Those on the way to a match did not fail, so a later search may try
   * them again.
   */
  private forget(slots: Enclosed['slots'], firstPosition: number, lastPosition: number): void {
    for (let position = firstPosition; this.remembers && position <= lastPosition; position++) {
      const base = position * this.program.slotCount;
      for (let bit = base + slots.from; bit < base + slots.to; bit++) {
        this.entered[bit >>> 3] &= ~(1 << (bit & 7));
      }
      this.untilCheckpoint -= (slots.to - slots.from) >>> 3;
    }
  }

  private runEnclosed(step: Enclosed, position: number): number {
    const { enclosure } = step;
    const floor = this.height;
    const behind = enclosure === 'behind' || enclosure === 'notBehind';
    const end = behind ? this.runBehind(step, position) : this.run(step.body, position, ANYWHERE);
    this.forget(step.slots, position, end);
    this.dropAlternatives(floor);
    if (enclosure === 'atomic') {
      return end;
    }
    return (end !== NO_MATCH) === (enclosure === 'ahead' || enclosure === 'behind') ? position : NO_MATCH;
  }

  /**
   * Matches a lookbehind, trying the nearest start first. An attempt that failed to end here may succeed for another
   * position, so its record is cleared.
   */
  private runBehind({ body, length, slots }: Enclosed, position: number): number {
    let end = NO_MATCH;
    let start = position;
    for (let count = 0; end === NO_MATCH && count <= length.max && start >= 0; count++) {
      this.untilCheckpoint--;
      end = count < length.min ? NO_MATCH : this.run(body, start, position);
      start -= widthAt(this.text, start - 2);
    }
    this.forget(slots, Math.max(start, 0), Math.min(position + 2 * length.max, this.text.length));
    return end;
  }

  /** Drops the alternatives above `floor` from the backtracking stack, and keeps the entries that restore registers. */
  private dropAlternatives(floor: number): void {
    const { stack, height } = this;
    this.height = floor;
    for (let i = floor; i < height; i += 2) {
      if (typeof stack[i] === 'number') {
        stack[this.height++] = stack[i];
        stack[this.height++] = stack[i + 1];
      }
    }
  }

  private repeatGroup(group: number, fold: (code: number) => number, position: number): number {
    const { text, registers } = this;
    const start = registers[2 * group];
    const length = registers[2 * group + 1] - start;
    if (start < 0 || position + length > text.length) {
      return NO_MATCH;
    }
    for (let i = 0; i < length; i++) {
      this.untilCheckpoint--;
      if (fold(text.charCodeAt(start + i)) !== fold(text.charCodeAt(position + i))) {
        return NO_MATCH;
      }
    }
    return position + length;
  }

  private checkpoint(): void {
    this.allowance -= STEPS_PER_CHECKPOINT - this.untilCheckpoint;
    this.untilCheckpoint = STEPS_PER_CHECKPOINT;
    this.budget.checkpoint();
    if (this.allowance < 0 || this.height > MAX_STACK_ENTRIES) {
      const reason = `The regular expression needs too much work on a text of ${groupDigits(this.text.length)} characters.`;
      throw new QueryError('limit', `${reason} Use fewer backreferences, lookarounds and nested repetitions.`);
    }
  }
}
