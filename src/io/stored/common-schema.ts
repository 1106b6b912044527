import * as z from "zod";
import { index } from "../../case/schema-tools.ts";
import { floats } from "./structure-schema.ts";

/** NaN and the infinities too. */
export const real = z.custom<number>((value) => typeof value === "number", "Expected a number.");
export const maybe = real.optional();
export const reals = z.array(real);
const texts = z.array(z.string());
export const MISFIT = "Its parts do not fit each other or the case.";

const seriesSchema = z
  .object({
    plot: z.string(),
    name: z.string(),
    x: reals,
    y: reals,
    role: z.enum(["data", "points", "curve", "envelope", "guide"]).optional(),
    group: index.optional(),
    part: z.string().optional(),
    errors: reals.optional(),
    frames: z.array(floats).optional(),
  })
  .refine(({ x, y }) => x.length === y.length, MISFIT);

const plotSchema = z.object({
  id: z.string(),
  title: z.string(),
  xLabel: z.string(),
  yLabel: z.string(),
  logX: z.boolean().optional(),
  logY: z.boolean().optional(),
  floor: maybe,
});

export const commonKeys = {
  series: z.array(seriesSchema),
  plots: z.array(plotSchema),
  // The page makes the checks anew from the case.
  checks: z.unknown().transform(() => []),
  warnings: texts,
  notes: texts,
  converged: z.boolean(),
};
