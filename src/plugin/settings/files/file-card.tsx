import { css } from '@emotion/css';
import { formattedValueToString, getValueFormat } from '@grafana/data';
import { Alert, Badge, Box, Button, ConfirmModal, IconButton, Stack, Text } from '@grafana/ui';
import React, { type ReactElement, useState } from 'react';
import type { FileStatus } from '../../../query/remote/protocol.ts';
import type { EngineClient } from '../../engine/engine-client.ts';
import { useUnsaved } from '../unsaved-work.tsx';
import { type DataSourceAccess, FileActions } from './file-actions.tsx';
import { FileDetails } from './file-details.tsx';
import { Progress } from './progress.tsx';
import type { FileStorage } from './use-file-storage.ts';
import { type ListedFile, useStoredFile } from './use-stored-file.ts';

const UPLOADS = { replace: 'Replace the one in the folder', retry: 'Upload again', move: 'Move to the folder' };
const PLACES = { settings: 'In the settings', folder: 'In the folder' };
const DELETIONS = {
  settings: "from this data source's settings at once",
  folder: "from the server's data folder at once, for every data source of this organisation",
};
const NAME_STYLE = css({ overflowWrap: 'anywhere' });

interface Props {
  readonly file: ListedFile;
  /** Of a file in the folder. */
  readonly status?: FileStatus;
  readonly storage: FileStorage;
  readonly previewEngine: EngineClient;
  readonly dataSource: DataSourceAccess;
  onGone(): void;
}

export function FileCard({ file, status, storage, previewEngine, dataSource, onGone }: Props): ReactElement {
  const { name } = file;
  const [isOpen, setOpen] = useState(!file.place);
  const [isWanted, setWanted] = useState(isOpen);
  const [isConfirming, setConfirming] = useState(false);
  const stored = useStoredFile(file, isWanted, storage, previewEngine);
  const { place, manualUpload, request, progress, uploaded, storageError } = stored;
  const isSettled = place !== undefined && progress === undefined && !stored.isSaving;
  const cannotBeUsed = stored.failure !== undefined || (!place && (storageError ?? manualUpload) !== undefined);
  useUnsaved(place ? undefined : `${name} is not stored yet.`);

  const remove = async (): Promise<void> => {
    setConfirming(false);
    if (await stored.remove()) {
      onGone();
    }
  };
  const toggle = (): void => {
    setOpen(!isOpen);
    setWanted(true);
  };

  return (
    <Box
      borderStyle="solid"
      borderColor="weak"
      borderRadius="default"
      paddingX={1.5}
      paddingY={1}
      role="group"
      aria-label={name}
    >
      <Stack direction="column" gap={1.5}>
        <Stack alignItems="center" wrap="wrap">
          <IconButton
            name={isOpen ? 'angle-down' : 'angle-right'}
            tooltip={`${isOpen ? 'Hide' : 'Preview'} ${name}`}
            aria-expanded={isOpen}
            onClick={toggle}
          />
          <Box grow={1} basis="0">
            <span className={NAME_STYLE}>
              <Text weight="medium">{name}</Text>
            </span>{' '}
            <Text color="secondary" variant="bodySmall">
              {formattedValueToString(getValueFormat('decbytes')(file.size))}
            </Text>
          </Box>
          {progress !== undefined && <Progress label="Reading" share={progress} />}
          {uploaded !== undefined && <Progress label="Uploading" share={uploaded} />}
          {status?.progress && <Progress label="Importing" share={status.progress.loaded / status.progress.total} />}
          {status?.failure && !isWanted && <Badge text="Cannot be read" color="red" tooltip={status.failure} />}
          <Badge text={place ? PLACES[place] : 'Not stored yet'} color={place ? 'blue' : 'orange'} />
          {manualUpload && isOpen && (
            <Button size="sm" variant={place ? 'secondary' : 'primary'} onClick={stored.upload}>
              {UPLOADS[manualUpload]}
            </Button>
          )}
          {!cannotBeUsed && (
            <FileActions
              {...{ name, dataSource }}
              report={isSettled ? stored.preview?.report : undefined}
              onNeedReport={() => setWanted(true)}
            />
          )}
          <IconButton
            name="trash-alt"
            tooltip={`Remove ${name}`}
            onClick={place ? () => setConfirming(true) : remove}
          />
        </Stack>
        {storageError && (
          <Alert
            severity="error"
            title={place ? 'The change was not saved' : 'This file is not stored'}
            bottomSpacing={0}
          >
            {storageError}
          </Alert>
        )}
        {request && (stored.failure || (isOpen && stored.preview)) && (
          <FileDetails
            {...{ request, previewEngine }}
            preview={stored.preview}
            failure={stored.failure}
            exploreIn={isSettled ? dataSource.ref : undefined}
            onChange={stored.changeOptions}
          />
        )}
      </Stack>
      <ConfirmModal
        isOpen={isConfirming}
        title="Delete the file"
        body={`${name} will be deleted ${DELETIONS[place ?? 'settings']}.`}
        confirmText="Delete"
        onConfirm={remove}
        onDismiss={() => setConfirming(false)}
      />
    </Box>
  );
}
