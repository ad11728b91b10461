// Whom a key is meant for. Monaco has no API for what its list of suggestions shows, so that is read from the page.

import type { monacoTypes } from '@grafana/ui';
import type { Mounted } from './decorations.ts';

const LIST = '.suggest-widget.visible:not(.message)';

/** Otherwise Tab leaves the editor, as it does any other field. */
export function needsTab({ editor }: Mounted): boolean {
  type Snippets = monacoTypes.editor.IEditorContribution & { isInSnippet(): boolean };
  const isSuggesting = editor.getDomNode()?.querySelector(LIST);
  return Boolean(isSuggesting) || editor.getContribution<Snippets>('snippetController2')?.isInSnippet() === true;
}

/**
 * Whether the first suggestion is highlighted and has been typed out already, so that Enter means a new line. A
 * function's name is not finished without its parentheses. Monaco's own "smart" Enter does not work for snippets.
 */
export function isWordFinished({ editor, model }: Mounted): boolean {
  const row = editor.getDomNode()?.querySelector(`${LIST} .monaco-list-row.focused[data-index="0"]`);
  const label = row?.querySelector('.label-name')?.textContent;
  const cursor = editor.getPosition();
  if (!label || !cursor || row?.querySelector('.codicon-symbol-function')) {
    return false;
  }
  const typed = model.getLineContent(cursor.lineNumber).slice(0, cursor.column - 1);
  return typed.toLowerCase().endsWith(label.toLowerCase());
}

/** Also those that are still on their way, which Monaco's command for hiding the list would let appear. */
export function cancelSuggestions({ editor }: Mounted): void {
  type Suggestions = monacoTypes.editor.IEditorContribution & { cancelSuggestWidget(): void };
  editor.getContribution<Suggestions>('editor.contrib.suggestController')?.cancelSuggestWidget();
}
