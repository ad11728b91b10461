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
const MAX_TRAIL_ENTRIES = 2 ** 24;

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
  /** Pairs to go back to: a step and its position, or a register and its earlier value. */
  private readonly trail: Array<Step | number> = [];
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

  /** Where the first match from `start` ends. A failure leaves the registers and the trail as they were. */
  private run(first: Step, start: number, requiredEnd: number): number {
    const { text, trail, registers } = this;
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
          const fits = code !== undefined && (step.known[code] ??= step.set(code));
          position = fits ? position + (code > 0xffff ? 2 : 1) : NO_MATCH;
          break;
        }
        case 'fork':
          if (this.remembers && !this.enterOnce(step, position)) {
            position = NO_MATCH;
          } else {
            trail[this.height++] = step.other;
            trail[this.height++] = position;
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
      position = trail[this.height + 1] as number;
    }
  }

  /** Undoes the trail as far as its latest alternative, whose position is left just above it. */
  private backtrack(floor: number): Step | undefined {
    const { trail } = this;
    while (this.height > floor) {
      const entry = trail[(this.height -= 2)];
      if (typeof entry !== 'number') {
        return entry;
      }
      this.registers[entry] = trail[this.height + 1] as number;
    }
    return undefined;
  }

  private write(register: number, value: number): void {
    this.trail[this.height++] = register;
    this.trail[this.height++] = this.registers[register];
    this.registers[register] = value;
  }

  /** What follows a fork also depends on how many of its loops have yet to move in their round. */
  private enterOnce({ slot, loops }: Fork, position: number): boolean {
    let bit = position * this.program.slotCount + slot;
    for (let i = 0; i < loops.length; i++) {
      bit += Number(this.registers[loops[i]] === position);
    }
    const before = this.entered[bit >>> 3];
    return (this.entered[bit >>> 3] = before | (1 << (bit & 7))) !== before;
  }

  /** The forks on the way to a match were entered but did not fail, so they must be open to a later attempt. */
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

  /** Tries the nearest start first. What failed to end at one position may end at another, so it is forgotten. */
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

  /** Keeps only what undoes the registers. */
  private dropAlternatives(floor: number): void {
    const { trail, height } = this;
    this.height = floor;
    for (let i = floor; i < height; i += 2) {
      if (typeof trail[i] === 'number') {
        trail[this.height++] = trail[i];
        trail[this.height++] = trail[i + 1];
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
    if (this.allowance < 0 || this.height > MAX_TRAIL_ENTRIES) {
      const reason = `The regular expression needs too much work on a text of ${groupDigits(this.text.length)} characters.`;
      throw new QueryError('limit', `${reason} Use fewer backreferences, lookarounds and nested repetitions.`);
    }
  }
}
