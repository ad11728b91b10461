import { type AnnotationEvent, type DataFrame, DataFrameView } from '@grafana/data';
import { Tooltip, type UPlotConfigBuilder, useTheme2 } from '@grafana/ui';
import React, { type ReactNode, useLayoutEffect, useState } from 'react';
import { createPortal } from 'react-dom';

interface Props {
  readonly config: UPlotConfigBuilder;
  readonly annotations?: DataFrame[];
}

/** A dashed line for a point and a shaded band for a region, each with a handle that shows its text. */
export function AnnotationMarks({ config, annotations = [] }: Props): ReactNode {
  const { visualization } = useTheme2();
  const [plot, setPlot] = useState<{ area: HTMLElement; from: number; to: number }>();
  useLayoutEffect(() => {
    config.addHook('draw', ({ over, scales: { x } }) => setPlot({ area: over, from: x.min ?? 0, to: x.max ?? 0 }));
  }, [config]);
  if (!plot) {
    return null;
  }

  const percent = (time: number): number =>
    Math.max(0, Math.min(100, (100 * (time - plot.from)) / (plot.to - plot.from)));
  const events = annotations.flatMap((frame) => new DataFrameView<AnnotationEvent>(frame).map((row) => ({ ...row })));
  const marks = events.map(({ time = 0, timeEnd, title, text, color = 'red' }, index) => {
    const end = timeEnd ?? time;
    const colour = visualization.getColorByName(color);
    const html = [title, text].filter(Boolean).join(': ');
    const label = new DOMParser().parseFromString(html, 'text/html').body.textContent;
    const place = { left: `${percent(time)}%`, width: `${percent(end) - percent(time)}%` };
    const paint = { borderLeft: `1px dashed ${colour}`, background: `color-mix(in srgb, ${colour} 12%, transparent)` };
    const handle = { position: 'absolute', bottom: 0, left: -3, right: -3, height: 5, background: colour } as const;
    return (
      end >= plot.from &&
      time <= plot.to && (
        <div key={index} style={{ position: 'absolute', height: '100%', pointerEvents: 'none', ...place, ...paint }}>
          <Tooltip content={label}>
            <div role="note" aria-label={label} style={{ ...handle, pointerEvents: 'auto' }} />
          </Tooltip>
        </div>
      )
    );
  });
  return createPortal(marks, plot.area);
}
