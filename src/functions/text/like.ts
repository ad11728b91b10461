import { misuse } from '../framework/definition.ts';
import { excerpt } from '../../diagnostics/excerpt.ts';
import { widthAt } from './code-points.ts';

/** The characters between two `%`. Each `_` is undefined. */
type Segment = Array<string | undefined>;

/** Where the first occurrence at or after `from` ends, or -1. */
type Finder = (text: string, from: number) => number;

const MAX_WILDCARD_SEGMENT_LENGTH = 512;

/**
 * Tests whole texts against a LIKE pattern. The parts between the `%` are found from left to right and never tried
 * again, so each character of a text is read once.
 */
export function compileLike(pattern: string, escape: string | undefined): (text: string) => boolean {
  const segments = readSegments(pattern, escape);
  const [head] = segments;
  if (segments.length === 1) {
    return (text) => matchAt(head, text, 0) === text.length;
  }
  const tail = segments[segments.length - 1];
  const finders = segments.slice(1, -1).map(finderOf);
  return (text) => {
    let position = matchAt(head, text, 0);
    for (let i = 0; i < finders.length && position >= 0; i++) {
      position = finders[i](text, position);
    }
    let tailStart = text.length;
    for (let i = 0; i < tail.length && tailStart >= 0; i++) {
      tailStart -= widthAt(text, tailStart - 2);
    }
    return position >= 0 && tailStart >= position && matchAt(tail, text, tailStart) === text.length;
  };
}

function readSegments(pattern: string, escape: string | undefined): Segment[] {
  if (escape !== undefined && Array.from(escape).length !== 1) {
    throw misuse(`ESCAPE takes exactly one character, not '${excerpt(escape)}'.`);
  }
  const segments: Segment[] = [[]];
  const characters = Array.from(pattern);
  for (let i = 0; i < characters.length; i++) {
    const segment = segments[segments.length - 1];
    if (characters[i] === (escape ?? '\\')) {
      const escaped = characters.slice(++i, i + 1);
      if (escape !== undefined && !['%', '_', escape].includes(escaped[0])) {
        throw misuse(`In the pattern '${excerpt(pattern)}', ${escape} must be followed by %, _ or another ${escape}.`);
      }
      segment.push(...escaped);
    } else if (characters[i] === '%') {
      segments.push([]);
    } else {
      segment.push(characters[i] === '_' ? undefined : characters[i]);
    }
  }
  return segments;
}

/** Where the segment ends if it stands at `start`, or -1. */
function matchAt(segment: Segment, text: string, start: number): number {
  let position = start;
  for (const character of segment) {
    if (position >= text.length || (character !== undefined && !text.startsWith(character, position))) {
      return -1;
    }
    position += widthAt(text, position);
  }
  return position;
}

function finderOf(segment: Segment): Finder {
  if (segment.includes(undefined)) {
    return wildcardFinder(segment);
  }
  const literal = segment.join('');
  return (text, from) => {
    const start = text.indexOf(literal, from);
    return start < 0 ? -1 : start + literal.length;
  };
}

/** Shift-and: bit `i` of the state says that the segment's first `i + 1` characters end at this position. */
function wildcardFinder(segment: Segment): Finder {
  if (segment.length > MAX_WILDCARD_SEGMENT_LENGTH) {
    throw misuse(
      `A part of a LIKE pattern that has a _ and lies between two % may have ${MAX_WILDCARD_SEGMENT_LENGTH} characters at most. Shorten it.`
    );
  }
  const anything = new Int32Array(Math.ceil(segment.length / 32));
  const allowedAt = new Map<number | undefined, Int32Array>();
  segment.forEach((character, i) => {
    const code = character?.codePointAt(0);
    const mask = code === undefined ? anything : (allowedAt.get(code) ?? new Int32Array(anything.length));
    mask[i >>> 5] |= 1 << i;
    allowedAt.set(code, mask);
  });
  const last = segment.length - 1;
  const state = new Int32Array(anything.length);
  return (text, from) => {
    state.fill(0);
    for (let position = from; position < text.length;) {
      const mask = allowedAt.get(text.codePointAt(position)) ?? anything;
      position += widthAt(text, position);
      for (let word = last >>> 5; word >= 0; word--) {
        const carry = word === 0 ? 1 : state[word - 1] >>> 31;
        state[word] = ((state[word] << 1) | carry) & (mask[word] | anything[word]);
      }
      if ((state[last >>> 5] & (1 << last)) !== 0) {
        return position;
      }
    }
    return -1;
  };
}
