import type { Budget } from '../../limits/budget.ts';
import { widthAt } from '../text/code-points.ts';
import { Matcher } from './matcher.ts';
import { parseRegex } from './parse-regex.ts';
import { compileProgram } from './program.ts';

export interface RegexMatch {
  readonly start: number;
  readonly end: number;
  /** The whole match, then each group: nothing for one that took no part. */
  readonly groups: ReadonlyArray<string | undefined>;
}

export interface JavaRegex {
  readonly groupCount: number;
  readonly groupNames: ReadonlyMap<string, number>;
  /** Whether some part of the text matches. */
  search(text: string): boolean;
  /** Whether the whole text matches. */
  matches(text: string): boolean;
  find(text: string): RegexMatch | undefined;
  /** From the left and without overlaps, empty matches included. */
  findAll(text: string): RegexMatch[];
}

/**
 * A pattern in Java's syntax. The hosts' own engines read another syntax, and can backtrack for hours without a way
 * to stop them.
 */
export function compileJavaRegex(pattern: string, budget: Budget): JavaRegex {
  const parsed = parseRegex(pattern);
  const { groupCount, groupNames } = parsed;
  const tester = new Matcher(compileProgram(parsed, false), budget);
  let finder: Matcher | undefined;

  const findUpTo = (text: string, most: number): RegexMatch[] => {
    finder ??= new Matcher(compileProgram(parsed, true), budget);
    finder.begin(text);
    const found: RegexMatch[] = [];
    for (let from = 0; found.length < most && finder.find(from);) {
      const match = matchOf(text, finder.registers, groupCount);
      found.push(match);
      from = match.end > match.start ? match.end : match.end + widthAt(text, match.end);
    }
    return found;
  };

  return {
    groupCount,
    groupNames,
    search(text) {
      tester.begin(text);
      return tester.find(0);
    },
    matches(text) {
      tester.begin(text);
      return tester.matchWhole();
    },
    find: (text) => findUpTo(text, 1)[0],
    findAll: (text) => findUpTo(text, Infinity),
  };
}

function matchOf(text: string, bounds: Int32Array, groupCount: number): RegexMatch {
  const groups = Array.from({ length: groupCount + 1 }, (_, group) =>
    bounds[2 * group] < 0 ? undefined : text.slice(bounds[2 * group], bounds[2 * group + 1])
  );
  return { start: bounds[0], end: bounds[1], groups };
}
