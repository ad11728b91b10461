// Reads TsFile, the format in which Apache IoTDB stores its data.
import { groupDigits } from '../../../../limits/limits.ts';
import type { Path } from '../../../../paths/path.ts';
import { SourceWindow } from '../../bytes/source-window.ts';
import { prefixOf } from '../../file-names.ts';
import { type ImportEnvironment, unreadable } from '../../import-context.ts';
import type { FileToImport, ImportRequest, ImportResult } from '../../import-types.ts';
import type { Issue } from '../../report/report.ts';
import { BlockUnpacker } from '../block-unpacker.ts';
import { givenEpochUnit } from '../epoch-unit.ts';
import type { FormatReader } from '../formats.ts';
import { fewRoots, issueOf, listOf } from '../reports.ts';
import { SeriesCollector } from '../series-collector.ts';
import { MalformedError } from './byte-cursor.ts';
import { GroupScanner } from './chunks.ts';
import { readDeletions } from './deletions.ts';
import { type Naming, pathOf } from './devices.ts';
import { type Footer, readDevices, readFooter, readVersion } from './footer.ts';
import { GroupReader } from './group-reader.ts';

/** `<database>/<region>/<time partition>/<time>-<version>-<n>-<n>.tsfile`, or the end of that. */
const SERVER_NAME = /(?:^|\/)(?:([^/]+)\/\d+\/-?\d+\/)?\d+-\d+-\d+-\d+\.tsfile$/;

export const TSFILE: FormatReader = {
  read: (file, environment, request) => read(file, environment, request).catch(explainDamage),
  roots: (file, environment) => roots(file, environment).catch(explainDamage),
};

async function read(file: FileToImport, environment: ImportEnvironment, request: ImportRequest): Promise<ImportResult> {
  const { host } = environment;
  const source = new SourceWindow(file.source);
  const version = await readVersion(file.source);
  const footer = await readFooter(file.source, version, host);
  const collector = new SeriesCollector(file, environment, request);
  const givenUnit = givenEpochUnit(file.options);
  const reader = new GroupReader({
    source,
    host,
    naming: namingOf(file, footer),
    deletions: await readDeletions(file, host),
    unpacker: new BlockUnpacker(environment),
    collector,
    givenUnit,
  });
  const scanner = new GroupScanner(source, footer?.dataEnd ?? source.size, version, host);
  for (let group = await scanner.next(); group; group = await scanner.next()) {
    await reader.read(group, (loaded) => collector.advance(loaded));
  }
  if (footer && scanner.offset !== footer.dataEnd) {
    throw new MalformedError();
  }

  const unsupported = [...reader.unsupported].map(([reason, paths]) => unsupportedIssue(reason, [...paths]));
  if (collector.isEmpty && unsupported.length > 0) {
    throw unreadable(unsupported.map(({ text }) => text).join(' '));
  }
  const deleted = `${groupDigits(reader.deletedPoints)} of its points were left out, since the server has deleted them.`;
  return collector.finish({
    format: `TsFile version ${version}`,
    guesses: [{ setting: 'timeUnit', value: reader.unit ?? 'ms', given: givenUnit !== undefined }],
    issues: [
      ...unsupported,
      ...(footer ? [] : [unsealedIssue(file)]),
      ...(reader.deletedPoints > 0 ? [issueOf('info', deleted, reader.deletedPoints)] : []),
    ],
  });
}

async function roots(file: FileToImport, { host }: ImportEnvironment): Promise<readonly Path[]> {
  const version = await readVersion(file.source);
  const footer = await readFooter(file.source, version, host);
  if (!footer) {
    return [['root']];
  }
  const naming = namingOf(file, footer);
  const devices = await readDevices(file.source, footer, version, host);
  return fewRoots(devices.map((device) => pathOf(naming, device)));
}

/** A server names its files by numbers, and only the folders above them tell the database. */
function namingOf({ name, options }: FileToImport, footer: Footer | undefined): Naming {
  const isBaseGiven = options.prefix !== undefined;
  const [serverName, database] = (isBaseGiven ? undefined : SERVER_NAME.exec(name)) ?? [];
  const serverBase = database ? ['root', database] : ['root'];
  return { base: serverName ? serverBase : prefixOf(name, options.prefix), isBaseGiven, tables: footer?.tables };
}

function unsupportedIssue(reason: string, paths: readonly string[]): Issue {
  const subject = paths.length === 1 ? 'One series is' : `${groupDigits(paths.length)} series are`;
  const text = `${subject} left out, since ${reason} is not supported: ${listOf(paths)}. Query such series through IoTDB.`;
  return issueOf('warning', text, paths.length);
}

/** A running server always has some open files. Any other file without its end has probably lost it. */
function unsealedIssue({ name }: FileToImport): Issue {
  const text = 'It is not sealed: it is still being written, or was cut short. The chunks that are whole were read.';
  return issueOf(SERVER_NAME.test(name) ? 'info' : 'warning', text);
}

function explainDamage(error: unknown): never {
  throw error instanceof MalformedError ? unreadable('It is a damaged TsFile. Copy it again.') : error;
}
