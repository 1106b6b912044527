// Of concrete, the experiments that can be sharded. Their pictures are left out.
import * as z from "zod";
import type { ElasticValues } from "../../studies/concrete/cell/values.ts";
import type { DifCurve, PrismValues } from "../../studies/concrete/rate/values.ts";
import type { ExperimentName } from "../../studies/concrete/schema.ts";
import type { Result } from "../../studies/result.ts";
import { commonKeys, maybe, real, reals } from "./common-schema.ts";

const counts = { particles: real, nodes: real, tetrahedra: real, facets: real };
const moduli = {
  E: real,
  EDeviation: real,
  nu: real,
  nuDeviation: real,
  bulk: real,
  shear: real,
  axialDeviation: real,
};
const couples = { bending: real, torsion: real, curvatureStiffness: z.array(reals) };

const elasticValuesSchema: z.ZodType<ElasticValues> = z.object({
  E: maybe,
  nu: maybe,
  frozen: z.object({ E: real, nu: real }),
  sizes: z.array(z.object({ size: real, samples: real, ...counts, ...moduli, stiffness: z.array(reals), ...couples })),
});

const energy = z.object({
  external: real,
  kinetic: real,
  stored: real,
  dissipated: real,
  damped: real,
  imbalance: real,
});
const peaks = { moving: real, fixed: real, platen: real, measured: real };

const prismValuesSchema: z.ZodType<PrismValues> = z.object({
  nodes: real,
  struts: real,
  length: real,
  area: real,
  modulus: real,
  inertiaFree: z.object({ peak: real, strain: real, energy }),
  dynamic: z.object({ ...peaks, strain: real, fixedAtPeak: real, step: real, steps: real, energy }).optional(),
  crackDepth: z.null().or(real),
});

const difCurveSchema: z.ZodType<DifCurve | undefined> = z
  .object({
    strength: real,
    points: z.array(z.object({ rate: real, intrinsic: maybe, dynamic: maybe, inertial: maybe })),
  })
  .optional();

const VALUES: { [Name in ExperimentName]?: z.ZodType<object> } = {
  elastic: z.object({ elastic: elasticValuesSchema }),
  dif: z.object({ prism: prismValuesSchema, dif: z.object({ tension: difCurveSchema, compression: difCurveSchema }) }),
};

export function concreteSchema(experiment: ExperimentName): z.ZodType<Result<object>> {
  const values = VALUES[experiment];
  return values ? z.object({ ...commonKeys, values }) : z.never("This experiment is never stored.");
}
