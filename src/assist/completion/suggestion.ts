export interface Suggestion {
  readonly kind: 'series' | 'folder' | 'function' | 'attribute' | 'value' | 'keyword' | 'variable';
  readonly label: string;
  /** A few words beside the label. */
  readonly detail?: string;
  /** In Markdown. */
  readonly documentation?: string;
  /** In the snippet syntax of Monaco and VS Code, where `$1` and `${1:text}` are places to fill in. */
  readonly snippet: string;
  /** More is due right after it, so the list should open again. */
  readonly continues?: boolean;
  /** Text that goes in at another place. */
  readonly addition?: { readonly offset: number; readonly text: string };
}

/** Text as a snippet that inserts just that. */
export function literally(text: string): string {
  return text.replace(/[\\$}]/g, '\\$&');
}

/** Keywords that need something after them. */
export function openers(...labels: string[]): Suggestion[] {
  return labels.map((label) => ({ kind: 'keyword', label, snippet: `${label} `, continues: true }));
}

export function keywords(...labels: string[]): Suggestion[] {
  return labels.map((label) => ({ kind: 'keyword', label, snippet: literally(label) }));
}

export function template(label: string, snippet: string, detail?: string): Suggestion {
  return { kind: 'keyword', label, snippet, detail };
}
