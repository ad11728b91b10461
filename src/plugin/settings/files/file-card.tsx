import { formattedValueToString, getValueFormat } from '@grafana/data';
import { Alert, Badge, Box, Button, ConfirmModal, IconButton, Stack, Text } from '@grafana/ui';
import React, { type ReactElement, useState } from 'react';
import type { EngineClient } from '../../engine/engine-client.ts';
import { FileDetails } from './file-details.tsx';
import { Progress } from './progress.tsx';
import { type ListedFile, useStoredFile } from './use-stored-file.ts';
import type { FileStorage } from './use-file-storage.ts';

const OFFERS = { replace: 'Replace the one in the folder', retry: 'Upload again', move: 'Move to the folder' };
const PLACES = { settings: 'In the settings', folder: 'In the folder' };

interface Props {
  readonly file: ListedFile;
  readonly storage: FileStorage;
  readonly engine: EngineClient;
  onGone(): void;
}

export function FileCard({ file, storage, engine, onGone }: Props): ReactElement {
  const { name } = file;
  const [isOpen, setOpen] = useState(!file.place);
  const [wasOpened, setOpened] = useState(isOpen);
  const [isConfirming, setConfirming] = useState(false);
  const kept = useStoredFile(file, wasOpened, storage, engine);
  const { place, offer, options, progress, uploaded } = kept;
  const remove = async (): Promise<void> => {
    setConfirming(false);
    if (await kept.remove()) {
      onGone();
    }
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
            onClick={() => {
              setOpen(!isOpen);
              setOpened(true);
            }}
          />
          <Text weight="medium">{name}</Text>
          <Box grow={1}>
            <Text color="secondary" variant="bodySmall">
              {sizeText(file.size)}
            </Text>
          </Box>
          {progress !== undefined && <Progress label="Reading" share={progress} />}
          {uploaded !== undefined && <Progress label="Uploading" share={uploaded} />}
          {offer && isOpen && (
            <Button size="sm" variant={place ? 'secondary' : 'primary'} onClick={kept.upload}>
              {OFFERS[offer]}
            </Button>
          )}
          <Badge text={place ? PLACES[place] : 'Not kept yet'} color={place ? 'blue' : 'orange'} />
          <IconButton
            name="trash-alt"
            tooltip={`Remove ${name}`}
            onClick={place === 'folder' ? () => setConfirming(true) : remove}
          />
        </Stack>
        {kept.trouble && (
          <Alert severity="error" title={place ? 'That did not work' : 'This file is not kept'} bottomSpacing={0}>
            {kept.trouble}
          </Alert>
        )}
        {isOpen && options && (kept.preview || kept.failure) && (
          <FileDetails preview={kept.preview} failure={kept.failure} options={options} onChange={kept.changeOptions} />
        )}
      </Stack>
      <ConfirmModal
        isOpen={isConfirming}
        title="Delete the file"
        body={`${name} will be deleted from the server at once, for every data source of this organisation.`}
        confirmText="Delete"
        onConfirm={remove}
        onDismiss={() => setConfirming(false)}
      />
    </Box>
  );
}

function sizeText(bytes: number): string {
  return formattedValueToString(getValueFormat('decbytes')(bytes));
}
