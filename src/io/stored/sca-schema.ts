import * as z from "zod";
import type { AlternativeValues } from "../../studies/hmm/solid/values.ts";
import type { DamageValues } from "../../studies/solid/damage.ts";
import type { ScaValues } from "../../studies/solid/sca/report.ts";
import { maybe, MISFIT, real, reals } from "./common-schema.ts";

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
    random: z.array(fracture.extend({ particles: real })).optional(),
  })
  .refine(
    ({ size, map, phases: { length }, interaction }) =>
      map.length === size[0] * size[1] &&
      interaction.length === length ** 2 &&
      map.every((cluster) => cluster < length),
    MISFIT,
  );

const strength = z.object({ peak: real, work: real, workAfterPeak: real, workOnDamaged: maybe, failed: real });

/** `values.damage` */
export const damageValuesSchema: z.ZodType<DamageValues[]> = z.array(strength);

/** `values.alternatives` */
export const alternativesValuesSchema: z.ZodType<AlternativeValues[]> = z
  .array(
    z
      .object({
        label: z.string().max(200),
        size: z.array(z.int().min(1).max(1000)).length(2),
        runs: z.array(strength.extend({ crack: z.array(z.int().min(-1).max(100)).optional() })).min(1),
      })
      .refine(({ size, runs }) => runs.every(({ crack }) => !crack || crack.length === size[0] * size[1]), MISFIT),
  )
  .min(1);
