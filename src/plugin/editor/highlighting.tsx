import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { useStyles2 } from '@grafana/ui';
import React, { type ReactElement } from 'react';
import { tokenize, type TokenKind } from '../../language/tokenize.ts';

export type TokenClasses = Partial<Record<TokenKind, string>>;

/** The doubled selector outranks Monaco's own colour for plain text. */
export function tokenClasses({ colors, visualization, isDark }: GrafanaTheme2): TokenClasses {
  const coloured = (color: string): string => css({ '&&': { color } });
  const literal = coloured(colors.success.text);
  const placeholder = coloured(colors.warning.text);
  return {
    keyword: coloured(colors.primary.text),
    function: coloured(visualization.getColorByName(isDark ? 'light-purple' : 'dark-purple')),
    variable: placeholder,
    wildcard: placeholder,
    number: literal,
    duration: literal,
    datetime: literal,
    string: literal,
    unclosed: literal,
    comment: css({ '&&': { color: colors.text.secondary, fontStyle: 'italic' } }),
  };
}

/** A statement in the colours of the code editor. */
export function Highlighted({ sql }: { sql: string }): ReactElement {
  const classes = useStyles2(tokenClasses);
  const block = useStyles2(blockStyle);
  const tokens = tokenize(sql);
  return (
    <span className={block}>
      {tokens.map(({ kind, start, end }, i) => (
        <span key={start} className={classes[kind]}>
          {sql.slice(tokens[i - 1]?.end ?? 0, end)}
        </span>
      ))}
    </span>
  );
}

function blockStyle({ typography, colors }: GrafanaTheme2): string {
  return css({
    display: 'block',
    color: colors.text.primary,
    fontFamily: typography.fontFamilyMonospace,
    fontSize: typography.bodySmall.fontSize,
    whiteSpace: 'pre-wrap',
    overflowWrap: 'anywhere',
  });
}
