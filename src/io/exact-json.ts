// JSON that keeps what plain JSON loses: NaN, infinities, −0, typed arrays and maps.
import { strFromU8, strToU8 } from "fflate";
import { InputError } from "../base/errors.ts";

const ARRAYS = { Float32Array, Float64Array, Int32Array, Uint8Array };
const ARRAY_NAMES = Object.keys(ARRAYS) as (keyof typeof ARRAYS)[];
const MAX_DEPTH = 40;

function mapValues(object: object, change: (entry: unknown) => unknown): object {
  return Object.fromEntries(Object.entries(object).map(([key, entry]) => [key, change(entry)]));
}

/** The value as data that `JSON.stringify` writes whole. */
export function packed(value: unknown): unknown {
  if (Object.is(value, -0)) return { $number: "-0" };
  if (typeof value === "number") return Number.isFinite(value) ? value : { $number: String(value) };
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(packed);
  if (value instanceof Map) return { $map: packed([...value]) };
  if (!ArrayBuffer.isView(value)) return mapValues(value, packed);
  const bytes = new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  return { $array: ARRAY_NAMES.find((name) => value instanceof ARRAYS[name]), base64: btoa(strFromU8(bytes, true)) };
}

function revived(value: unknown, depth: number): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (depth > MAX_DEPTH) throw new RangeError("It is nested too deeply.");
  const inner = (entry: unknown): unknown => revived(entry, depth + 1);
  if (Array.isArray(value)) return value.map(inner);
  if ("$number" in value) return Number(value.$number);
  if ("$map" in value) return new Map(inner(value.$map) as [unknown, unknown][]);
  if (!("$array" in value && "base64" in value)) return mapValues(value, inner);
  const type = ARRAYS[ARRAY_NAMES.find((name) => name === value.$array)!];
  return new type(strToU8(atob(value.base64 as string), true).buffer as ArrayBuffer);
}

export function unpacked(value: unknown): unknown {
  try {
    return revived(value, 0);
  } catch {
    throw new InputError("Its numbers cannot be unpacked.");
  }
}
