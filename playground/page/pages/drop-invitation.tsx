import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { locationService } from '@grafana/runtime';
import { Button, Icon, Text, useStyles2 } from '@grafana/ui';
import React, { type ReactElement, useEffect, useRef } from 'react';

/** Invites a file. One that is dropped anywhere on the page goes to the plugin's settings, which keep files. */
export function DropInvitation(): ReactElement {
  const style = useStyles2(getStyle);
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    const carriesFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') === true;
    const drop = (event: DragEvent): void => {
      event.preventDefault();
      takeToSettings(event.dataTransfer?.files);
    };
    window.addEventListener('dragover', (event) => carriesFiles(event) && event.preventDefault(), { signal });
    window.addEventListener('drop', (event) => carriesFiles(event) && drop(event), { signal });
    return () => controller.abort();
  }, []);
  return (
    <section aria-label="Your own data" className={style}>
      <Icon name="upload" size="xl" />
      <Text element="p">
        <strong>Drop a file of your own anywhere on this page</strong> to get a dashboard of it. CSV, Excel, JSON,
        Parquet and TsFile all work.
      </Text>
      <Button onClick={() => input.current?.click()}>Choose a file</Button>
      <input ref={input} type="file" multiple hidden onChange={({ target }) => takeToSettings(target.files)} />
    </section>
  );
}

/** The plugin's page loads on demand, so the files wait for its own drop zone to appear. */
function takeToSettings(files: FileList | null | undefined): void {
  const transfer = new DataTransfer();
  Array.from(files ?? []).forEach((file) => transfer.items.add(file));
  const observer = new MutationObserver(() => {
    const input = document.querySelector<HTMLInputElement>('form input[type=file]');
    if (input) {
      observer.disconnect();
      input.files = transfer.files;
      input.dispatchEvent(new Event('change', { bubbles: true }));
    }
  });
  observer.observe(document.body, { childList: true, subtree: true });
  locationService.push('/settings');
}

function getStyle({ colors, shape, spacing }: GrafanaTheme2): string {
  return css({
    display: 'flex',
    flexWrap: 'wrap',
    alignItems: 'center',
    justifyContent: 'center',
    gap: spacing(2),
    marginBottom: spacing(2),
    padding: spacing(1.5, 2),
    background: colors.background.primary,
    border: `1px dashed ${colors.primary.border}`,
    borderRadius: shape.radius.default,
  });
}
