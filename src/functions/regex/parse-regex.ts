import { lastLineEnd, lineBreaks, lineEnd, lineStart, TEXT_END, TEXT_START, WORD_BOUNDARY } from './anchors.ts';
import { caseFolder, readCharacters } from './character-syntax.ts';
import { PatternReader } from './pattern-reader.ts';
import type { Anchor, Enclosure, RegexNode } from './syntax-tree.ts';

export interface ParsedRegex {
  readonly root: RegexNode;
  readonly groupCount: number;
  readonly groupNames: ReadonlyMap<string, number>;
  readonly hasBackreference: boolean;
}

const ENCLOSURES: ReadonlyArray<readonly [string, Enclosure]> = [
  ['?>', 'atomic'],
  ['?=', 'ahead'],
  ['?!', 'notAhead'],
  ['?<=', 'behind'],
  ['?<!', 'notBehind'],
];

const QUANTIFIERS = [
  { sign: '*', min: 0, max: Infinity },
  { sign: '+', min: 1, max: Infinity },
  { sign: '?', min: 0, max: 1 },
];

/** Reads the syntax of java.util.regex.Pattern, but for `\X`, `\N` and `\b{g}`. */
export function parseRegex(pattern: string): ParsedRegex {
  return new RegexParser(pattern).parse();
}

class RegexParser {
  private readonly reader: PatternReader;
  private readonly groupNames = new Map<string, number>();
  private groupCount = 0;
  private hasBackreference = false;

  constructor(pattern: string) {
    this.reader = new PatternReader(pattern);
  }

  parse(): ParsedRegex {
    const root = this.choice();
    if (!this.reader.atEnd()) {
      throw this.reader.error('a ) closes nothing. Write \\) for the character itself');
    }
    return { root, groupCount: this.groupCount, groupNames: this.groupNames, hasBackreference: this.hasBackreference };
  }

  private choice(): RegexNode {
    const items = [this.sequence()];
    while (this.reader.accept('|')) {
      items.push(this.sequence());
    }
    return items.length === 1 ? items[0] : { kind: 'choice', items };
  }

  private sequence(): RegexNode {
    const { reader } = this;
    const items: RegexNode[] = [];
    while (!reader.atEnd() && !reader.sees('|') && !reader.sees(')')) {
      const atom = reader.accept('(') ? reader.nested(() => this.group()) : this.atom();
      if (atom) {
        items.push(this.quantified(atom));
      }
    }
    return { kind: 'sequence', items };
  }

  private quantified(body: RegexNode): RegexNode {
    const { reader } = this;
    const bounds = reader.accept('{') ? this.counts() : QUANTIFIERS.find(({ sign }) => reader.accept(sign));
    if (!bounds) {
      return body;
    }
    const lazy = reader.accept('?');
    const { min, max } = bounds;
    const repeat: RegexNode = max === 0 ? { kind: 'sequence', items: [] } : { kind: 'repeat', body, min, max, lazy };
    return !lazy && reader.accept('+') ? { kind: 'enclosed', enclosure: 'atomic', body: repeat } : repeat;
  }

  private counts(): { min: number; max: number } {
    const { reader } = this;
    const min = parseInt(reader.takeWhile(/\d/), 10);
    const max = reader.accept(',') ? Number(reader.takeWhile(/\d/) || Infinity) : min;
    if (!(min <= max) || !reader.accept('}')) {
      throw reader.error('a count must look like {2}, {2,} or {2,5}. Write \\{ for the character itself');
    }
    return { min, max };
  }

  private atom(): RegexNode {
    const { reader } = this;
    const stray = ['*', '+', '?', '{'].find((sign) => reader.sees(sign));
    if (stray) {
      throw reader.error(`a ${stray} has nothing to repeat. Write .* for any text, or \\${stray} for the character`);
    }
    if (reader.accept('.')) {
      const isBreak = lineBreaks(reader.has('d'));
      return { kind: 'character', set: reader.has('s') ? () => true : (code) => !isBreak(code) };
    }
    const holds = this.anchor();
    if (holds) {
      return { kind: 'anchor', holds };
    }
    return this.specialEscape() ?? { kind: 'character', set: readCharacters(reader) };
  }

