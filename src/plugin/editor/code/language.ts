// Connects src/assist to Monaco. A page has one Monaco, so the language is registered once and serves every editor.

import type { Monaco, monacoTypes } from '@grafana/ui';
import { complete } from '../../../assist/completion/complete.ts';
import type { Suggestion } from '../../../assist/completion/suggestion.ts';
import { hover } from '../../../assist/hover.ts';
import type { MetadataProvider } from '../../../assist/metadata-provider.ts';
import { signatureHelp } from '../../../assist/signature-help.ts';
import { tidied } from '../../../assist/tidy.ts';
import type { SourceRange } from '../../../diagnostics/errors.ts';
import type { CheckedText } from '../use-diagnostics.ts';

export const LANGUAGE = 'rootline';

type Model = monacoTypes.editor.ITextModel;

/** What is known about each editor's text. */
export const ASSISTANCE = new WeakMap<Model, { readonly metadata: MetadataProvider; readonly checked: CheckedText }>();

const ITEM_KINDS = {
  series: 'Field',
  folder: 'Folder',
  function: 'Function',
  attribute: 'Property',
  value: 'EnumMember',
  keyword: 'Keyword',
  variable: 'Variable',
} as const satisfies Record<Suggestion['kind'], string>;

export function rangeIn(model: Model, { start, end }: SourceRange): monacoTypes.IRange {
  const [from, to] = [model.getPositionAt(start), model.getPositionAt(end)];
  return {
    startLineNumber: from.lineNumber,
    startColumn: from.column,
    endLineNumber: to.lineNumber,
    endColumn: to.column,
  };
}

export function registerLanguage(monaco: Monaco): void {
  const { languages } = monaco;
  if (languages.getLanguages().some(({ id }) => id === LANGUAGE)) {
    return;
  }
  languages.register({ id: LANGUAGE });
  const pairs = ['()', "''", '""', '``', '{}'].map(([open, close]) => ({ open, close }));
  languages.setLanguageConfiguration(LANGUAGE, {
    comments: { lineComment: '--' },
    autoClosingPairs: pairs,
    surroundingPairs: pairs,
    brackets: [['(', ')']],
    wordPattern: /[$\w\u00c0-\uffff]+/g,
  });
  languages.registerCompletionItemProvider(LANGUAGE, completionProvider(monaco));
  languages.registerSignatureHelpProvider(LANGUAGE, SIGNATURES);
  languages.registerHoverProvider(LANGUAGE, HOVERS);
  languages.registerCodeActionProvider(LANGUAGE, QUICK_FIXES);
  languages.registerDocumentFormattingEditProvider(LANGUAGE, {
    provideDocumentFormattingEdits: (model) => [{ range: model.getFullModelRange(), text: tidied(model.getValue()) }],
  });
}

/** A source that cannot be reached leaves the editor without suggestions, and running the query says why. */
const nothing = (): undefined => undefined;

function completionProvider({ languages }: Monaco): monacoTypes.languages.CompletionItemProvider {
  return {
    triggerCharacters: ['.', '$', "'", '"', '`', '('],
    async provideCompletionItems(model, position) {
      const metadata = ASSISTANCE.get(model)?.metadata;
      const text = model.getValue();
      const found = metadata && (await complete(text, model.getOffsetAt(position), metadata).catch(nothing));
      if (!found) {
        return undefined;
      }
      // The text may have grown meanwhile, so places are counted from the cursor and not looked up again.
      const offset = model.getOffsetAt(position);
      const range = {
        startLineNumber: position.lineNumber,
        endLineNumber: position.lineNumber,
        startColumn: Math.max(1, position.column - (offset - found.range.start)),
        endColumn: position.column + (found.range.end - offset),
      };
      const opening = /^['"`]/.exec(text.slice(found.range.start, found.range.end))?.[0];
      const suggestions = found.suggestions.map(
        ({ kind, label, detail, documentation, snippet, continues, addition }, i) => ({
          kind: languages.CompletionItemKind[ITEM_KINDS[kind]],
          label: { label, description: detail },
          documentation: documentation && { value: documentation },
          filterText: opening && opening + label.replace(/^'/, ''),
          sortText: String(i).padStart(5, '0'),
          insertText: snippet,
          insertTextRules: languages.CompletionItemInsertTextRule.InsertAsSnippet,
          range,
          additionalTextEdits: addition && [
            { range: rangeIn(model, { start: addition.offset, end: addition.offset }), text: addition.text },
          ],
          command: continues ? { id: 'editor.action.triggerSuggest', title: '' } : undefined,
        })
      );
      // Only the first of very many names were fetched, so the next letter must ask again.
      return { suggestions, incomplete: true };
    },
  };
}

const SIGNATURES: monacoTypes.languages.SignatureHelpProvider = {
  signatureHelpTriggerCharacters: ['(', ','],
  provideSignatureHelp(model, position) {
    const functions = ASSISTANCE.get(model)?.metadata.functions ?? [];
    const found = signatureHelp(model.getValue(), model.getOffsetAt(position), functions);
    if (!found) {
      return undefined;
    }
    const parameters = found.parameters.map(({ range, help }) => ({
      label: [range.start, range.end] as [number, number],
      documentation: help,
    }));
    const signatures = [{ label: found.signature, documentation: found.help, parameters }];
    return { value: { signatures, activeSignature: 0, activeParameter: found.active }, dispose: nothing };
  },
};

const HOVERS: monacoTypes.languages.HoverProvider = {
  async provideHover(model, position) {
    const metadata = ASSISTANCE.get(model)?.metadata;
    const found = metadata && (await hover(model.getValue(), model.getOffsetAt(position), metadata).catch(nothing));
    return found && { range: rangeIn(model, found.range), contents: [{ value: found.markdown }] };
  },
};

const QUICK_FIXES: monacoTypes.languages.CodeActionProvider = {
  provideCodeActions(model, asked) {
    const checked = ASSISTANCE.get(model)?.checked;
    const diagnostics = checked?.sql === model.getValue() ? checked.diagnostics : [];
    const actions = diagnostics.flatMap(({ range: place, fix }) => {
      const range = rangeIn(model, place);
      if (fix === undefined || !asked.intersectRanges(range)) {
        return [];
      }
      const edits = fix.edits.map((edit) => ({
        resource: model.uri,
        versionId: model.getVersionId(),
        textEdit: { range: rangeIn(model, edit.range), text: edit.text },
      }));
      return [{ title: fix.title, kind: 'quickfix', isPreferred: true, edit: { edits } }];
    });
    return { actions, dispose: nothing };
  },
};
