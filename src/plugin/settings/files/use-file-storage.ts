import { useCallback, useEffect, useMemo, useRef, useState } from 'react';
import type { FolderEntry } from '../../../host/folder.ts';
import { isDataFile } from '../../../sources/files/file-names.ts';
import type { ImportOptions } from '../../../sources/files/import-options.ts';
import type { InlineFile } from '../../../sources/files/inline-file.ts';
import type { SectionProps } from '../section.tsx';
import { saveFiles } from '../stored-settings.ts';
import { FolderClient, type UploadOptions } from './folder-client.ts';

/**
 * What all the files in the settings may add up to. Settings travel to every viewer with every page, and MySQL keeps
 * 64 KB of them, so they take more only where there is no folder.
 */
const SETTINGS_BYTES = { besideFolder: 40_000, alone: 1_000_000 };
const NO_FILES: readonly InlineFile[] = [];

const NO_BACKEND =
  'This copy of the plugin runs without its backend. Install the one that has it, and have the administrator set ' +
  'data_folder under [plugin.rootline-series-datasource] in grafana.ini.';

export type Place = 'settings' | 'folder';

/** The two places where files are stored. A change to either is saved at once. */
export interface FileStorage {
  readonly inline: readonly InlineFile[];
  /** Absent until the server has answered. `unavailable` says why there is no folder, and how to get one. */
  readonly folder?: { readonly entries: readonly FolderEntry[]; readonly unavailable?: string };
  /** The data source is provisioned, so that Grafana will not save its settings. */
  readonly readOnly: boolean;
  /** Where a new file belongs: where the one of its name is, or else by its size. Nothing if it fits nowhere. */
  placeFor(file: File): Place | undefined;
  store(place: Place, name: string, content: Blob, options: ImportOptions, upload: UploadOptions): Promise<void>;
  saveOptions(place: Place, name: string, options: ImportOptions): Promise<void>;
  remove(place: Place, name: string): Promise<void>;
}

export function useFileStorage({ options, settings, onOptionsChange, hasBackend }: SectionProps): FileStorage {
  const { uid, readOnly } = options;
  const client = useMemo(() => new FolderClient(uid), [uid]);
  const [listed, setListed] = useState<FileStorage['folder']>();
  const list = useCallback(
    () =>
      client.list().then(
        (entries) => setListed({ entries: entries.filter(({ name }) => isDataFile(name)) }),
        (error: Error) => setListed({ entries: [], unavailable: error.message })
      ),
    [client]
  );
  useEffect(() => void (hasBackend && list()), [hasBackend, list]);

  // Files finish in any order, and none may put back the form as it was when it began.
  const latest = useRef({ options, onOptionsChange });
  useEffect(() => {
    latest.current = { options, onOptionsChange };
  });
  const lastSave = useRef<Promise<unknown>>(Promise.resolve());
  const currentFiles = (): readonly InlineFile[] => latest.current.options.jsonData.files ?? NO_FILES;

  function changeInline(change: (files: readonly InlineFile[]) => readonly InlineFile[]): Promise<void> {
    const saving = lastSave.current.then(async () => {
      const { before, after } = await saveFiles(uid, change);
      const form = latest.current.options;
      // If someone else has saved meanwhile, the form keeps its old version, so that Grafana will not let it undo that.
      const version = form.version === before.version ? after.version : form.version;
      latest.current.options = { ...form, version, jsonData: { ...form.jsonData, files: after.jsonData.files } };
      latest.current.onOptionsChange(latest.current.options);
    });
    lastSave.current = saving.catch(() => undefined);
    return saving;
  }

  const folder = hasBackend ? listed : { entries: [], unavailable: NO_BACKEND };
  return {
    inline: settings.files ?? NO_FILES,
    folder,
    readOnly,

    placeFor({ name, size }) {
      const others = currentFiles().filter((file) => file.name !== name);
      const total = others.reduce((sum, file) => sum + sizeOf(file), size);
      if (folder?.unavailable !== undefined) {
        return !readOnly && total <= SETTINGS_BYTES.alone ? 'settings' : undefined;
      }
      const isInFolder = folder?.entries.some((entry) => entry.name === name);
      return !readOnly && !isInFolder && total <= SETTINGS_BYTES.besideFolder ? 'settings' : 'folder';
    },

    async store(place, name, content, options, upload) {
      const added = place === 'settings' ? [withOptions({ name, ...(await inlineContent(content)) }, options)] : [];
      if (place === 'folder') {
        await client.upload(name, content, { ...upload, beforeCommit: () => client.saveOptions(name, options) });
        await list();
      }
      if (added.length > 0 || currentFiles().some((file) => file.name === name)) {
        await changeInline((files) => [...files.filter((file) => file.name !== name), ...added]);
      }
    },

    async saveOptions(place, name, options) {
      return place === 'folder'
        ? client.saveOptions(name, options)
        : changeInline((files) => files.map((file) => (file.name === name ? withOptions(file, options) : file)));
    },

    async remove(place, name) {
      return place === 'folder'
        ? client.remove(name).then(list)
        : changeInline((files) => files.filter((file) => file.name !== name));
    },
  };
}

export function sizeOf({ text, base64 }: InlineFile): number {
  return text?.length ?? Math.floor((base64?.length ?? 0) * 0.75);
}

function withOptions({ options: _, ...file }: InlineFile, options: ImportOptions): InlineFile {
  return Object.keys(options).length > 0 ? { ...file, options } : file;
}

/** Text stays readable in the settings. Any other bytes are kept as they came. */
async function inlineContent(content: Blob): Promise<Pick<InlineFile, 'text' | 'base64'>> {
  const bytes = new Uint8Array(await content.arrayBuffer());
  const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
  return /[\0\ufffd]/.test(text)
    ? { base64: btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join('')) }
    : { text };
}
