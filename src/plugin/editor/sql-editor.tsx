import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { CodeEditor, type Monaco, type monacoTypes, Stack, useStyles2 } from '@grafana/ui';
import React, { type KeyboardEvent, type ReactElement, useState } from 'react';
import { formOf, pickInText } from '../../assist/builder/pick-in-text.ts';
import type { TextEdit } from '../../diagnostics/errors.ts';
import type { Path } from '../../paths/path.ts';
import type { Diagnostic } from '../../assist/diagnostics.ts';
import type { RootlineDataSource } from '../data-source.ts';
import { type Mounted, useAssistance, useColours } from './code/decorations.ts';
import { cancelSuggestions, isWordFinished, needsTab } from './code/keys.ts';
import { LANGUAGE, rangeIn, registerLanguage } from './code/language.ts';
import type { EditorOptions } from '../../worker/editor-handlers.ts';
import type { Outcome } from './outcome.ts';
import { SeriesBrowser } from './browser/series-browser.tsx';
import { Problems } from './problems.tsx';
import { useDiagnostics } from './use-diagnostics.ts';
import { useMetadata } from './use-metadata.ts';
import { useStatementOptions } from './use-statement-options.ts';

const MIN_HEIGHT = 36;
const MAX_HEIGHT = 420;

const MONACO_OPTIONS = {
  ariaLabel: 'Statement',
  wordWrap: 'on',
  fontSize: 13,
  lineHeight: 20,
  padding: { top: 8, bottom: 8 },
  scrollBeyondLastLine: false,
  renderLineHighlight: 'none',
  overviewRulerLanes: 0,
  occurrencesHighlight: false,
  wordBasedSuggestions: false,
  suggest: { snippetsPreventQuickSuggestions: false },
  lightbulb: { enabled: false },
  // A window such as [start, end) has brackets that do not match.
  'bracketPairColorization.enabled': false,
  unicodeHighlight: { ambiguousCharacters: false },
} as const;

export interface SqlEditorProps {
  readonly datasource: RootlineDataSource;
  readonly sql: string;
  /** Called when the user leaves the editor or runs the statement, if the text has changed. */
  readonly onChange: (sql: string) => void;
  readonly onRun: () => void;
  readonly statementOptions?: EditorOptions;
  /** The statement is not for our engine, so nothing is underlined. */
  readonly unchecked?: boolean;
  readonly outcome?: Outcome;
  /** Whether the series browser is shown. */
  readonly isBrowsing?: boolean;
}

/** The code editor, with what is wrong listed beneath it. It grows with its text. */
export function SqlEditor({
  datasource,
  sql,
  onChange,
  onRun,
  unchecked,
  outcome,
  isBrowsing,
  ...given
}: SqlEditorProps): ReactElement {
  const styles = useStyles2(getStyles);
  const [mounted, setMounted] = useState<Mounted>();
  const [height, setHeight] = useState(MIN_HEIGHT);
  const [typed, setTyped] = useState(sql);
  const defaultOptions = useStatementOptions({}, {});
  const statementOptions = given.statementOptions ?? defaultOptions;
  const checked = useDiagnostics(datasource, unchecked ? '' : typed, statementOptions, outcome?.lastRun);
  const metadata = useMetadata(datasource, statementOptions);
  useColours(mounted);
  useAssistance(mounted, metadata, checked);

  const mount = (editor: monacoTypes.editor.IStandaloneCodeEditor, monaco: Monaco): void => {
    const model = editor.getModel();
    const fit = (): void => setHeight(Math.min(MAX_HEIGHT, Math.max(MIN_HEIGHT, editor.getContentHeight())));
    if (model) {
      fit();
      model.setEOL(monaco.editor.EndOfLineSequence.LF);
      setTyped(model.getValue());
      editor.onDidContentSizeChange(fit);
      editor.onDidDispose(() => model.dispose());
      setMounted({ monaco, editor, model });
    }
  };
  const commit = (): void => {
    const text = mounted?.model.getValue() ?? sql;
    if (text !== sql) {
      onChange(text);
    }
  };
  const handleKey = (event: KeyboardEvent): void => {
    if (event.key === 'Enter' && (event.ctrlKey || event.metaKey || event.shiftKey)) {
      event.preventDefault();
      event.stopPropagation();
      if (mounted) {
        cancelSuggestions(mounted);
      }
      commit();
      onRun();
    } else if (event.key === 'Enter' && mounted && isWordFinished(mounted)) {
      cancelSuggestions(mounted);
    } else if (event.key === 'Tab' && mounted && !needsTab(mounted)) {
      event.stopPropagation();
    }
  };
  /** The change can be undone, like one that was typed. */
  const apply = (edits: readonly TextEdit[]): void => {
    mounted?.editor.pushUndoStop();
    mounted?.editor.executeEdits(
      '',
      edits.map(({ range, text }) => ({ range: rangeIn(mounted.model, range), text }))
    );
    commit();
  };
  const fix = (problem: Diagnostic): void => {
    if (mounted?.model.getValue() === checked.sql) {
      apply(problem.fix?.edits ?? []);
      mounted.editor.focus();
      onRun();
    }
  };
  const pick = (path: Path): void => {
    const position = mounted?.editor.getPosition();
    const cursor = (position && mounted?.model.getOffsetAt(position)) ?? typed.length;
    const { edit, isComplete } = pickInText(typed, cursor, path, metadata.functions);
    apply([edit]);
    if (isComplete) {
      onRun();
    }
  };

  return (
    <Stack direction="column" gap={0.5} minWidth={0}>
      <div className={styles.frame} onKeyDownCapture={handleKey}>
        <CodeEditor
          language={LANGUAGE}
          value={sql}
          height={height}
          showMiniMap={false}
          monacoOptions={MONACO_OPTIONS}
          onBeforeEditorMount={registerLanguage}
          onEditorDidMount={mount}
          onChange={setTyped}
          onBlur={commit}
          onSave={commit}
        />
        {typed === '' && (
          <div className={styles.placeholder}>SELECT … FROM root.… (Ctrl+Space suggests, Ctrl+Enter runs)</div>
        )}
      </div>
      <Problems problems={checked.diagnostics} shownError={outcome?.error} onFix={fix} />
      {isBrowsing && <SeriesBrowser metadata={metadata} query={formOf(typed)} onPick={pick} />}
    </Stack>
  );
}

function getStyles({ colors, shape, spacing, typography }: GrafanaTheme2): Record<'frame' | 'placeholder', string> {
  return {
    frame: css({
      position: 'relative',
      borderRadius: shape.radius.default,
      '&:focus-within': { outline: `2px solid ${colors.primary.main}`, outlineOffset: -1 },
      // Beside a suggestion, Monaco would cut the example off.
      '.suggest-details .monaco-tokenized-source': { whiteSpace: 'pre-wrap !important' },
    }),
    placeholder: css({
      position: 'absolute',
      inset: spacing(1),
      overflow: 'hidden',
      color: colors.text.disabled,
      font: `13px/22px ${typography.fontFamilyMonospace}`,
      pointerEvents: 'none',
    }),
  };
}
