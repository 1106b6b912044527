import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { grouped } from "../../base/text.ts";
import { byteText, type Numbers, numbersIn, type NumberType, span, widthOf } from "../bytes.ts";
import { decodeText, lineAt, numberOf, quoted } from "../text.ts";

const WORD = /\s*(\S*)/y;
const NOT_FINITE = /^[+-]?(?:nan|inf(?:inity)?)$/i;

/** Walks through a file of keywords and numbers. In a binary one, runs of numbers are bytes between lines of text. */
export class Scanner {
  readonly binary: boolean;
  littleEndian = false;
  /** The part of the file being read, for messages. */
  section = "its header";
  private readonly bytes: Uint8Array;
  private readonly text: string;
  private at = 0;

  constructor(bytes: Uint8Array, binary: boolean, remarks: string[]) {
    this.bytes = bytes;
    this.binary = binary;
    this.text = binary ? byteText(bytes) : decodeText(bytes, remarks);
  }

  fail(problem: string): never {
    const place = this.binary ? `Byte ${this.at}` : `Line ${lineAt(this.text, this.at)}`;
    throw new InputError(`${place}, in ${this.section}: ${problem}.`);
  }

  /** Empty at the end of the file. */
  word(): string {
    WORD.lastIndex = this.at;
    const [whole, word] = WORD.exec(this.text)!;
    this.at += whole.length;
    return word;
  }

  /** The next word in lower case, which is left to be read. */
  peek(): string {
    const { at } = this;
    const word = this.word();
    this.at = at;
    return word.toLowerCase();
  }

  /** The rest of the line. */
  line(): string {
    const found = this.text.indexOf("\n", this.at);
    const [start, end] = [this.at, found < 0 ? this.text.length : found];
    this.at = Math.min(end + 1, this.text.length);
    return (
      this.binary ? new TextDecoder().decode(this.bytes.subarray(start, end)) : this.text.slice(start, end)
    ).trim();
  }

  /** Moves past the next match of a global pattern, if there is one. */
  skipPast(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    const found = pattern.test(this.text);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  /** A number that is written out, also in a binary file. */
  number(): number {
    const word = this.word();
    if (word === "") throw new InputError(`The file is cut short: it ends within ${this.section}.`);
    const value = numberOf(word);
    if (Number.isNaN(value) && !NOT_FINITE.test(word)) this.fail(`a number is expected, not ${quoted(word)}`);
    return value;
  }

  /** Checks a count that the file declares. */
  counted(count: number, limit: number = LIMITS.meshEntries): number {
    if (!Number.isInteger(count) || count < 0) this.fail(`${count} is not a count`);
    if (count > limit) this.fail(`a count of ${grouped(count)} is past the limit of ${grouped(limit)}`);
    return count;
  }

  count(limit?: number): number {
    return this.counted(this.number(), limit);
  }

  take(length: number): Uint8Array {
    const bytes = span(this.bytes, this.at, length, this.section);
    this.at += length;
    return bytes;
  }

  /** A run of numbers, as bytes of this type or as words. */
  numbers(count: number, type: NumberType): Numbers {
    this.counted(count, Infinity);
    if (this.binary) return numbersIn(this.take(count * widthOf(type)), type, this.littleEndian);
    if (2 * count > this.text.length - this.at + 1) {
      throw new InputError(`The file is cut short: it ends within ${this.section}.`);
    }
    const values = new Float64Array(count);
    for (let i = 0; i < count; i++) values[i] = this.number();
    return values;
  }
}
