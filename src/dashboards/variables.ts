import { type Path, printName, printPath } from '../paths/path.ts';
import { ANY_NAME, type Pattern, patternMatches, type PatternStep, printPattern } from '../paths/pattern.ts';
import { commonPrefix } from './lists.ts';
import type { VariableDraft } from './model.ts';
import { SAMPLED_DEVICES, type Section } from './sections.ts';
import { readable, wordsOf } from './titles.ts';

const MIN_DEVICES = 3;
const FIRST_PICKED_SERIES = 3;

/** Makes a dashboard's variables, each under a name of its own. */
export class Variables {
  readonly list: VariableDraft[] = [];
  private readonly allDevices: readonly Path[];

  constructor(allDevices: readonly Path[]) {
    this.allDevices = allDevices;
  }

  /** A choice among a family's devices, as it stands in FROM. Nothing if they are too few to need one. */
  forDevices({ devices = [] }: Section, label: string): string | undefined {
    if (devices.length < MIN_DEVICES) {
      return undefined;
    }
    const pattern = printPattern(this.patternOf(devices));
    const prefix = commonPrefix(devices);
    const suffix = commonPrefix(devices.map((path) => [...path].reverse())).reverse();
    const picked = devices.slice(0, SAMPLED_DEVICES);
    const textOf = (path: Path): string => path.slice(prefix.length, path.length - suffix.length).join('.');
    const [before, after] = [`${printPath(prefix)}.`, suffix.map((name) => `.${printName(name)}`).join('')];
    const quote = devices[0].length - prefix.length - suffix.length === 1 ? '`?' : '';
    return this.add(label, {
      sql: `SHOW DEVICES ${pattern}`,
      // An option's value is the device's path, and its text the levels that tell the devices apart.
      regex: `/^(?<value>${escapeRegex(before)}${quote}(?<text>.+?)${quote}${escapeRegex(after)})$/`,
      includeAll: true,
      allValue: pattern,
      current:
        picked.length === devices.length
          ? { text: ['All'], value: ['$__all'] }
          : { text: picked.map(textOf), value: picked.map(printPath) },
    });
  }

  /** A choice among the nodes below `parent`, as a level of a path. */
  forChildren(parent: Path, children: readonly string[], label: string): string {
    const picked = children.slice(0, FIRST_PICKED_SERIES);
    const current = { text: picked, value: picked };
    return this.add(label, { sql: `SHOW CHILD NODES ${printPath(parent)}`, includeAll: false, current });
  }

  private add(label: string, variable: Omit<VariableDraft, 'name' | 'label'>): string {
    const words = wordsOf(label.toLowerCase()).filter((word) => /^[a-z]+$/.test(word));
    const stem = words.slice(-2).join('_') || 'device';
    let name = stem;
    for (let count = 2; this.list.some((other) => other.name === name); count++) {
      name = `${stem}${count}`;
    }
    this.list.push({ name, label: readable(label), ...variable });
    return `$${name}`;
  }

  /** With stars where that takes in no other device, so that devices which appear later are offered too. */
  private patternOf(devices: readonly Path[]): Pattern {
    const levels = devices[0].map((_, level) => [...new Set(devices.map((path) => path[level]))]);
    const withSteps = (varying: (names: string[]) => PatternStep): Pattern =>
      levels.map((names) => (names.length === 1 ? { kind: 'name', name: names[0] } : varying(names)));
    const starred = withSteps(() => ANY_NAME);
    const matches = this.allDevices.filter((path) => patternMatches(starred, path));
    return matches.length === devices.length ? starred : withSteps((names) => ({ kind: 'choice', names }));
  }
}

function escapeRegex(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
}
