import { limitError, type Limits } from '../../limits/limits.ts';
import { excerpt } from '../../diagnostics/excerpt.ts';
import { functionNode, methodNode } from './call-nodes.ts';
import { UNARY_OPERATORS } from './operators.ts';
import { binary, type JexlNode, type Lambda, type Link, NULL } from './syntax-tree.ts';
import { syntaxError, type Token, tokenize } from './tokens.ts';

/** The binary operators by precedence, from the lowest to the highest. */
const LEVELS = ['||', '&&', '|', '^', '&', '== !=', '< <= > >= =~ !~ =^ !^ =$ !$', '<< >> >>>', '+ -', '* / %'];
const LEVEL_OF = new Map(LEVELS.flatMap((symbols, level) => symbols.split(' ').map((symbol) => [symbol, level])));

const ASSIGNMENTS = ['=', '+=', '-=', '*=', '/=', '%=', '&=', '|=', '^='];
const LOOP_WORDS = ['for', 'while', 'do', 'break', 'continue'];
const DECLARING_WORDS = ['var', 'let', 'const'];
const RESERVED_WORDS = [...DECLARING_WORDS, 'if', 'else', 'return', 'function', 'new', 'size', 'empty', ...LOOP_WORDS];

/** Reads `x -> {...}`. Every name is resolved here, so nothing is looked up by name when it runs. */
export function parseLambda(source: string, limits: Limits): Lambda {
  return new LambdaParser(source, limits).lambda();
}

class LambdaParser {
  private readonly tokens: readonly Token[];
  private readonly limits: Limits;
  private readonly slots = new Map<string, number>();
  private index = 0;
  private depth = 0;

  constructor(source: string, limits: Limits) {
    this.tokens = tokenize(source);
    this.limits = limits;
  }

  lambda(): Lambda {
    const spelledOut = this.accept('function');
    const parameters = this.accept('(') ? this.listUntil(')', () => this.declareVariable()) : [this.declareVariable()];
    if (new Set(parameters).size < parameters.length) {
      throw syntaxError('two parameters have the same name', 0);
    }
    if (!spelledOut && !this.accept('->')) {
      throw syntaxError('write a lambda, such as x -> {x * 2} or (x, y) -> {x + y}', this.next.offset);
    }
    const body = this.statement();
    this.accept(';');
    this.expect('', 'the end');
    return { parameterCount: parameters.length, variableCount: this.slots.size, body };
  }

  private statement(): JexlNode {
    const depth = this.descend();
    let node: JexlNode;
    if (this.accept('{')) {
      const statements: JexlNode[] = [];
      while (!this.accept('}')) {
        if (this.next.kind === 'end') {
          this.expect('}');
        }
        if (!this.accept(';')) {
          statements.push(this.statement());
        }
      }
      node = { kind: 'block', statements };
    } else if (this.accept('if')) {
      this.expect('(');
      const condition = this.expression();
      this.expect(')');
      node = {
        kind: 'if',
        condition,
        then: this.statement(),
        otherwise: this.accept('else') ? this.statement() : NULL,
      };
    } else {
      node = this.simpleStatement();
      if (!this.accept(';') && !['}', 'else', ''].includes(this.next.text) && !this.startsLine()) {
        this.expect(';', 'an operator or ;');
      }
    }
    this.depth = depth;
    return node;
  }

  private simpleStatement(): JexlNode {
    if (DECLARING_WORDS.some((word) => this.accept(word))) {
      return { kind: 'assign', slot: this.declareVariable(), value: this.accept('=') ? this.expression() : NULL };
    }
    return this.accept('return') ? { kind: 'return', value: this.expression() } : this.expression();
  }

  /** JEXL needs no semicolon between statements, but `2 x` is far more probably a slip than two of them. */
  private startsLine(): boolean {
    return this.next.afterLineBreak || [...DECLARING_WORDS, 'if', 'return'].includes(this.next.text);
  }

  private expression(): JexlNode {
    const depth = this.descend();
    let node = this.chain(0);
    const { text } = this.next;
    if (node.kind === 'variable' && ASSIGNMENTS.includes(text) && this.accept(text)) {
      const value = this.expression();
      node = { kind: 'assign', slot: node.slot, value: text === '=' ? value : binary(node, text[0], value) };
    } else if (this.accept('?:') || this.accept('??')) {
      node = binary(node, text, this.expression());
    } else if (this.accept('?')) {
      const then = this.expression();
      this.expect(':');
      node = { kind: 'if', condition: node, then, otherwise: this.expression() };
    }
    this.depth = depth;
    return node;
  }

