import * as z from "zod";
import { count, index, point2, positive, record } from "../../../case/schema-tools.ts";

const fromZero = z.number().min(0);

export const MAX_PINS = 20;

export const fractureSchema = record({
  method: z.enum(["adaptive", "direct", "fe2"]),
  compare: z.boolean(),
  zone: z.string(),
  grainSize: positive,
  seed: index,
  sites: z.array(point2).min(1).max(5000),
  divisions: count.max(12),
  cellGrains: count.min(2).max(8),
  strength: positive,
  energy: positive,
  exponent: z.number().min(0.2).max(10),
  threshold: fromZero,
  meshError: positive.max(1),
  smallest: positive,
  margin: fromZero.max(10),
  skip: fromZero.max(0.1),
  step: z.number().min(0.001).max(1),
  until: positive.max(1),
  limit: positive,
  maxSteps: count.max(20_000),
  pins: z.array(record({ at: point2, along: z.enum(["x", "y", "xy"]) })).max(MAX_PINS),
}).partial();

export type FractureKeys = z.output<typeof fractureSchema>;
export type PinKeys = NonNullable<FractureKeys["pins"]>[number];
