import { type Path, printName } from './path.ts';

export type PatternStep =
  | { readonly kind: 'name'; readonly name: string }
  /** `{a,b}`: any one of the names. A multi-value variable becomes this. */
  | { readonly kind: 'choice'; readonly names: readonly string[] }
  /** One level. The parts are what stands between the stars: `*` is `['', '']` and `d*` is `['d', '']`. */
  | { readonly kind: 'glob'; readonly parts: readonly string[] }
  /** `**`: one or more levels. */
  | { readonly kind: 'deep' };

/** Matches whole paths. Its first step is the name `root`. */
export type Pattern = readonly PatternStep[];

export const ROOT: PatternStep = { kind: 'name', name: 'root' };
export const ANY_NAME: PatternStep = { kind: 'glob', parts: ['', ''] };
export const EVERYTHING: Pattern = [ROOT, { kind: 'deep' }];

export function exactPattern(path: Path): Pattern {
  return path.map((name) => ({ kind: 'name', name }));
}

export function printStep(step: PatternStep): string {
  switch (step.kind) {
    case 'name':
      return printName(step.name);
    case 'choice':
      return `{${step.names.map(printName).join(',')}}`;
    case 'glob':
      return step.parts.join('*');
    case 'deep':
      return '**';
  }
}

export function printPattern(pattern: Pattern): string {
  return ['root', ...pattern.slice(1).map(printStep)].join('.');
}

export function stepMatches(step: PatternStep, name: string): boolean {
  switch (step.kind) {
    case 'name':
      return step.name === name;
    case 'choice':
      return step.names.includes(name);
    case 'glob':
      return globMatches(step.parts, name);
    case 'deep':
      return true;
  }
}

/** The steps that can come next once `name` has been matched by one of the steps at `positions`. */
export function advancePattern(pattern: Pattern, positions: readonly number[], name: string): number[] {
  const next: number[] = [];
  for (const position of positions) {
    if (position < pattern.length && stepMatches(pattern[position], name)) {
      if (pattern[position].kind === 'deep' && next.at(-1) !== position) {
        next.push(position);
      }
      next.push(position + 1);
    }
  }
  return next;
}

/** The positions in the pattern that a whole path reaches. */
export function positionsAfter(pattern: Pattern, path: Path): number[] {
  return path.reduce((positions, name) => advancePattern(pattern, positions, name), [0]);
}

export function patternMatches(pattern: Pattern, path: Path): boolean {
  return positionsAfter(pattern, path).includes(pattern.length);
}

function globMatches(parts: readonly string[], name: string): boolean {
  const last = parts[parts.length - 1];
  if (!name.startsWith(parts[0])) {
    return false;
  }
  let position = parts[0].length;
  for (let i = 1; i < parts.length - 1; i++) {
    const found = name.indexOf(parts[i], position);
    if (found < 0) {
      return false;
    }
    position = found + parts[i].length;
  }
  return name.length - last.length >= position && name.endsWith(last);
}
