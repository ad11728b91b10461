import { groupDigits, limitError } from '../../limits/limits.ts';
import type { Path } from '../../paths/path.ts';
import { joinBytes, startsWith } from './bytes/ascii.ts';
import { prefixOf } from './file-names.ts';
import { failureOf, type FileState } from './file-state.ts';
import { type ImportEnvironment, noLessons, ReadAgain, unreadable } from './import-context.ts';
import { checkOptions, type ImportOptions } from './import-options.ts';
import { type ImportedFile, Importer, type LastLine } from './importer.ts';

/** Each pass learns something new, and few things can be learnt. */
const MAX_PASSES = 10;
/** How many of the first and of the last bytes must be unchanged for a longer file to count as the same one. */
const FINGERPRINT = 1024;
const FETCHED_BYTES = 4 * 1024 * 1024;
const PIECE_BYTES = 1024 * 1024;

export interface ByteSource {
  readonly size: number;
  /** Up to `length` bytes from `offset`: fewer only at the end. */
  read(offset: number, length: number): Promise<Uint8Array>;
}

export interface ReadingManner {
  readonly lastLine?: LastLine;
  /** The most text to parse without waiting for the source, and so letting other work in. */
  readonly stepBytes?: number;
  /** Told after each step how many bytes are done, and how many the file unpacks to. It may throw to stop the reading. */
  onProgress?(loaded: number, unpackedSize: number): void;
}

/** Reads one file, in as many passes as its guesses need, and afterwards only what is appended to it. */
export class FileReader {
  /** Paths that all of the file's series lie at or under, once its header has been read. */
  roots: readonly Path[] | undefined;
  private readonly name: string;
  private readonly options: ImportOptions;
  private readonly environment: ImportEnvironment;
  private lessons = noLessons();
  private importer: Importer | undefined;
  private offset = 0;
  private head: Uint8Array = new Uint8Array(0);
  private tail: Uint8Array = new Uint8Array(0);

  constructor(name: string, options: ImportOptions, environment: ImportEnvironment) {
    this.name = name;
    this.options = options;
    this.environment = environment;
  }

  /** Whether the source still holds what has been read of it, as far as its first and last bytes tell. */
  async beginsAsBefore(source: ByteSource): Promise<boolean> {
    const { head, tail, offset } = this;
    const holds = async (bytes: Uint8Array, at: number): Promise<boolean> =>
      startsWith(await source.read(at, bytes.length), bytes);
    return (
      offset > 0 &&
      source.size >= offset &&
      (await holds(tail, offset - tail.length)) &&
      (offset <= FINGERPRINT || holds(head, 0))
    );
  }

  /** Drops all that was learnt of the file. */
  forget(): void {
    this.importer = this.roots = undefined;
    this.lessons = noLessons();
  }

  /** The whole file, from where the last reading ended. Call `forget` first unless the source has only grown. */
  async read(
    source: ByteSource,
    { lastLine = 'take', stepBytes = FETCHED_BYTES, onProgress }: ReadingManner = {}
  ): Promise<ImportedFile> {
    const { limits } = this.environment;
    if (source.size > limits.fileBytes) {
      throw limitError(limits, 'fileBytes', { found: `It has ${groupDigits(source.size)} bytes`, advice: 'Split it' });
    }
    if (!this.importer?.canContinue) {
      // What was learnt from a few rows, or on the way to a refusal, may not hold for more.
      this.lessons = { ...noLessons(), writesHalfLines: this.lessons.writesHalfLines };
    }
    for (let pass = 0; pass < MAX_PASSES; pass++) {
      try {
        const importer = this.importer?.canContinue ? this.importer : this.startPass(source.size);
        await this.feed(importer, source, stepBytes, onProgress);
        const imported = importer.settle(this.lessons.writesHalfLines ? 'wait' : lastLine);
        this.roots = importer.roots();
        return imported;
      } catch (error) {
        this.roots ??= this.importer?.roots();
        this.importer = undefined;
        if (!(error instanceof ReadAgain)) {
          throw error;
        }
      }
    }
    throw unreadable('Its rows keep contradicting what the earlier ones suggest. Give its import settings explicitly.');
  }

  private startPass(size: number): Importer {
    this.offset = 0;
    this.head = this.tail = new Uint8Array(0);
    return (this.importer = new Importer(
      { name: this.name, size, options: this.options },
      this.environment,
      this.lessons
    ));
  }

  /** The next step is fetched while this one is parsed. */
  private async feed(
    importer: Importer,
    source: ByteSource,
    stepBytes: number,
    onProgress: ReadingManner['onProgress']
  ): Promise<void> {
    const fetchFrom = (offset: number): Promise<Uint8Array> | undefined =>
      offset < source.size
        ? source.read(offset, Math.min(Math.ceil(stepBytes / importer.expansion), source.size - offset))
        : undefined;
    for (let next = fetchFrom(this.offset); next;) {
      const bytes = await next;
      next = bytes.length > 0 ? fetchFrom(this.offset + bytes.length) : undefined;
      next?.catch(() => undefined);
      for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
        importer.push(bytes.subarray(at, at + PIECE_BYTES));
      }
      this.offset += bytes.length;
      this.head = joinBytes(this.head, bytes.subarray(0, FINGERPRINT - this.head.length));
      this.tail = joinBytes(this.tail, bytes.subarray(-FINGERPRINT)).subarray(-FINGERPRINT);
      this.roots ??= importer.roots();
      onProgress?.(this.offset, source.size * importer.expansion);
    }
  }
}

/** Reads a file that is in memory. Like its options, its bytes may turn out to be faulty. */
export async function readWholeFile(
  name: string,
  load: () => Uint8Array,
  uncheckedOptions: unknown,
  environment: ImportEnvironment
): Promise<FileState> {
  let roots = [prefixOf(name)];
  let reader: FileReader | undefined;
  try {
    const options = checkOptions(uncheckedOptions);
    roots = [prefixOf(name, options.prefix)];
    reader = new FileReader(name, options, environment);
    return { name, roots, imported: await reader.read(bytesSource(load())) };
  } catch (error) {
    return { name, roots: [...roots, ...(reader?.roots ?? [])], failure: failureOf(name, error) };
  }
}

export function bytesSource(bytes: Uint8Array): ByteSource {
  return { size: bytes.length, read: async (offset, length) => bytes.subarray(offset, offset + length) };
}
