import { Button, FileDropzone, Icon, LoadingPlaceholder, Stack, Text } from '@grafana/ui';
import React, { type ReactElement, useEffect, useMemo, useRef, useState } from 'react';
import { counted } from '../../../sources/files/report/report-text.ts';
import { pageMethods } from '../../engine/page-methods.ts';
import { EngineClient } from '../../engine/engine-client.ts';
import { Section, type SectionProps } from '../section.tsx';
import { FileCard } from './file-card.tsx';
import type { ListedFile } from './use-stored-file.ts';
import { sizeOf, useFileStorage } from './use-file-storage.ts';

const FIRST_SHOWN = 20;

type KeyedFile = ListedFile & { readonly key: string };

export function FilesSection(props: SectionProps): ReactElement {
  const storage = useFileStorage(props);
  const engine = usePreviewEngine(props);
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
  const kept: KeyedFile[] = [
    ...storage.inline.map(
      (content) => ({ name: content.name, size: sizeOf(content), place: 'settings', content }) as const
    ),
    ...(storage.folder?.entries ?? []).map(({ name, size }) => ({ name, size, place: 'folder' }) as const),
  ]
    .filter((file) => !dropped.some(({ name }) => name === file.name))
    .map((file) => ({ ...file, key: `${file.place} ${file.name}` }));
  const hidden = isWhole ? 0 : Math.max(0, kept.length - FIRST_SHOWN);

  return (
    <Section
      title="Files"
      description="Small files are saved with these settings. Larger ones go to the server's data folder at once, where files that other programs write also appear by themselves."
    >
      <Stack direction="column" gap={1}>
        <FileDropzone options={{ onDrop }} fileListRenderer={() => null}>
          <Stack direction="column" alignItems="center" gap={0.5}>
            <Icon name="upload" size="xl" />
            <Text weight="medium">Drop files here, or click to choose them</Text>
            <Text element="p" color="secondary" variant="bodySmall" textAlignment="center">
              CSV from loggers, spreadsheets, IoTDB, InfluxDB, Home Assistant or Grafana, or JSON records. They may be
              gzipped.
            </Text>
          </Stack>
        </FileDropzone>
        {storage.folder ? (
          [...dropped, ...kept.slice(0, kept.length - hidden)].map((file) => (
            <FileCard
              key={file.key}
              file={file}
              storage={storage}
              engine={engine}
              onGone={() => setDropped((before) => before.filter((one) => one !== file))}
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
        {storage.folder?.lack && (
          <Text element="p" color="secondary" variant="bodySmall">
            <Icon name="info-circle" size="sm" /> Without a data folder, only 1 MB of files can be kept.{' '}
            {storage.folder.lack}
          </Text>
        )}
      </Stack>
    </Section>
  );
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
