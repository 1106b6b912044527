import * as z from "zod";
import type { DamageValues } from "../../studies/solid/damage.ts";
import type { ScaValues } from "../../studies/solid/sca/report.ts";
import { MISFIT, real, reals } from "./common-schema.ts";

const fracture = z.object({ peak: real, toughness: real, failed: z.boolean() });

/** `values.sca` of a part. */
export const scaValuesSchema: z.ZodType<ScaValues> = z
  .object({
    size: z.array(z.int().min(1)).length(2),
    map: z.array(z.int().min(0)),
    phases: z.array(z.int().min(0)).min(1),
    fractions: reals,
    interaction: reals,
    ladder: reals,
    calibration: z
      .object({ full: fracture, before: fracture, after: fracture, critical: real, alpha: real })
      .optional(),
    directions: z.array(fracture.extend({ angle: real })).optional(),
    sizes: z.array(fracture.extend({ side: real })).optional(),
  })
  .refine(
    ({ size, map, phases: { length }, interaction }) =>
      map.length === size[0] * size[1] &&
      interaction.length === length ** 2 &&
      map.every((cluster) => cluster < length),
    MISFIT,
  );

/** `values.damage` */
export const damageValuesSchema: z.ZodType<DamageValues[]> = z.array(
  z.object({ peak: real, work: real, workAfterPeak: real, failed: real }),
);
