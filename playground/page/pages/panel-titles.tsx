import { type PanelData, type QueryResultMetaNotice, rangeUtil } from '@grafana/data';
import { type SceneComponentProps, sceneGraph, SceneObjectBase, SceneTimeRange } from '@grafana/scenes';
import { Icon, PanelChrome, Stack, Tooltip } from '@grafana/ui';
import React, { type ReactElement, type ReactNode } from 'react';

export function noticesOf(data: PanelData | undefined): QueryResultMetaNotice[] {
  const notices = data?.series.flatMap(({ meta }) => meta?.notices ?? []) ?? [];
  return [...new Map(notices.map((notice) => [notice.text, notice])).values()];
}

/** The icon in a panel's header that shows the notices of its frames. */
export class PanelNotices extends SceneObjectBase {
  static Component = NoticesIcon;
}

function NoticesIcon({ model }: SceneComponentProps<PanelNotices>): ReactNode {
  const notices = noticesOf(sceneGraph.getData(model).useState().data);
  const isWarning = notices.some(({ severity }) => severity !== 'info');
  const texts = notices.map(({ text }) => <span key={text}>{text}</span>);
  return (
    notices.length > 0 && (
      <Tooltip content={<Stack direction="column">{texts}</Stack>}>
        <PanelChrome.TitleItem>
          <Icon name={isWarning ? 'exclamation-triangle' : 'file-alt'} title={isWarning ? 'Warnings' : 'Notices'} />
        </PanelChrome.TitleItem>
      </Tooltip>
    )
  );
}

/** A panel's own range, which is shown in its header and kept out of the address. */
export class PanelTimeRange extends SceneTimeRange {
  static Component = RangeLabel;

  override get urlSync(): undefined {
    return undefined;
  }
}

function RangeLabel({ model }: SceneComponentProps<PanelTimeRange>): ReactElement {
  return <PanelChrome.TitleItem>{rangeUtil.describeTimeRange(model.useState().value.raw)}</PanelChrome.TitleItem>;
}
