import { type Monaco, type monacoTypes, useStyles2 } from '@grafana/ui';
import { useEffect } from 'react';
import type { MetadataProvider } from '../../../assist/metadata-provider.ts';
import { tokenize } from '../../../language/tokenize.ts';
import { tokenClasses } from '../highlighting.tsx';
import type { CheckedText } from '../use-diagnostics.ts';
import { ASSISTANCE, LANGUAGE, rangeIn } from './language.ts';

const MAX_COLOURED_TOKENS = 5000;

export interface Mounted {
  readonly monaco: Monaco;
  readonly editor: monacoTypes.editor.IStandaloneCodeEditor;
  readonly model: monacoTypes.editor.ITextModel;
}

/** Colours the text with decorations, because Monaco's own tokenizers see one line at a time and ours needs them all. */
export function useColours(mounted: Mounted | undefined): void {
  const classes = useStyles2(tokenClasses);
  useEffect(() => {
    if (!mounted) {
      return undefined;
    }
    const { editor, model } = mounted;
    const decorations = editor.createDecorationsCollection();
    const colour = (): void => {
      const tokens = tokenize(model.getValue()).filter(({ kind }) => classes[kind]);
      decorations.set(
        tokens
          .slice(0, MAX_COLOURED_TOKENS)
          .map((token) => ({ range: rangeIn(model, token), options: { inlineClassName: classes[token.kind] } }))
      );
    };
    colour();
    // Inserted text may arrive as one change for each character, and Monaco recurses if it is decorated between them.
    let frame = 0;
    const listener = editor.onDidChangeModelContent(() => {
      cancelAnimationFrame(frame);
      frame = requestAnimationFrame(colour);
    });
    return () => {
      cancelAnimationFrame(frame);
      listener.dispose();
      decorations.clear();
    };
  }, [mounted, classes]);
}

/** Underlines the checked, and lets the language's providers at what is known. */
export function useAssistance(mounted: Mounted | undefined, metadata: MetadataProvider, checked: CheckedText): void {
  useEffect(() => {
    if (!mounted || mounted.model.isDisposed()) {
      return;
    }
    const { monaco, model } = mounted;
    ASSISTANCE.set(model, { metadata, checked });
    const { Error: error, Warning: warning, Info: info } = monaco.MarkerSeverity;
    const current = checked.sql === model.getValue() ? checked.diagnostics : [];
    const markers = current.map(({ severity, message, range }) => ({
      ...rangeIn(model, range),
      message,
      severity: { error, warning, info }[severity],
    }));
    monaco.editor.setModelMarkers(model, LANGUAGE, markers);
  }, [mounted, metadata, checked]);
}
