import type { Budget } from '../../limits/budget.ts';
import { compileJavaRegex, type JavaRegex } from '../regex/java-regex.ts';
import { BINARY_OPERATORS, equals, textOnly } from './operators.ts';
import type { JexlNode, Lambda, Link } from './syntax-tree.ts';
import { type JexlValue, toBoolean, toText } from './values.ts';

interface Frame {
  readonly variables: JexlValue[];
  returned: boolean;
}

type Evaluate = (frame: Frame) => JexlValue;

const WORK_PER_CHECKPOINT = 20_000;

/** Turns the tree into nested closures. Without loops or recursion, each node runs at most once for a row. */
export function compileLambda(lambda: Lambda, budget: Budget): (args: readonly JexlValue[]) => JexlValue {
  const compiler = new Compiler(budget);
  const body = compiler.compile(lambda.body);
  const frame: Frame = { variables: [], returned: false };
  return (args) => {
    for (let slot = 0; slot < lambda.variableCount; slot++) {
      frame.variables[slot] = slot < lambda.parameterCount ? args[slot] : null;
    }
    frame.returned = false;
    compiler.spend(compiler.nodeCount);
    return body(frame);
  };
}

class Compiler {
  nodeCount = 0;
  private readonly budget: Budget;
  private work = 0;

  constructor(budget: Budget) {
    this.budget = budget;
  }

  spend(work: number): void {
    this.work += work;
    if (this.work > WORK_PER_CHECKPOINT) {
      this.work = 0;
      this.budget.checkpoint();
    }
  }

  compile(node: JexlNode): Evaluate {
    this.nodeCount++;
    switch (node.kind) {
      case 'literal':
        return () => node.value;
      case 'variable':
        return ({ variables }) => this.paidFor(variables[node.slot]);
      case 'list':
        return this.compileAll(node.items);
      case 'assign': {
        const value = this.compile(node.value);
        return (frame) => {
          frame.variables[node.slot] = value(frame);
          return frame.variables[node.slot];
        };
      }
      case 'apply': {
        const operand = this.compile(node.operand);
        return (frame) => node.operation(operand(frame));
      }
      case 'method': {
        const target = this.compile(node.target);
        const args = this.compileAll(node.args);
        return (frame) => this.paidFor(node.call(textOnly(target(frame)), args(frame)));
      }
      case 'chain': {
        const first = this.compile(node.first);
        const links = node.links.map((link) => this.compileLink(link));
        return (frame) => {
          let value = first(frame);
          for (let i = 0; i < links.length; i++) {
            value = links[i](value, frame);
          }
          return value;
        };
      }
      case 'if': {
        const [condition, then, otherwise] = [node.condition, node.then, node.otherwise].map((part) =>
          this.compile(part)
        );
        return (frame) => (toBoolean(condition(frame)) ? then(frame) : otherwise(frame));
      }
      case 'block': {
        const statements = node.statements.map((statement) => this.compile(statement));
        return (frame) => {
          let value: JexlValue = null;
          for (let i = 0; i < statements.length && !frame.returned; i++) {
            value = statements[i](frame);
          }
          return value;
        };
      }
      case 'return': {
        const value = this.compile(node.value);
        return (frame) => {
          frame.returned = true;
          return value(frame);
        };
      }
    }
  }

  private compileAll(nodes: readonly JexlNode[]): (frame: Frame) => JexlValue[] {
    const items = nodes.map((node) => this.compile(node));
    return (frame) => items.map((item) => item(frame));
  }

  private compileLink({ operator, operand }: Link): (left: JexlValue, frame: Frame) => JexlValue {
    const right = this.compile(operand);
    switch (operator) {
      case '&&':
        return (left, frame) => toBoolean(left) && toBoolean(right(frame));
      case '||':
        return (left, frame) => toBoolean(left) || toBoolean(right(frame));
      case '?:':
        return (left, frame) => (toBoolean(left) ? left : right(frame));
      case '??':
        return (left, frame) => left ?? right(frame);
      case '=~':
      case '!~': {
        const isIn = this.membershipTest();
        return (left, frame) => isIn(left, right(frame)) === (operator === '=~');
      }
      default: {
        const operation = BINARY_OPERATORS[operator as keyof typeof BINARY_OPERATORS];
        return (left, frame) => operation(left, right(frame));
      }
    }
  }

  /** A text on the right is a regular expression that must match whole, and a list is searched. */
  private membershipTest(): (value: JexlValue, container: JexlValue) => boolean {
    let latest: { pattern: string; regex: JavaRegex } | undefined;
    return (value, container) => {
      if (Array.isArray(container)) {
        return container.some((item: JexlValue) => isText(item) === isText(value) && equals(item, value));
      }
      if (typeof container !== 'string' || value === null) {
        return equals(value, container);
      }
      if (latest?.pattern !== container) {
        this.budget.checkpoint();
        latest = { pattern: container, regex: compileJavaRegex(container, this.budget) };
      }
      return latest.regex.matches(toText(value));
    };
  }

  /**
   * An operation on a string or a list takes time in proportion to its length, so that length counts against the time
   * limit.
   */
  private paidFor(value: JexlValue): JexlValue {
    if (typeof value === 'string' || Array.isArray(value)) {
      this.spend(value.length);
    }
    return value;
  }
}

function isText(value: JexlValue): boolean {
  return typeof value === 'string';
}
