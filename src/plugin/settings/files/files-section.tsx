import { Button, FileDropzone, Icon, LoadingPlaceholder, Stack, Text } from '@grafana/ui';
import React, { type ReactElement, useEffect, useId, useMemo, useRef, useState } from 'react';
import { counted } from '../../../sources/files/report/report-text.ts';
import { pageMethods } from '../../engine/page-methods.ts';
import { EngineClient } from '../../engine/engine-client.ts';
import { Section, type SectionProps } from '../section.tsx';
import { FileCard } from './file-card.tsx';
import { Progress } from './progress.tsx';
import { useFolderStatus } from './use-folder-status.ts';
import type { ListedFile } from './use-stored-file.ts';
import { sizeOf, useFileStorage } from './use-file-storage.ts';

const FIRST_SHOWN = 20;

type KeyedFile = ListedFile & { readonly key: string };

export function FilesSection(props: SectionProps): ReactElement {
  const storage = useFileStorage(props);
  const previewEngine = usePreviewEngine(props);
  const statuses = useFolderStatus(previewEngine, storage.folder?.entries.length ? storage.folder : undefined);
  const loading = [...statuses.values()].filter(({ progress }) => progress).length;
  const { uid, type } = props.options;
  const buttonId = useId();
  const [dropped, setDropped] = useState<readonly KeyedFile[]>([]);
  const [isWhole, setWhole] = useState(false);
  const drops = useRef(0);

  const onDrop = (files: File[]): void => {
    const added = files.map((content) => ({
      key: String(drops.current++),
      name: content.name,
      size: content.size,
      content,
    }));
    setDropped((before) => [...added, ...before.filter(({ name }) => !files.some((file) => file.name === name))]);
  };
  const forget = (file: KeyedFile): void => {
    setDropped((before) => before.filter((one) => one !== file));
    // The focus was in the card, or in its dialog, which gives it back to the card as it closes.
    setTimeout(() => document.getElementById(buttonId)?.focus());
  };
  const stored: KeyedFile[] = [
    ...storage.inline.map(
      (content) => ({ name: content.name, size: sizeOf(content), place: 'settings', content }) as const
    ),
    ...(storage.folder?.entries ?? []).map(({ name, size }) => ({ name, size, place: 'folder' }) as const),
  ]
    .filter((file) => !dropped.some(({ name }) => name === file.name))
    .map((file) => ({ ...file, key: `${file.place} ${file.name}` }));
  const hidden = isWhole ? 0 : Math.max(0, stored.length - FIRST_SHOWN);

  return (
    <Section
      title="Files"
      description="Each file is stored as soon as it has been read: a small one in these settings, a larger one in the server's data folder. Files that other programs write to that folder appear by themselves."
    >
      <Stack direction="column" gap={1}>
        <div ref={nameFileInput}>
          <FileDropzone options={{ onDrop, noKeyboard: true }} fileListRenderer={() => null}>
            <Stack direction="column" alignItems="center">
              <Stack alignItems="center">
                <Text weight="medium">Drop files here, or</Text>
                <Button id={buttonId} variant="secondary" icon="upload">
                  Choose files
                </Button>
              </Stack>
              <Text element="p" color="secondary" variant="bodySmall" textAlignment="center">
                CSV from loggers, IoTDB, InfluxDB, Home Assistant or Grafana; Excel, JSON, Parquet or TsFile. They may
                be zipped.
              </Text>
            </Stack>
          </FileDropzone>
        </div>
        {loading > 1 && (
          <Progress label={`Importing ${counted(loading, 'file')}`} share={1 - loading / statuses.size} />
        )}
        {storage.folder ? (
          [...dropped, ...stored.slice(0, stored.length - hidden)].map((file) => (
            <FileCard
              key={file.key}
              file={file}
              status={file.place === 'settings' ? undefined : statuses.get(file.name)}
              {...{ storage, previewEngine }}
              dataSource={{ ref: { uid, type }, engine: props.engine }}
              onGone={() => forget(file)}
            />
          ))
        ) : (
          <LoadingPlaceholder text="Listing the files…" />
        )}
        {hidden > 0 && (
          <div>
            <Button size="sm" fill="text" onClick={() => setWhole(true)}>
              Show {counted(hidden, 'more file')}
            </Button>
          </div>
        )}
        {storage.folder?.unavailable && (
          <Text element="p" color="secondary" variant="bodySmall">
            <Icon name="info-circle" size="sm" /> Without a data folder, only 1 MB of files can be stored.{' '}
            {storage.folder.unavailable}
          </Text>
        )}
      </Stack>
    </Section>
  );
}

/** Grafana's drop zone gives its input no name. */
function nameFileInput(zone: HTMLElement | null): void {
  zone?.querySelector('input')?.setAttribute('aria-label', 'Files to add');
}

/** The page's own engine is replaced with every edit of the settings, which would start a long preview over. */
function usePreviewEngine({ options: { uid }, settings: { limits }, hasBackend }: SectionProps): EngineClient {
  const limitsText = JSON.stringify(limits ?? {});
  const engine = useMemo(
    () => new EngineClient({ settings: { limits: JSON.parse(limitsText) }, hasBackend }, pageMethods(uid)),
    [limitsText, hasBackend, uid]
  );
  useEffect(() => () => engine.release(), [engine]);
  return engine;
}
