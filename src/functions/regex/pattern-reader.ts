import type { QueryError } from '../../diagnostics/errors.ts';
import { excerpt } from '../../diagnostics/excerpt.ts';
import { misuse } from '../framework/definition.ts';

const MAX_NESTING = 100;

/** A cursor over a pattern's code points, which also knows the flags in force there. */
export class PatternReader {
  /** The letters of `(?imsdux)` and `U` that are switched on. */
  flags = '';
  private readonly pattern: string;
  private readonly characters: string[] = [];
  /** For each of `characters`, whether it stood between `\Q` and `\E`. */
  private readonly quoted: boolean[] = [];
  private index = 0;
  private depth = 0;

  constructor(pattern: string) {
    this.pattern = pattern;
    const written = Array.from(pattern);
    let quoting = false;
    for (let i = 0; i < written.length; i++) {
      if (written[i] === '\\' && written[i + 1] === (quoting ? 'E' : 'Q')) {
        quoting = !quoting;
        i++;
        continue;
      }
      if (written[i] === '\\' && !quoting && i + 1 < written.length) {
        this.characters.push(written[i++]);
        this.quoted.push(false);
      }
      this.characters.push(written[i]);
      this.quoted.push(quoting);
    }
  }

  has(flag: string): boolean {
    return this.flags.includes(flag);
  }

  atEnd(): boolean {
    this.skipComments();
    return this.index >= this.characters.length;
  }

  /** Whether these characters come next and are not quoted. */
  sees(syntax: string): boolean {
    this.skipComments();
    for (let i = 0; i < syntax.length; i++) {
      if (this.characters[this.index + i] !== syntax[i] || this.quoted[this.index + i]) {
        return false;
      }
    }
    return true;
  }

  accept(syntax: string): boolean {
    const seen = this.sees(syntax);
    this.index += seen ? syntax.length : 0;
    return seen;
  }

  expect(syntax: string): void {
    if (!this.accept(syntax)) {
      throw this.error(`a ${syntax} is missing`);
    }
  }

  /** The next character, even if it is white space. */
  take(): string {
    if (this.index >= this.characters.length) {
      throw this.error('it ends too early');
    }
    return this.characters[this.index++];
  }

  /** Up to `most` characters, for as long as `allowed` accepts the text taken so far. */
  takeWhile(allowed: RegExp | ((text: string) => boolean), most = 64): string {
    let text = '';
    while (text.length < most && this.index < this.characters.length && !this.quoted[this.index]) {
      const next = this.characters[this.index];
      if (!(typeof allowed === 'function' ? allowed(text + next) : allowed.test(next))) {
        break;
      }
      text += this.take();
    }
    return text;
  }

  /** Reads a construct that can nest, and checks how deep it does. */
  nested<T>(read: () => T): T {
    if (++this.depth > MAX_NESTING) {
      throw this.error(`it nests deeper than ${MAX_NESTING} levels`);
    }
    const result = read();
    this.depth--;
    return result;
  }

  error(reason: string): QueryError {
    return misuse(`'${excerpt(this.pattern)}' is not a valid regular expression: ${reason}.`);
  }

  private skipComments(): void {
    if (this.flags === '' || !this.has('x')) {
      return;
    }
    let inComment = false;
    while (this.index < this.characters.length && !this.quoted[this.index]) {
      const character = this.characters[this.index];
      inComment = character === '#' || (inComment && character !== '\n' && character !== '\r');
      if (!inComment && !' \t\n\v\f\r'.includes(character)) {
        return;
      }
      this.index++;
    }
  }
}
