// A case with its result, as `homlab merge` writes it: the keys `case` and `stored` beside those of a run.
import { strToU8 } from "fflate";
import * as z from "zod";
import { InputError } from "../../base/errors.ts";
import { count, validate } from "../../case/schema-tools.ts";
import type { Case } from "../../studies/registry.ts";
import type { Result } from "../../studies/result.ts";
import { crc32 } from "../bytes.ts";
import { packed, unpacked } from "../exact-json.ts";
import { resultSchemaOf } from "./result-schema.ts";

const FORMAT = 1;

const originSchema = z.object({ release: z.string().max(60), shards: count, seconds: z.number().min(0) });
const storedSchema = originSchema.extend({ format: z.literal(FORMAT), checksum: z.number(), result: z.unknown() });

export type Origin = z.output<typeof originSchema>;

/** For a case with `vary` or `convergence`, the result is that of its curves alone. */
export type Stored = Origin & { result: Result<object> };

/** The title and notes may be changed in the file. */
function checksumOf(document: object, result: unknown): number {
  return crc32(strToU8(JSON.stringify([{ ...document, title: undefined, notes: undefined }, result])));
}

export function storedKeys(document: Case, whole: Result<object>, origin: Origin): { case: Case; stored: object } {
  const result = packed(whole);
  return { case: document, stored: { format: FORMAT, ...origin, checksum: checksumOf(document, result), result } };
}

/** The result in such a file, whose case is `document`; or the reason why it cannot be shown. */
export function storedResultOf(file: { case: object; stored: unknown }, document: Case): Stored | string {
  try {
    const { release, shards, seconds, checksum, result: raw } = validate(storedSchema, file.stored);
    const result = unpacked(raw);
    if (checksum !== checksumOf(file.case, raw)) return "The case or the result was changed after the run.";
    return { release, shards, seconds, result: validate(resultSchemaOf(document), result) };
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}
