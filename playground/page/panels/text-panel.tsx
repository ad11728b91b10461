import { type PanelProps, renderMarkdown } from '@grafana/data';
import React, { type ReactElement } from 'react';

/** Grafana's text panel, in its Markdown mode. `renderMarkdown` sanitises what it returns. */
export function TextPanel({ options, height }: PanelProps<{ content?: string }>): ReactElement {
  return (
    <div
      className="markdown-html"
      style={{ height, overflow: 'auto' }}
      dangerouslySetInnerHTML={{ __html: renderMarkdown(options.content) }}
    />
  );
}
