// Text as a terminal shows it, where a character takes no, one or two columns.

const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\p{Emoji_Presentation}]/gu;

/** Control characters are shown as escapes, so that a file's text cannot drive the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (char) =>
    char === '\n' ? '\\n' : `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`
  );
}

export function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) {
    return text.length;
  }
  return [...text.replace(/\p{M}/gu, '')].length + (text.match(WIDE)?.length ?? 0);
}

export function widestOf(texts: readonly string[]): number {
  return texts.reduce((widest, text) => Math.max(widest, widthOf(text)), 0);
}

export function pad(text: string, width: number, alignRight = false): string {
  const padding = ' '.repeat(Math.max(0, width - widthOf(text)));
  return alignRight ? padding + text : text + padding;
}

/** Cuts the middle out of a text that is too wide, since paths and names differ most at their ends. */
export function shorten(text: string, width: number): string {
  if (widthOf(text) <= width) {
    return text;
  }
  const characters = [...text];
  const head = takeColumns(characters, Math.ceil((width - 1) / 2)).join('');
  const tail = takeColumns(characters.reverse(), width - 1 - widthOf(head));
  return `${head}…${tail.reverse().join('')}`;
}

function takeColumns(characters: readonly string[], width: number): string[] {
  let used = 0;
  const end = characters.findIndex((character) => {
    used += widthOf(character);
    return used > width;
  });
  return characters.slice(0, end < 0 ? undefined : end);
}
