/** The names from `root` downwards, without quotes. */
export type Path = readonly string[];

const PLAIN_NAME = /^[\w\u2e80-\u9fff]+$/;
const NUMBER = /^\d+(e\d+)?$/i;
const RESERVED = /^(root|time|timestamp)$/i;

/** In backquotes wherever IoTDB needs them, so that a printed path means the same to both. */
export function printName(name: string): string {
  return PLAIN_NAME.test(name) && !NUMBER.test(name) && !RESERVED.test(name)
    ? name
    : `\`${name.replaceAll('`', '``')}\``;
}

/** Whether the path is `ancestor` or lies below it. */
export function isAtOrUnder(path: Path, ancestor: Path): boolean {
  return ancestor.every((name, level) => path[level] === name);
}

export function printPath(path: Path): string {
  return path.map((name, level) => (level === 0 ? name : printName(name))).join('.');
}

/** Reads a full path as files and servers spell it: any character but `.` may stand outside backquotes. */
export function parsePath(text: string): Path | undefined {
  if (text !== 'root' && !text.startsWith('root.')) {
    return undefined;
  }
  const path = ['root'];
  const step = /\.(?:((?:`[^`]*`)+)|([^.`]+))/y;
  for (step.lastIndex = 'root'.length; step.lastIndex < text.length;) {
    const match = step.exec(text);
    if (!match || match[1] === '``') {
      return undefined;
    }
    path.push(match[2] ?? match[1].slice(1, -1).replaceAll('``', '`'));
  }
  return path;
}
