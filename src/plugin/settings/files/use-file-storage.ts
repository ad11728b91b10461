import { useCallback, useEffect, useMemo, useRef, useState } from 'react';
import type { FolderEntry } from '../../../host/folder.ts';
import { isDataFile } from '../../../sources/files/file-names.ts';
import type { ImportOptions } from '../../../sources/files/import-options.ts';
import type { InlineFile } from '../../../sources/files/inline-file.ts';
import type { SectionProps } from '../section.tsx';
import { FolderClient, type UploadManner } from './folder-client.ts';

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

/** The two places where files are kept. */
export interface FileStorage {
  readonly inline: readonly InlineFile[];
  /** Absent until the server has answered. `lack` says why there is no folder, and how to get one. */
  readonly folder?: { readonly entries: readonly FolderEntry[]; readonly lack?: string };
  /** The data source is provisioned, so that Grafana will not save its settings. */
  readonly readOnly: boolean;
  /** Where a new file belongs: where the one of its name is, or else by its size. Nothing if it fits nowhere. */
  placeFor(file: File): Place | undefined;
  keep(place: Place, name: string, content: Blob, options: ImportOptions, manner: UploadManner): Promise<void>;
  saveOptions(place: Place, name: string, options: ImportOptions): Promise<void>;
  remove(place: Place, name: string): Promise<void>;
}

export function useFileStorage({ options, settings, onSettingsChange, hasBackend }: SectionProps): FileStorage {
  const { uid, readOnly } = options;
  const client = useMemo(() => new FolderClient(uid), [uid]);
  const [listed, setListed] = useState<FileStorage['folder']>();
  const list = useCallback(
    () =>
      client.list().then(
        (entries) => setListed({ entries: entries.filter(({ name }) => isDataFile(name)) }),
        (error: Error) => setListed({ entries: [], lack: error.message })
      ),
    [client]
  );
  useEffect(() => void (hasBackend && list()), [hasBackend, list]);

  // Files finish in any order, and none may put back the settings as they were when it began.
  const inline = settings.files ?? NO_FILES;
  const latest = useRef({ inline, onSettingsChange });
  useEffect(() => {
    latest.current = { inline, onSettingsChange };
  });
  const changeInline = (change: (files: readonly InlineFile[]) => readonly InlineFile[]): void => {
    const files = change(latest.current.inline);
    latest.current.inline = files;
    latest.current.onSettingsChange({ files });
  };

  const folder = hasBackend ? listed : { entries: [], lack: NO_BACKEND };
  return {
    inline,
    folder,
    readOnly,

    placeFor({ name, size }) {
      const others = latest.current.inline.filter((file) => file.name !== name);
      const total = others.reduce((sum, file) => sum + sizeOf(file), size);
      if (folder?.lack !== undefined) {
        return !readOnly && total <= SETTINGS_BYTES.alone ? 'settings' : undefined;
      }
      const isInFolder = folder?.entries.some((entry) => entry.name === name);
      return !readOnly && !isInFolder && total <= SETTINGS_BYTES.besideFolder ? 'settings' : 'folder';
    },

    async keep(place, name, content, options, manner) {
      const kept = place === 'settings' ? [withOptions({ name, ...(await inlineContent(content)) }, options)] : [];
      if (place === 'folder') {
        await client.upload(name, content, { ...manner, beforeCommit: () => client.saveOptions(name, options) });
        await list();
      }
      if (kept.length > 0 || latest.current.inline.some((file) => file.name === name)) {
        changeInline((files) => [...files.filter((file) => file.name !== name), ...kept]);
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
