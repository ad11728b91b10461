import type { Host } from '../../../../host/host.ts';
import { type ItemSource, type Outline, outlineJson } from '../../../../kernels/formats/json-items.ts';
import { SPACE } from '../../bytes/ascii.ts';
import { unreadable } from '../../import-context.ts';

const KINDS: Readonly<Record<string, 'list' | 'object' | undefined>> = { '[': 'list', '{': 'object' };
const CLOSERS = { list: ']', object: '}' };

type TextCodec = Pick<Host, 'decodeText' | 'encodeText'>;

/**
 * A value in a JSON document, which is parsed only as far as it is looked at. Long lists therefore never become JavaScript
 * values, which would be slow in goja and would round large integers.
 */
export class JsonValue {
  readonly kind: 'list' | 'object' | 'scalar';
  private readonly text: Uint8Array;
  private readonly codec: TextCodec;
  /** They are kept so that each is outlined only once. */
  private readonly parts: JsonValue[] = [];
  private knownOutline?: Outline;
  private knownEntries?: Map<string, JsonValue>;

  constructor(text: Uint8Array, codec: TextCodec) {
    this.text = trim(text);
    this.codec = codec;
    this.kind = KINDS[String.fromCharCode(this.text[0])] ?? 'scalar';
  }

  /** Whether the text is one list or object, with nothing after it. */
  get isWhole(): boolean {
    if (this.kind === 'scalar') {
      return false;
    }
    this.knownOutline ??= outlineJson(this.text);
    const last = this.text.length - 1;
    return this.knownOutline?.delimiters.at(-1) === last && String.fromCharCode(this.text[last]) === CLOSERS[this.kind];
  }

  get outline(): Outline {
    if (!this.isWhole || !this.knownOutline) {
      throw invalidJson();
    }
    return this.knownOutline;
  }

  /** The number of a list's items or of an object's keys. */
  get length(): number {
    const parts = this.outline.delimiters.length - 1;
    if (parts === 1 && this.part(0).text.length === 0) {
      return 0;
    }
    if (this.kind === 'object' && parts % 2 === 1) {
      throw invalidJson();
    }
    return this.kind === 'object' ? parts / 2 : parts;
  }

  get isFlatList(): boolean {
    return this.kind === 'list' && this.outline.depth === 1;
  }

  /** Nothing for null, a list or an object. */
  get scalar(): string | number | boolean | undefined {
    const text = this.kind === 'scalar' ? this.codec.decodeText(this.text, 'utf-8') : 'null';
    try {
      // Python writes NaN and Infinity, which are not JSON.
      return /^(?:NaN|-?Infinity)$/.test(text) ? undefined : (JSON.parse(text) ?? undefined);
    } catch {
      throw invalidJson();
    }
  }

  /** A list's first items. Other values have none. */
  items(limit = Infinity): JsonValue[] {
    const length = this.kind === 'list' ? Math.min(this.length, limit) : 0;
    return Array.from({ length }, (_, i) => this.part(i));
  }

  /** An object's first keys with their values. Other values have none. */
  entries(limit = Infinity): Array<[string, JsonValue]> {
    const length = this.kind === 'object' ? Math.min(this.length, limit) : 0;
    return Array.from({ length }, (_, i) => [String(this.part(2 * i).scalar), this.part(2 * i + 1)]);
  }

  get(key: string): JsonValue | undefined {
    this.knownEntries ??= new Map(this.entries());
    return this.knownEntries.get(key);
  }

  /** Puts a list's items into records under these keys, from item `first` on. In an object, 0 gives its keys and 1 its values. */
  itemSource(keys: readonly string[], first = 0, spreads?: ItemSource['spreads']): ItemSource {
    return {
      text: this.text,
      delimiters: this.outline.delimiters.subarray(first),
      stride: this.kind === 'object' ? 2 : 1,
      labels: this.codec.encodeText(keys.map((key) => `${JSON.stringify(key)}:\n`).join('')),
      spreads,
    };
  }

  private part(index: number): JsonValue {
    const { delimiters } = this.outline;
    this.parts[index] ??= new JsonValue(this.text.subarray(delimiters[index] + 1, delimiters[index + 1]), this.codec);
    return this.parts[index];
  }
}

function invalidJson(): Error {
  return unreadable('It is not valid JSON, and may have been cut short. Save it again.');
}

function trim(text: Uint8Array): Uint8Array {
  let start = 0;
  let end = text.length;
  while (start < end && text[start] <= SPACE) {
    start++;
  }
  while (end > start && text[end - 1] <= SPACE) {
    end--;
  }
  return text.subarray(start, end);
}
