// Each matcher returns where its token ends, or `start` if there is none. They walk over characters, and give a
// regular expression no more than a short piece, because goja's engine fails or crawls on long text.

const LETTER = /^[\p{L}\p{M}\p{N}]/u;
const SPACE = /\s/;
const MAX_DATETIME_LENGTH = 80;
const MAX_VARIABLE_LENGTH = 200;
const VARIABLE = /^(?:\$\w+|\$\{[^{}'`;\n]+\}|\[\[\w+(?::\w+)?\]\])/;

/** Loose, so that a wrong date is reported as one. */
export const DATETIME = /^(\d+)([-/.])(\d+)\2(\d+)(?:(?:T|\s+)(\d+):(\d+)(?::(\d+)(?:\.(\d+))?)?)?(Z|[+-]\d+:\d+)?/i;

function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

function digitsEnd(text: string, start: number): number {
  let end = start;
  while (isDigit(text.charCodeAt(end))) {
    end++;
  }
  return end;
}

/** How many UTF-16 units the name character at `at` takes; 0 if there is none. */
function nameCharacterLength(text: string, at: number): number {
  const code = text.charCodeAt(at);
  if (!(code >= 128)) {
    return Number(isDigit(code) || code === 95 || ((code | 32) >= 97 && (code | 32) <= 122));
  }
  return code >= 0x2e80 && code <= 0x9fff ? 1 : (LETTER.exec(text.slice(at, at + 2))?.[0].length ?? 0);
}

export function nameEnd(text: string, start: number): number {
  let end = start;
  for (let length = 1; length > 0; end += length) {
    length = nameCharacterLength(text, end);
  }
  return end;
}

export function spaceEnd(text: string, start: number): number {
  for (let end = start; ; end++) {
    const code = text.charCodeAt(end);
    if (code !== 32 && !(code >= 9 && code <= 13) && !(code >= 128 && SPACE.test(text[end]))) {
      return end;
    }
  }
}

/** Two or more dashes begin a comment only before a space or the end of the line, so that `a--b` stays a subtraction. */
export function commentEnd(text: string, start: number): number {
  if (text[start - 1] === '-') {
    return start;
  }
  let end = start;
  while (text[end] === '-') {
    end++;
  }
  if (end - start < 2 || (end < text.length && spaceEnd(text, end) === end)) {
    return start;
  }
  while (end < text.length && text[end] !== '\n' && text[end] !== '\r') {
    end++;
  }
  return end;
}

/** The opening quote is escaped by doubling it. */
export function quotedEnd(text: string, start: number): number {
  const quote = text[start];
  for (let at = start + 1; at < text.length; at++) {
    if (text[at] === quote) {
      at++;
      if (text[at] !== quote) {
        return at;
      }
    }
  }
  return start;
}

export function datetimeEnd(text: string, start: number): number {
  const separator = text[digitsEnd(text, start)];
  if ((separator !== '-' && separator !== '/' && separator !== '.') || text[start - 1] === '.') {
    return start;
  }
  const match = DATETIME.exec(text.slice(start, start + MAX_DATETIME_LENGTH));
  return match ? nameEnd(text, start + match[0].length) : start;
}

/** Digits that go on as a name, as in `0700HK`, or that follow a path's dot, are no number. */
export function numberEnd(text: string, start: number): number {
  const whole = digitsEnd(text, start);
  const before = text[start - 1];
  if (before === '.' || (whole === start && !beginsFraction(text, start))) {
    return start;
  }
  const end = exponentEnd(text, text[whole] === '.' ? digitsEnd(text, whole + 1) : whole);
  if (!continuesWord(text, end)) {
    return end;
  }
  return text[whole] === '.' ? whole : start;
}

function beginsFraction(text: string, dot: number): boolean {
  const followsStep = dot > 0 && ('`}]'.includes(text[dot - 1]) || nameCharacterLength(text, dot - 1) > 0);
  return isDigit(text.charCodeAt(dot + 1)) && !followsStep;
}

function exponentEnd(text: string, start: number): number {
  if (text[start] !== 'e' && text[start] !== 'E') {
    return start;
  }
  const digits = text[start + 1] === '+' || text[start + 1] === '-' ? start + 2 : start + 1;
  const end = digitsEnd(text, digits);
  return end > digits ? end : start;
}

function continuesWord(text: string, at: number): boolean {
  return nameCharacterLength(text, at) > 0 || variableEnd(text, at) > at || text[at] === '{';
}

function variableEnd(text: string, start: number): number {
  if (text[start] !== '$' && text[start] !== '[') {
    return start;
  }
  return start + (VARIABLE.exec(text.slice(start, start + MAX_VARIABLE_LENGTH))?.[0].length ?? 0);
}

/** Steps over the name in backquotes, the variable or the single character at `at`. */
export function choicePartEnd(text: string, at: number): number {
  return Math.max(text[at] === '`' ? quotedEnd(text, at) : variableEnd(text, at), at + 1);
}

function choiceEnd(text: string, start: number): number {
  if (text[start] !== '{') {
    return start;
  }
  for (let at = start + 1; at < text.length && !`{;'"`.includes(text[at]); at = choicePartEnd(text, at)) {
    if (text[at] === '}') {
      return at + 1;
    }
  }
  return start;
}

/** Name characters, variables and `{a,b}` choices that touch one another make one word, such as `pump${n}_in`. */
export function wordEnd(text: string, start: number): number {
  for (let end = start; ;) {
    const next = choiceEnd(text, variableEnd(text, nameEnd(text, end)));
    if (next === end) {
      return end;
    }
    end = next;
  }
}

/** Whether a word has a variable outside backquotes. */
export function holdsVariable(word: string): boolean {
  for (let at = 0; at < word.length; at = choicePartEnd(word, at)) {
    if (variableEnd(word, at) > at) {
      return true;
    }
  }
  return false;
}

const SPELT_OUT = /^\d{1,9}(?:sec|second|min|minute|hr|hour|day|week|month|year)s?$/i;
const UNITS = ['mo', 'ms', 'us', 'ns', 'y', 'w', 'd', 'h', 'm', 's'] as const;

export type DurationUnit = (typeof UNITS)[number];

/** `1h30m` as its counts and units; nothing if the word is no duration. */
export function durationParts(word: string): Array<{ count: number; unit: DurationUnit }> | undefined {
  const parts = [];
  for (let at = 0; at < word.length;) {
    const end = digitsEnd(word, at);
    const unit = end > at && UNITS.find((name) => word.slice(end, end + name.length).toLowerCase() === name);
    if (!unit) {
      return undefined;
    }
    parts.push({ count: Number(word.slice(at, end)), unit });
    at = end + unit.length;
  }
  return parts.length > 0 ? parts : undefined;
}

/** A duration, or what is surely meant as one, such as `5min`. */
export function looksLikeDuration(word: string): boolean {
  return isDigit(word.charCodeAt(0)) && (durationParts(word) !== undefined || SPELT_OUT.test(word));
}
