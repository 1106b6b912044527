import * as z from "zod";
import type { DeflatedValues } from "../../studies/solid/deflated/values.ts";
import { maybe, real } from "./common-schema.ts";

const work = z.object({ solves: real, factorisations: real, updatedElements: real, cgIterations: real });

/** `values.deflated` */
export const deflatedValuesSchema: z.ZodType<DeflatedValues> = z.object({
  runs: z.array(z.object({ clusters: maybe, last: maybe, damage: maybe, overshoot: maybe, part: work.optional() })),
});
