import { useEffect, useMemo, useRef, useState } from 'react';
import { WEB_HOST } from '../../../host/web-host.ts';
import { DATA_EXTENSIONS, isDataFile } from '../../../sources/files/file-names.ts';
import type { ImportOptions } from '../../../sources/files/import-options.ts';
import { bytesOf, type InlineFile } from '../../../sources/files/inline-file.ts';
import type { PreviewRequest } from '../../../worker/file-handlers.ts';
import type { EngineClient } from '../../engine/engine-client.ts';
import type { FileStorage, Place } from './use-file-storage.ts';
import { type PreviewState, usePreview } from './use-preview.ts';

/** A file as the page first met it: just dropped, or already stored in one of the places. */
export interface ListedFile {
  readonly name: string;
  readonly size: number;
  readonly place?: Place;
  /** Absent for a file of the folder. */
  readonly content?: File | InlineFile;
}

export interface StoredFile extends PreviewState {
  readonly place?: Place;
  /** The file with its import settings, once those are known. */
  readonly request?: PreviewRequest;
  /** From 0 to 1 while it is being uploaded. */
  readonly uploaded?: number;
  readonly isSaving: boolean;
  /** Why the last change failed, or why the file cannot be stored. */
  readonly storageError?: string;
  /** Present if the file is readable, but goes to the folder only when the user says so. */
  readonly manualUpload?: 'replace' | 'retry' | 'move';
  upload(): void;
  changeOptions(options: ImportOptions): void;
  remove(): Promise<boolean>;
}

/** Previews a file while it is wanted. One that was dropped is stored as soon as it proves readable. */
export function useStoredFile(
  file: ListedFile,
  isWanted: boolean,
  storage: FileStorage,
  engine: EngineClient
): StoredFile {
  const { name } = file;
  const [content] = useState(file.content);
  const [place, setPlace] = useState(file.place);
  const [destination] = useState(() => (content instanceof File ? storage.placeFor(content) : place));
  const [isInFolder] = useState(() => storage.folder?.entries.some((entry) => entry.name === name) ?? false);
  const [options, setOptions] = useState(() =>
    isInFolder && place !== 'settings' ? undefined : optionsInSettings(name, storage)
  );
  const [uploaded, setUploaded] = useState<number>();
  const [error, setError] = useState<string>();
  const [pendingChanges, setPendingChanges] = useState(0);
  const uploadController = useRef<AbortController>(undefined);
  const latestPlace = useRef(place);
  const lastChange = useRef(Promise.resolve(true));

  useEffect(() => {
    if (isWanted && !options) {
      void engine.call('fileOptions', { name }).then(setOptions, ({ message }: Error) => {
        setError(message);
        setOptions({});
      });
    }
  }, [engine, isWanted, name, options]);
  const request = useMemo(
    () => (isWanted && options ? { name, content, options, inFolder: destination === 'folder' } : undefined),
    [isWanted, name, content, options, destination]
  );
  const state = usePreview(engine, request);
  const isReadable = state.preview !== undefined && state.progress === undefined;

  /** Changes reach the server in the order in which they were made. It resolves to whether this one succeeded. */
  function enqueue(change: () => Promise<void>): Promise<boolean> {
    setPendingChanges((count) => count + 1);
    lastChange.current = lastChange.current
      .then(change)
      .then(() => true)
      .catch(({ message }: Error) => {
        setError(message);
        return false;
      })
      .finally(() => setPendingChanges((count) => count - 1));
    return lastChange.current;
  }

  function store(target: Place): void {
    uploadController.current = new AbortController();
    const { signal } = uploadController.current;
    void enqueue(async () => {
      setError(undefined);
      if (target === 'folder' && !isDataFile(name)) {
        throw new Error(`The folder's files must end in ${DATA_EXTENSIONS}. Rename it.`);
      }
      const blob = content instanceof File ? content : new Blob(content ? [bytesOf(content, WEB_HOST).slice()] : []);
      await storage
        .store(target, name, blob, options ?? {}, { signal, onProgress: setUploaded })
        .finally(() => setUploaded(undefined));
      latestPlace.current = target;
      setPlace(target);
    });
  }

  useEffect(() => {
    if (isReadable && !place && destination && !isInFolder && !uploadController.current) {
      store(destination);
    }
  });
  useEffect(() => () => uploadController.current?.abort(), []);

  function manualUpload(): StoredFile['manualUpload'] {
    if (!isReadable || uploaded !== undefined || storage.folder?.unavailable !== undefined || place === 'folder') {
      return undefined;
    }
    if (isInFolder) {
      return 'replace';
    }
    if (place) {
      return 'move';
    }
    return error ? 'retry' : undefined;
  }

  return {
    ...state,
    place,
    request,
    uploaded,
    isSaving: pendingChanges > 0,
    storageError: destination ? error : whyNoPlace(storage),
    manualUpload: manualUpload(),
    upload: () => store('folder'),
    changeOptions(changed) {
      setOptions(changed);
      setError(place ? undefined : error);
      // The file may be on its way to a place, and have arrived by the time of this change's turn.
      void enqueue(async () => latestPlace.current && storage.saveOptions(latestPlace.current, name, changed));
    },
    remove: () => (place ? enqueue(() => storage.remove(place, name)) : Promise.resolve(true)),
  };
}

function whyNoPlace({ readOnly, folder }: FileStorage): string {
  const cause = readOnly ? 'The settings are read-only' : 'It is too large for the settings';
  return `${cause}, and there is no data folder. ${folder?.unavailable}`;
}

/** A new version of a file starts with the import settings that the old one needed. */
function optionsInSettings(name: string, { inline }: FileStorage): ImportOptions {
  return inline.find((file) => file.name === name)?.options ?? {};
}
