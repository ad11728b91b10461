import type { Budget } from '../../series/budget.ts';
import { widthAt } from '../text/code-points.ts';
import { TEXT_START } from './anchors.ts';
import { Matcher } from './matcher.ts';
import { parseRegex } from './parse-regex.ts';
import { compileProgram, type Step } from './program.ts';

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
  const program = compileProgram(parsed);
  const matcher = new Matcher(program, budget);
  const anchored = isAnchored(program.start);

  const findFrom = (text: string, from: number): boolean => matcher.find(from, anchored ? 0 : text.length);

  const search = (text: string): boolean => {
    matcher.begin(text);
    return findFrom(text, 0);
  };

  const lastMatch = (text: string): RegexMatch => {
    const bounds = matcher.registers;
    const groups = Array.from({ length: groupCount + 1 }, (_, group) =>
      bounds[2 * group] < 0 ? undefined : text.slice(bounds[2 * group], bounds[2 * group + 1])
    );
    return { start: bounds[0], end: bounds[1], groups };
  };

  return {
    groupCount,
    groupNames,
    search,
    matches(text) {
      matcher.begin(text);
      return matcher.matchWhole();
    },
    find: (text) => (search(text) ? lastMatch(text) : undefined),
    findAll(text) {
      const found: RegexMatch[] = [];
      for (let more = search(text); more;) {
        const match = lastMatch(text);
        found.push(match);
        more = findFrom(text, match.end > match.start ? match.end : match.end + widthAt(text, match.end));
      }
      return found;
    },
  };
}

function isAnchored(start: Step): boolean {
  let step = start;
  while (step.kind === 'mark') {
    step = step.next;
  }
  return step.kind === 'anchor' && step.holds === TEXT_START;
}
