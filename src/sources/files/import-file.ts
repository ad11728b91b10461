import { groupDigits, limitError } from '../../limits/limits.ts';
import type { Path } from '../../paths/path.ts';
import { formatOf } from './formats/formats.ts';
import type { ImportEnvironment } from './import-context.ts';
import { importText, rootsOfText } from './import-text.ts';
import type { FileToImport, ImportRequest, ImportResult } from './import-types.ts';

/** A part of the cache's key. Raise it whenever a file may give other series, or the checkpoint changes its shape. */
export const IMPORTER_VERSION = 1;

/** Reads a file of any format into the request's sink. Throws a QueryError that says why a file cannot be read. */
export async function importFile(
  file: FileToImport,
  environment: ImportEnvironment,
  request: ImportRequest
): Promise<ImportResult> {
  const { limits } = environment;
  if (file.source.size > limits.fileBytes) {
    const found = `It has ${groupDigits(file.source.size)} bytes`;
    throw limitError(limits, 'fileBytes', { found, advice: 'Split it' });
  }
  const format = await formatOf(file);
  return (format?.read ?? importText)(file, environment, request);
}

/** Paths that a file's series lie at or under, as far as its header tells. It reads little, and may throw as `importFile` does. */
export async function rootsOfFile(file: FileToImport, environment: ImportEnvironment): Promise<readonly Path[]> {
  const format = await formatOf(file);
  return (format?.roots ?? rootsOfText)(file, environment);
}
