import { useEffect, useMemo, useRef, useState } from 'react';
import { DATA_EXTENSIONS, isDataFile } from '../../../sources/files/file-names.ts';
import type { ImportOptions } from '../../../sources/files/import-options.ts';
import { bytesOf, type InlineFile } from '../../../sources/files/inline-file.ts';
import type { EngineClient } from '../../engine/engine-client.ts';
import { type PreviewState, usePreview } from './use-preview.ts';
import type { Place, FileStorage } from './use-file-storage.ts';

/** A file as the page first met it: just dropped, or already kept in one of the places. */
export interface ListedFile {
  readonly name: string;
  readonly size: number;
  readonly place?: Place;
  /** Absent for a file of the folder. */
  readonly content?: File | InlineFile;
}

export interface StoredFile extends PreviewState {
  readonly place?: Place;
  readonly options?: ImportOptions;
  /** From 0 to 1 while it is being uploaded. */
  readonly uploaded?: number;
  /** Why the last change failed, or why the file cannot be kept. */
  readonly trouble?: string;
  /** Present if the file is readable, but goes to the folder only when the user says so. */
  readonly offer?: 'replace' | 'retry' | 'move';
  upload(): void;
  changeOptions(options: ImportOptions): void;
  remove(): Promise<boolean>;
}

/** Previews a file while it is wanted. One that was dropped is kept as soon as it proves readable. */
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
  const [replaces] = useState(() => storage.folder?.entries.some((entry) => entry.name === name) ?? false);
  const [options, setOptions] = useState(() =>
    replaces && place !== 'settings' ? undefined : optionsInSettings(name, storage)
  );
  const [uploaded, setUploaded] = useState<number>();
  const [trouble, setTrouble] = useState<string>();
  const stopper = useRef<AbortController>(undefined);
  const home = useRef(place);
  // Changes reach the server in the order in which they were made.
  const queue = useRef(Promise.resolve(true));

  useEffect(() => {
    if (isWanted && !options) {
      void engine.call('fileOptions', { name }).then(setOptions, (error: Error) => {
        setTrouble(error.message);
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

  const attempt = (work: () => Promise<void>): Promise<boolean> =>
    (queue.current = queue.current.then(work).then(
      () => true,
      (error: Error) => {
        setTrouble(error.message);
        return false;
      }
    ));

  const keep = (target: Place): void => {
    const { signal } = (stopper.current = new AbortController());
    void attempt(async () => {
      setTrouble(undefined);
      if (target === 'folder' && !isDataFile(name)) {
        throw new Error(`The folder's files must end in ${DATA_EXTENSIONS}. Rename it.`);
      }
      const blob = content instanceof File ? content : new Blob(content ? [bytesOf(content).slice()] : []);
      await storage
        .keep(target, name, blob, options ?? {}, { signal, onProgress: setUploaded })
        .finally(() => setUploaded(undefined));
      setPlace((home.current = target));
    });
  };

  useEffect(() => {
    if (isReadable && !place && destination && !replaces && !stopper.current) {
      keep(destination);
    }
  });
  useEffect(() => () => stopper.current?.abort(), []);

  const canUpload = isReadable && uploaded === undefined && storage.folder?.lack === undefined;
  const offer = place === 'folder' ? undefined : replaces ? 'replace' : place ? 'move' : trouble ? 'retry' : undefined;
  return {
    ...state,
    place,
    options,
    uploaded,
    trouble: destination
      ? trouble
      : `${storage.readOnly ? 'The settings are read-only' : 'It is too large for the settings'}, and there is no data folder. ${storage.folder?.lack}`,
    offer: canUpload ? offer : undefined,
    upload: () => keep('folder'),
    changeOptions(changed) {
      setOptions(changed);
      setTrouble(place ? undefined : trouble);
      // It may be on its way to a place, and have arrived by the time of this change's turn.
      void attempt(async () => home.current && storage.saveOptions(home.current, name, changed));
    },
    remove: () => (place ? attempt(() => storage.remove(place, name)) : Promise.resolve(true)),
  };
}

/** A new version of a file starts with the corrections that the old one needed. */
function optionsInSettings(name: string, { inline }: FileStorage): ImportOptions {
  return inline.find((file) => file.name === name)?.options ?? {};
}
