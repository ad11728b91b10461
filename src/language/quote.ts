/** Text in quotes of any of the three kinds, with inner ones doubled. */
export function quote(text: string, mark: "'" | '"' | '`' = "'"): string {
  return mark + text.replaceAll(mark, mark + mark) + mark;
}

export function unquote(quoted: string): string {
  const mark = quoted[0];
  return quoted.slice(1, -1).replaceAll(mark + mark, mark);
}