  private anchor(): Anchor | undefined {
    const { reader } = this;
    const unixLines = reader.has('d');
    if (reader.accept('^')) {
      return reader.has('m') ? lineStart(unixLines) : TEXT_START;
    }
    if (reader.accept('$')) {
      return reader.has('m') ? lineEnd(unixLines) : lastLineEnd(unixLines);
    }
    if (!reader.sees('\\')) {
      return undefined;
    }
    const escapes: Record<string, Anchor> = {
      A: TEXT_START,
      z: TEXT_END,
      Z: lastLineEnd(unixLines),
      b: WORD_BOUNDARY,
      B: (text, index) => !WORD_BOUNDARY(text, index),
    };
    return Object.entries(escapes).find(([letter]) => reader.accept(`\\${letter}`))?.[1];
  }

  private specialEscape(): RegexNode | undefined {
    const { reader } = this;
    if (!reader.sees('\\')) {
      return undefined;
    }
    if (reader.accept('\\G')) {
      return { kind: 'resume' };
    }
    if (reader.accept('\\R')) {
      return parseRegex('\\r\\n|\\v').root;
    }
    const group = this.referredGroup();
    this.hasBackreference ||= group !== undefined;
    return group === undefined ? undefined : { kind: 'backreference', group, fold: caseFolder(reader) };
  }

  private referredGroup(): number | undefined {
    const { reader } = this;
    if (reader.accept('\\k<')) {
      const name = this.groupName();
      if (!this.groupNames.has(name)) {
        throw reader.error(`no earlier group is named ${name}`);
      }
      return this.groupNames.get(name);
    }
    const first = [...'123456789'].find((digit) => reader.accept(`\\${digit}`));
    const namesGroup = (more: string): boolean => /^\d+$/.test(more) && Number(first + more) <= this.groupCount;
    return first === undefined ? undefined : Number(first + reader.takeWhile(namesGroup));
  }

  /** Nothing for `(?i)` and its like, whose flags last to the end of the enclosing group. */
  private group(): RegexNode | undefined {
    const { reader } = this;
    const outerFlags = reader.flags;
    const enclosure = ENCLOSURES.find(([opening]) => reader.accept(opening))?.[1];
    let node: RegexNode;
    if (enclosure) {
      node = { kind: 'enclosed', enclosure, body: this.choice() };
    } else if (reader.sees('?<') || !reader.accept('?')) {
      node = this.capture();
    } else {
      this.switchFlags();
      if (reader.accept(')')) {
        return undefined;
      }
      reader.expect(':');
      node = this.choice();
    }
    if (!reader.accept(')')) {
      throw reader.error('a ( is never closed. Write \\( for the character itself');
    }
    reader.flags = outerFlags;
    return node;
  }

  private capture(): RegexNode {
    const group = ++this.groupCount;
    if (this.reader.accept('?<')) {
      const name = this.groupName();
      if (this.groupNames.has(name)) {
        throw this.reader.error(`two groups are named ${name}`);
      }
      this.groupNames.set(name, group);
    }
    return { kind: 'capture', group, body: this.choice() };
  }

  private groupName(): string {
    const name = this.reader.takeWhile(/[a-z\d]/i);
    if (!/^[a-z]/i.test(name) || !this.reader.accept('>')) {
      throw this.reader.error('the name of a group is a letter and then letters or digits, between < and >');
    }
    return name;
  }

  private switchFlags(): void {
    const { reader } = this;
    const on = reader.takeWhile(/[imsduxU]/);
    const off = reader.accept('-') ? reader.takeWhile(/[imsduxU]/) : '';
    if (!reader.sees(')') && !reader.sees(':')) {
      throw reader.error('(? must be followed by one of : = ! > <= <! <name>, or by flags such as i');
    }
    reader.flags = [...new Set(reader.flags + on)].filter((flag) => !off.includes(flag)).join('');
  }
}
