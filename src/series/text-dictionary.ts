import { lookUp } from '../kernels/gather.ts';

/** Gives each distinct text a code, in order of first appearance. */
export class TextDictionary {
  readonly texts: string[] = [];
  private readonly codes = new Map<string, number>();

  codeOf(text: string): number {
    let code = this.codes.get(text);
    if (code === undefined) {
      code = this.texts.push(text) - 1;
      this.codes.set(text, code);
    }
    return code;
  }

  /** Translates codes of another dictionary into codes of this one. A number that is no code gives NaN. */
  recode(dictionary: readonly string[], codes: Float64Array): Float64Array {
    if (dictionary.length > codes.length) {
      return codes.map((code) => (dictionary[code] === undefined ? NaN : this.codeOf(dictionary[code])));
    }
    const table = Float64Array.from(dictionary, (text) => this.codeOf(text));
    const recoded = new Float64Array(codes.length);
    lookUp(table, codes, recoded, codes.length);
    return recoded;
  }
}
