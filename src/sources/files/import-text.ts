import { startsWith } from './bytes/ascii.ts';
import { Contradiction, type Corrections, type ImportEnvironment, unreadable } from './import-context.ts';
import type { ByteSource, Continuation, FileToImport, ImportRequest, ImportResult } from './import-types.ts';
import { TextPass } from './loader/text-pass.ts';
import { Diagnostics } from './report/diagnostics.ts';

/** Each pass brings a further correction, and there are few kinds of those. */
const MAX_PASSES = 12;
/** How many of the first and of the last bytes must be unchanged for a longer file to count as the same one. */
const FINGERPRINT_BYTES = 1024;

/** Reads CSV, JSON records or line protocol. */
export function importText(
  file: FileToImport,
  environment: ImportEnvironment,
  request: ImportRequest
): Promise<ImportResult> {
  return new TextImport(file, environment).resume(file.source, request);
}

/** Makes as many passes over a file as its contradictions need, and afterwards reads only what is appended to it. */
class TextImport implements Continuation {
  private readonly file: Pick<FileToImport, 'name' | 'options'>;
  private readonly environment: ImportEnvironment;
  private corrections: Corrections = {};
  private pass: TextPass | undefined;
  private fingerprint: ReadonlyArray<{ offset: number; bytes: Uint8Array }> = [];

  constructor({ name, options }: FileToImport, environment: ImportEnvironment) {
    this.file = { name, options };
    this.environment = environment;
  }

  async beginsAsBefore(source: ByteSource): Promise<boolean> {
    const now = await Promise.all(this.fingerprint.map(({ offset, bytes }) => source.read(offset, bytes.length)));
    return this.fingerprint.every(({ bytes }, index) => bytes.length > 0 && startsWith(now[index], bytes));
  }

  async resume(source: ByteSource, request: ImportRequest): Promise<ImportResult> {
    // Once a growing log has enough rows, its paths stay as they are.
    const keepsTags = this.pass?.isTrusted ?? false;
    if (this.pass && !keepsTags) {
      await this.startOver({ writesHalfLines: this.corrections.writesHalfLines }, request);
    }
    for (let passes = 0; passes < MAX_PASSES; passes++) {
      const { corrections, file } = this;
      this.pass ??= new TextPass(
        { ...this.environment, ...file, corrections, diagnostics: new Diagnostics(file.options) },
        keepsTags
      );
      try {
        const result = await this.pass.run(source, request);
        return this.pass.isPacked ? result : { ...result, continuation: await this.remember(source, this.pass.offset) };
      } catch (error) {
        if (!(error instanceof Contradiction)) {
          throw error;
        }
        await this.startOver({ ...corrections, ...error.corrections }, request);
      }
    }
    throw unreadable('Its rows keep contradicting what the earlier ones suggest. Give its import settings explicitly.');
  }

  private async startOver(corrections: Corrections, { sink }: ImportRequest): Promise<void> {
    this.corrections = corrections;
    this.pass = undefined;
    await sink.restart();
  }

  private async remember(source: ByteSource, end: number): Promise<this> {
    const length = Math.min(FINGERPRINT_BYTES, end);
    const read = async (offset: number): Promise<{ offset: number; bytes: Uint8Array }> => ({
      offset,
      bytes: (await source.read(offset, length)).slice(),
    });
    this.fingerprint = await Promise.all([read(0), read(end - length)]);
    return this;
  }
}
