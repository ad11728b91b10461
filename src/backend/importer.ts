// The data folder is imported by runtimes of their own, each of which owns a share of the files. They belong to no
// request, so an import outlasts the query that began it. The runtimes that answer queries ask them how the files stand.
import { type ErrorKind, QueryError } from '../diagnostics/errors.ts';
import type { Host } from '../host/host.ts';
import type { Path } from '../paths/path.ts';
import { readManifest } from '../sources/files/cache/manifest.ts';
import type { Catalog, FileProgress, FileState } from '../sources/files/file-state.ts';
import { type CatalogSettings, FolderCatalog, sortedByAge } from '../sources/files/folder/folder-catalog.ts';
import { Attachments, type Bridge } from './bridge.ts';
import { ask, request } from './host.ts';
import { type Outcome, outcomeOf, resultOf } from './outcome.ts';

/** About a twentieth of a second's parsing. A statement that may have nothing to do with the files waits for no more. */
const MAX_WAIT_BYTES = 4 << 20;
/** How long a statement waits for files that it needs. */
const PATIENCE_MS = 5000;

type CatalogCall =
  | { readonly method: 'refresh' | 'settle' }
  | { readonly method: 'repair'; readonly name: string; readonly pack: string };

/** The states are numbered as they change, so that only those that the caller lacks are sent. */
type CatalogRequest = CatalogCall & {
  readonly importer: number;
  readonly generation: number;
  readonly version: number;
};

interface SentState {
  readonly name: string;
  readonly roots: readonly Path[];
  /** An index among the message's buffers. */
  readonly manifest?: number;
  readonly failure?: { readonly kind: ErrorKind; readonly message: string };
  readonly progress?: FileProgress;
}

interface CatalogReply {
  /** Tells apart the runtimes that have been this importer. */
  readonly generation: number;
  readonly version: number;
  readonly changed: readonly SentState[];
  /** Absent if nothing has changed. */
  readonly names?: readonly string[];
}

/** The whole life of one importing runtime: it answers requests between the steps of whatever it is importing. */
export async function runImporter(
  bridge: Bridge,
  settings: CatalogSettings,
  share: { index: number; count: number }
): Promise<never> {
  const catalog = new FolderCatalog({
    ...settings,
    maxWaitBytes: MAX_WAIT_BYTES,
    owns: (key) => parseInt(key.slice(0, 6), 16) % share.count === share.index,
    patience: async () => void (await request(bridge, 'sleep', PATIENCE_MS)),
  });
  const generation = Math.random();
  const versions = new WeakMap<object, number>();
  let lastVersion = 0;
  const versionOf = (value: object): number => {
    const version = versions.get(value) ?? ++lastVersion;
    versions.set(value, version);
    return version;
  };

  async function reply(call: CatalogRequest, attachments: Attachments): Promise<CatalogReply> {
    const states = await (call.method === 'repair' ? catalog.repair(call.name, call.pack) : catalog[call.method]());
    const known = call.generation === generation ? call.version : 0;
    if (versions.get(states) === known) {
      return { generation, version: known, changed: [] };
    }
    const changed = states.filter((state) => versionOf(state) > known).map((state) => toSent(state, attachments));
    return { generation, version: versionOf(states), changed, names: states.map(({ name }) => name) };
  }

  async function answer(id: number, call: CatalogRequest): Promise<void> {
    const attachments = new Attachments();
    const outcome = await outcomeOf(() => reply(call, attachments));
    await request(bridge, 'reply', { id, outcome }, attachments.buffers);
  }

  for (;;) {
    const { value } = await ask<{ id: number; request: CatalogRequest }>(bridge, 'nextRequest');
    void answer(value.id, value.request);
  }
}

function toSent({ name, roots, content, failure, progress }: FileState, attachments: Attachments): SentState {
  const manifest = content?.manifest && attachments.add(content.manifest);
  return { name, roots, manifest, failure: failure && { kind: failure.kind, message: failure.message }, progress };
}

/** The folder's files, as a runtime that answers queries sees them. */
export class ImportedFolder implements Catalog {
  private readonly bridge: Bridge;
  private readonly host: Host;
  private readonly shares: Array<{ generation: number; version: number; states: ReadonlyMap<string, FileState> }>;
  private all: readonly FileState[] = [];

  constructor(bridge: Bridge, host: Host, importers: number) {
    this.bridge = bridge;
    this.host = host;
    this.shares = Array.from({ length: importers }, () => ({ generation: 0, version: 0, states: new Map() }));
  }

  refresh(): Promise<readonly FileState[]> {
    return this.askAll({ method: 'refresh' });
  }

  settle(): Promise<readonly FileState[]> {
    return this.askAll({ method: 'settle' });
  }

  repair(name: string, pack: string): Promise<readonly FileState[]> {
    return this.askAll({ method: 'repair', name, pack });
  }

  private async askAll(call: CatalogCall): Promise<readonly FileState[]> {
    const replies = await Promise.all(
      this.shares.map(({ generation, version }, importer) =>
        ask<{ outcome: Outcome<CatalogReply> }>(this.bridge, 'askImporter', { ...call, importer, generation, version })
      )
    );
    const results = replies.map(({ value, buffers }) => ({ ...resultOf(value.outcome), buffers }));
    results.forEach(({ generation, version, changed, names, buffers }, importer) => {
      if (names) {
        const states = new Map(this.shares[importer].states);
        const kept = new Set(names);
        changed.forEach((sent) => states.set(sent.name, this.fromSent(sent, buffers)));
        this.shares[importer] = {
          generation,
          version,
          states: new Map([...states].filter(([name]) => kept.has(name))),
        };
      }
    });
    if (results.some(({ names }) => names)) {
      this.all = this.inOrder(this.shares.flatMap(({ states }) => [...states.values()]));
    }
    return this.all;
  }

  /** Sorting is needed only when files have come or gone. */
  private inOrder(states: readonly FileState[]): FileState[] {
    const byName = new Map(states.map((state) => [state.name, state]));
    const asBefore = this.all.flatMap(({ name }) => byName.get(name) ?? []);
    return asBefore.length === byName.size ? asBefore : sortedByAge([...byName.values()], ({ name }) => name);
  }

  private fromSent(
    { name, roots, manifest, failure, progress }: SentState,
    buffers: readonly ArrayBuffer[]
  ): FileState {
    const content = manifest === undefined ? undefined : readManifest(new Uint8Array(buffers[manifest]), this.host);
    return { name, roots, content, failure: failure && new QueryError(failure.kind, failure.message), progress };
  }
}
