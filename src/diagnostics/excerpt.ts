const MAX_QUOTED_LENGTH = 60;

/** As much of a user's text as belongs in a message. */
export function excerpt(text: string): string {
  return text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}...` : text;
}
