// How variables are written where a statement expects names.
import { printAlias } from '../../language/print.ts';
import { unquote } from '../../language/quote.ts';
import { parsePath, type Path, printName, printPath } from '../../paths/path.ts';
import { printStep } from '../../paths/pattern.ts';
import { expand, misplaced, type Template, type Variable } from './template.ts';

const BACKQUOTED = /^(?:`[^`]*`)+$/;

/** One level: a name, or `{a,b}` for any number of them but one. A dot or a star in a value is part of the name. */
export function writeLevel(template: Template, { quoted = false } = {}): string {
  const members = quoted ? [template] : expandChoices(template);
  const names = members.flatMap((member) => expand(member, namesOf)).filter((name) => name !== '');
  return names.length === 1 ? printAlias(names[0]) : printStep({ kind: 'choice', names });
}

/** A level with a typed star, such as `$line*`. */
export function writeGlob(template: Template): string {
  const globs = expand(template, ({ values }) => {
    if (values.length !== 1 || !/^[\p{L}\p{N}_]*$/u.test(values[0])) {
      throw misplaced(template, 'stands beside a star, so it must have one value, of letters, digits and underscores.');
    }
    return values;
  });
  return globs[0] === '**' ? '*' : globs[0];
}

/**
 * Values that are whole paths, as those of SHOW DEVICES are. Where a list may stand, `separator` says what goes between
 * paths that no one pattern can match.
 */
export function writePaths(template: Template, separator?: string): string {
  const values = expand(template).filter((value) => value !== '');
  const paths = values.map(parsePath).filter((path) => path !== undefined);
  if (paths.length < values.length) {
    throw misplaced(template, 'begins a path, so its values must begin with root. Type the first levels before it.');
  }
  const pattern = paths.length === 0 ? 'root.{}' : joinPaths(paths);
  if (pattern === undefined && separator === undefined) {
    throw misplaced(template, 'has paths that differ in more than one level, which only FROM can list.');
  }
  return pattern ?? paths.map(printPath).join(separator);
}

/** One pattern that matches just these paths, which is possible if they differ in one level at most. */
function joinPaths(paths: readonly Path[]): string | undefined {
  const [first] = paths;
  const levels = first.map((_, level) => [...new Set(paths.map((path) => path[level]))]);
  if (paths.some(({ length }) => length !== first.length) || levels.filter(({ length }) => length > 1).length > 1) {
    return undefined;
  }
  const steps = levels
    .slice(1)
    .map((names) => (names.length > 1 ? printStep({ kind: 'choice', names }) : printName(names[0])));
  return ['root', ...steps].join('.');
}

/** Listings give a name as it is written in a path, which may be in backquotes. */
function namesOf({ values }: Variable): string[] {
  return values.map((value) => (BACKQUOTED.test(value) ? unquote(value) : value));
}

/** Multiplies out the typed braces: `pump{$n,9}` becomes `pump$n` and `pump9`. Typed backquotes are taken off. */
function expandChoices(template: Template): Template[] {
  const pieces = template.flatMap((part): Template =>
    typeof part === 'string' ? part.split(/((?:`[^`]*`)+|[{},])/) : [part]
  );
  let done: Template[] = [[]];
  let members: Array<Array<string | Variable>> | undefined;
  for (const piece of pieces) {
    if (piece === '{' || (piece === ',' && members)) {
      members = [...(members ?? []), []];
    } else if (piece === '}' && members) {
      const endings = members;
      done = done.flatMap((start) => endings.map((ending) => [...start, ...ending]));
      members = undefined;
    } else {
      const part = typeof piece === 'string' ? bareName(piece) : piece;
      if (members) {
        members[members.length - 1].push(part);
      } else {
        done = done.map((start) => [...start, part]);
      }
    }
  }
  return done;
}

function bareName(text: string): string {
  return BACKQUOTED.test(text) ? unquote(text) : text.trim();
}
