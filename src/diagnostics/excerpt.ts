const LONGEST_QUOTED = 60;

/** As much of a user's text as belongs in a message. */
export function excerpt(text: string): string {
  return text.length > LONGEST_QUOTED ? `${text.slice(0, LONGEST_QUOTED)}...` : text;
}