  /** Parses operands joined by operators of this precedence level or a higher one. */
  private chain(lowestLevel: number): JexlNode {
    const first = this.operand();
    const links: Link[] = [];
    const depth = this.depth;
    for (let level = LEVEL_OF.get(this.next.text); level !== undefined && level >= lowestLevel;) {
      const operator = this.tokens[this.index++].text;
      this.descend();
      links.push({ operator, operand: this.chain(level + 1) });
      this.depth = depth;
      level = LEVEL_OF.get(this.next.text);
    }
    return links.length === 0 ? first : { kind: 'chain', first, links };
  }

  private operand(): JexlNode {
    const { text } = this.next;
    const depth = this.depth;
    let node: JexlNode;
    if (Object.hasOwn(UNARY_OPERATORS, text) && this.accept(text)) {
      this.descend();
      node = {
        kind: 'apply',
        operation: UNARY_OPERATORS[text as keyof typeof UNARY_OPERATORS],
        operand: this.operand(),
      };
    } else {
      node = this.primary();
    }
    while (this.accept('.')) {
      this.descend();
      const name = this.takeName('the name of a method');
      this.expect('(');
      node = methodNode(node, name, this.argumentsUntil(')'));
    }
    this.depth = depth;
    return node;
  }

  private primary(): JexlNode {
    const token = this.next;
    if (token.kind === 'literal') {
      this.index++;
      return { kind: 'literal', value: token.value ?? null };
    }
    if (this.accept('(')) {
      const inner = this.expression();
      this.expect(')');
      return inner;
    }
    if (this.accept('[')) {
      return { kind: 'list', items: this.argumentsUntil(']') };
    }
    if (LOOP_WORDS.includes(token.text) || token.text === 'new' || token.text === 'function') {
      throw syntaxError(
        `${token.text} is not offered: JEXL here has no loops, objects or inner functions`,
        token.offset
      );
    }
    const name = token.word === 'mod' && this.accept('%') ? { ...token, text: 'mod' } : this.takeName('a value');
    if (this.accept('(')) {
      return functionNode(name, this.argumentsUntil(')'));
    }
    const slot = this.slots.get(name.text);
    if (slot === undefined) {
      const known = excerpt([...this.slots.keys()].join(', '));
      throw syntaxError(`there is no variable ${excerpt(name.text)}, only ${known || 'literals'}`, name.offset);
    }
    return { kind: 'variable', slot };
  }

  private argumentsUntil(closing: string): JexlNode[] {
    return this.listUntil(closing, () => this.expression());
  }

  private listUntil<T>(closing: string, readItem: () => T): T[] {
    const items: T[] = [];
    while (!this.accept(closing)) {
      if (items.length > 0) {
        this.expect(',', `a comma or ${closing}`);
      }
      items.push(readItem());
    }
    return items;
  }

  private declareVariable(): number {
    const { text, offset } = this.takeName('the name of a variable');
    if (RESERVED_WORDS.includes(text)) {
      throw syntaxError(`${text} cannot be the name of a variable`, offset);
    }
    const slot = this.slots.get(text) ?? this.slots.size;
    this.slots.set(text, slot);
    return slot;
  }

  /** Goes one level deeper, and returns the depth that the caller must restore. */
  private descend(): number {
    if (this.depth >= this.limits.nesting) {
      throw limitError(this.limits, 'nesting', {
        found: 'The JEXL expression nests too deeply',
        advice: 'Give its parts names with var',
      });
    }
    return this.depth++;
  }

  private get next(): Token {
    return this.tokens[this.index];
  }

  private accept(text: string): boolean {
    const found = this.next.text === text;
    this.index += Number(found);
    return found;
  }

  private takeName(description: string): Token {
    const token = this.next;
    this.expect(token.kind === 'name' ? token.text : undefined, description);
    return token;
  }

  private expect(text: string | undefined, description = text): void {
    const { kind, word, offset } = this.next;
    if (text === undefined || !this.accept(text)) {
      throw syntaxError(`expected ${description}, but found ${kind === 'end' ? 'the end' : excerpt(word)}`, offset);
    }
  }
}
