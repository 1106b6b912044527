// The keys that the test machine (`test`) and the nonlinear solid (`macro.solid`) share. `settingsOf` has the defaults.
import * as z from "zod";
import { count, record } from "../../case/schema-tools.ts";
import { mcaSchema } from "./mca/schema.ts";
import { networkSchema } from "./network/schema.ts";
import { deflatedSchema } from "./deflated/schema.ts";
import { scaSchema } from "./sca/schema.ts";

export const SOLID_MODEL_NAMES = {
  cell: "Full cell",
  network: "Neural network",
  sca: "Clusters (SCA)",
  mca: "Multiresolution clusters",
  deflated: "Deflated clusters",
};

export type SolidModelName = keyof typeof SOLID_MODEL_NAMES;

const flag = z.boolean().optional();

/** What may differ between the runs of one case. The settings of a model stand under a key of its own. */
const variantKeys = {
  model: z.enum(Object.keys(SOLID_MODEL_NAMES) as SolidModelName[]).optional(),
  scheme: z.enum(["monolithic", "staggered", "direct"]).optional(),
  keep: z.enum(["vectors", "factor", "nothing"]).optional(),
  shareElastic: flag,
  extrapolate: flag,
  bBar: flag,
  network: networkSchema.optional(),
  /** The length l₀ over which damage is averaged in a part. */
  nonlocal: z.number().min(0).optional(),
  averaged: z.enum(["damage", "plastic"]).optional(),
  /** In a part, the growth of damage chooses the steps and the load. */
  follow: flag,
  sca: scaSchema.optional(),
  mca: mcaSchema.optional(),
  deflated: deflatedSchema.optional(),
};

const variantSchema = record(variantKeys);

export const solidKeys = {
  ...variantKeys,
  finite: flag,
  steps: count.max(1000).optional(),
  adaptive: flag,
  tolerance: z.number().min(1e-13).max(0.01).optional(),
  maxIterations: count.min(2).max(200).optional(),
  /** Further runs of the same case, each with these keys changed. */
  compare: z.array(variantSchema).max(8).optional(),
};

const targets = z.array(z.number().nullable()).max(9).optional();

export const testSchema = record({
  ...solidKeys,
  path: z
    .array(record({ strain: targets, stress: targets, steps: solidKeys.steps }))
    .min(1)
    .max(200)
    .optional(),
});

export type Variant = z.output<typeof variantSchema>;
export type SolidKeys = z.output<z.ZodObject<typeof solidKeys>>;
export type TestKeys = z.output<typeof testSchema>;
