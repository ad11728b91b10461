import { nearestSpelling } from '../../diagnostics/spelling.ts';
import { excerpt } from '../../diagnostics/excerpt.ts';
import { CONVERSIONS, OPERATOR_FUNCTIONS, TEXT_METHODS, VALUE_METHODS } from './calls.ts';
import { UNARY_OPERATORS } from './operators.ts';
import { binary, type JexlNode } from './syntax-tree.ts';
import { syntaxError, type Token } from './tokens.ts';

export function functionNode(name: Token, args: readonly JexlNode[]): JexlNode {
  const operation = name.text === 'negate' ? UNARY_OPERATORS['-'] : CONVERSIONS.get(name.text);
  if (operation) {
    checkCount(name, args, [1]);
    return { kind: 'apply', operation, operand: args[0] };
  }
  const operator = OPERATOR_FUNCTIONS.get(name.text);
  if (!operator && name.text !== 'contains') {
    const nearest = nearestSpelling(name.text, [...OPERATOR_FUNCTIONS.keys(), ...CONVERSIONS.keys()]);
    const advice = nearest ? `Perhaps you mean ${nearest}` : 'Apply functions such as abs and sqrt outside jexl';
    throw syntaxError(`JEXL has no function ${excerpt(name.text)}. ${advice}`, name.offset);
  }
  checkCount(name, args, [2]);
  return operator ? binary(args[0], operator, args[1]) : binary(args[1], '=~', args[0]);
}

export function methodNode(target: JexlNode, name: Token, args: readonly JexlNode[]): JexlNode {
  const conversion = VALUE_METHODS.get(name.text);
  if (conversion) {
    checkCount(name, args, [0]);
    return { kind: 'apply', operation: conversion, operand: target };
  }
  if (name.text === 'matches') {
    checkCount(name, args, [1]);
    return binary(target, '=~', args[0]);
  }
  const method = TEXT_METHODS.get(name.text);
  if (!method) {
    const offered = [...TEXT_METHODS.keys(), 'matches', ...VALUE_METHODS.keys()].join(', ');
    throw syntaxError(`there is no method ${excerpt(name.text)}. There are ${offered}`, name.offset);
  }
  checkCount(name, args, method.argumentCounts);
  return { kind: 'method', call: method.call, target, args };
}

function checkCount(name: Token, args: readonly JexlNode[], counts: readonly number[]): void {
  if (!counts.includes(args.length)) {
    const noun = counts.join() === '1' ? 'argument' : 'arguments';
    throw syntaxError(`${name.text} takes ${counts.join(' or ')} ${noun}, not ${args.length}`, name.offset);
  }
}
