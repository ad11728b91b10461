import { css } from '@emotion/css';
import { dateTimeFormat, type GrafanaTheme2 } from '@grafana/data';
import { useStyles2 } from '@grafana/ui';
import React, { type ReactElement, useCallback, useEffect, useRef, useState } from 'react';
import type { EditorMetadata } from '../use-metadata.ts';
import { type Path, printPath } from '../../../paths/path.ts';
import { DAY } from '../../../time/calendar.ts';
import type { TimeRange } from '../../../time/time-range.ts';
import { shortNumber } from '../../short-number.ts';
import { Sparkline } from '../../sparkline.tsx';
import { useAsync } from '../../use-async.ts';

const GRAPH = { width: 110, height: 22 };
/** Rows that are only scrolled past are not looked up. */
const SCROLL_PAUSE_MS = 100;

interface Props {
  readonly path: Path;
  readonly metadata: EditorMetadata;
}

/** A series' latest value, unit, sparkline and span, which are fetched once its row comes into view. */
export function SeriesFacts({ path, metadata }: Props): ReactElement {
  const style = useStyles2(getStyle);
  const element = useRef<HTMLSpanElement>(null);
  const [isVisible, setVisible] = useState(false);
  const seriesId = printPath(path);
  useEffect(() => {
    const observer = new IntersectionObserver((entries) => setVisible(entries.at(-1)?.isIntersecting === true));
    if (element.current) {
      observer.observe(element.current);
    }
    return () => observer.disconnect();
  }, []);
  const load = useCallback(
    async (signal: AbortSignal) => (isVisible ? metadata.glance(seriesId, signal) : undefined),
    [isVisible, metadata, seriesId]
  );
  const { value: glance, failure } = useAsync(load, SCROLL_PAUSE_MS);
  const latest = typeof glance?.latest === 'number' ? shortNumber(glance.latest) : String(glance?.latest ?? '');
  return (
    <span ref={element} className={style} title={failure}>
      <span>{`${latest} ${glance?.unit ?? ''}`}</span>
      <span>{glance?.sparkline && <Sparkline label="Its course" points={glance.sparkline.points} {...GRAPH} />}</span>
      <span>{glance && spanText(glance.span)}</span>
    </span>
  );
}

function spanText(span: TimeRange | undefined): string {
  if (!span) {
    return 'No points';
  }
  const isShort = span.end - span.start < DAY;
  const from = dateTimeFormat(span.start, { format: isShort ? 'YYYY-MM-DD HH:mm' : 'YYYY-MM-DD' });
  return `${from} to ${dateTimeFormat(span.end - 1, { format: isShort ? 'HH:mm' : 'YYYY-MM-DD' })}`;
}

function getStyle({ breakpoints, colors, spacing, typography }: GrafanaTheme2): string {
  return css({
    display: 'grid',
    gridTemplateColumns: `${spacing(15)} ${GRAPH.width}px ${spacing(21)}`,
    alignItems: 'center',
    gap: spacing(1.5),
    flex: 'none',
    height: '100%',
    marginLeft: 'auto',
    fontSize: typography.bodySmall.fontSize,
    span: { overflow: 'hidden', textOverflow: 'ellipsis', whiteSpace: 'nowrap' },
    '& > :first-child': { textAlign: 'right' },
    '& > :last-child': { color: colors.text.secondary },
    [breakpoints.down('md')]: { gridTemplateColumns: spacing(12), '& > :not(:first-child)': { display: 'none' } },
  });
}
