import { checkTextLength } from './text-length.ts';

/** Java's `String.replace`: plain text, from the left. An empty target occurs around each character. */
export function replaceText(text: string, target: string, replacement: string): string {
  const pieces = target === '' ? ['', ...text, ''] : text.split(target);
  checkTextLength(text.length + (pieces.length - 1) * (replacement.length - target.length), text.length);
  return pieces.join(replacement);
}
