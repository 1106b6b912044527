import * as z from "zod";
import type { HmmValues } from "../../studies/hmm/run.ts";
import type { CaseOf } from "../../studies/registry.ts";
import type { Result } from "../../studies/result.ts";
import { commonKeys, maybe, MISFIT, real, reals } from "./common-schema.ts";
import { dgValuesSchema } from "./dg-schema.ts";
import { waveMeasuredSchema, waveValuesSchema } from "./wave-schema.ts";
import { mcaValuesSchema } from "./mca-schema.ts";
import { nestedValuesSchema } from "./nested-schema.ts";
import { networkMeasuredSchema, networkValuesSchema } from "./network-schema.ts";
import { nonconformingMeasuredSchema, nonconformingValuesSchema } from "./nonconforming-schema.ts";
import { reducedBasisMeasuredSchema, reducedBasisValuesSchema } from "./reduced-basis-schema.ts";
import { deflatedValuesSchema } from "./deflated-schema.ts";
import { differencesValuesSchema } from "./differences-schema.ts";
import { filmsHold, fractureMeasuredSchema, fracturePicturesSchema, fractureValuesSchema } from "./fracture-schema.ts";
import { nonlinearValuesSchema } from "./nonlinear-schema.ts";
import { routeSecondsSchema, routeValuesSchema } from "./routes-schema.ts";
import { alternativesValuesSchema, damageValuesSchema, scaValuesSchema } from "./sca-schema.ts";
import { solidMeasuredSchema, solidValuesSchema } from "./solid-schema.ts";
import { meshHolds, structureHolds, structureSchema } from "./structure-schema.ts";

export function hmmSchema({ dimension, probes, macro }: CaseOf<"hmm">, size: number): z.ZodType<Result<HmmValues>> {
  const errors = z.object({ L2: maybe, H1: maybe });
  const distance = z.object({
    L2: real,
    H1: real,
    absoluteL2: real,
    energy: real.default(NaN),
    min: real.default(NaN),
    max: real.default(NaN),
  });
  const values = z.object({
    energy: real,
    probes: z.array(z.union([real, reals])).length(probes.length),
    min: real,
    max: real,
    mesh: z.object({ cells: real, nodes: real, unknowns: real, smallestAngle: maybe, largestAngle: maybe }),
    windows: z.object({
      total: real,
      solved: real,
      elements: reals,
      times: maybe,
      interpolated: maybe,
      interpolationError: maybe,
    }),
    balance: z.object({ source: real, flux: real, held: real, lost: real, stored: maybe, ambient: real }).optional(),
    time: z.object({ steps: real, step: real, energyDrift: maybe }).optional(),
    comparison: z
      .object({
        homogenized: distance.optional(),
        arithmetic: distance.optional(),
        harmonic: distance.optional(),
        resolved: distance.extend({ unknowns: real, homogenizedL2: maybe }).optional(),
        split: z
          .object({ macro: real, micro: maybe, modelling: real, time: maybe, advice: z.string().max(1000).default("") })
          .optional(),
      })
      .optional(),
    errors: errors.extend({ reconstructed: errors.optional() }).optional(),
    routes: routeValuesSchema(size).optional(),
    reducedBasis: reducedBasisValuesSchema.optional(),
    solid: solidValuesSchema.optional(),
    sca: scaValuesSchema.optional(),
    damage: damageValuesSchema.optional(),
    alternatives: alternativesValuesSchema.optional(),
    mca: mcaValuesSchema.optional(),
    deflated: deflatedValuesSchema.optional(),
    nonlinear: nonlinearValuesSchema.optional(),
    network: networkValuesSchema.optional(),
    dg: dgValuesSchema.optional(),
    wave: waveValuesSchema.optional(),
    nested: nestedValuesSchema.optional(),
    nonconforming: nonconformingValuesSchema.optional(),
    differences: differencesValuesSchema.optional(),
    fracture: fractureValuesSchema.optional(),
  });
  const measured = z
    .object({
      routes: routeSecondsSchema.optional(),
      solid: solidMeasuredSchema.optional(),
      sca: z.object({ reused: z.boolean() }).optional(),
      mca: z.object({ reused: z.array(z.object({ cells: z.boolean(), part: z.boolean() })) }).optional(),
      network: networkMeasuredSchema.optional(),
      reducedBasis: reducedBasisMeasuredSchema.optional(),
      nonconforming: nonconformingMeasuredSchema.optional(),
      wave: waveMeasuredSchema.optional(),
      fracture: fractureMeasuredSchema.optional(),
    })
    .optional();
  const timeAxis = z.object({ name: z.string().max(100), symbol: z.string().max(20) }).optional();
  if (macro.solver === "fracture") {
    const pictures = { fracture: fracturePicturesSchema, structure: structureSchema.omit({ windows: true }) };
    return z
      .object({
        ...commonKeys,
        values: values.required({ fracture: true }),
        measured,
        times: reals,
        timeAxis,
        ...pictures,
      })
      .refine(({ structure }) => structure.mesh.dimension === 2 && meshHolds(structure.mesh, structure, 0), MISFIT)
      .refine((result) => filmsHold(result.values.fracture, result.fracture, result.times), MISFIT);
  }
  return z
    .object({ ...commonKeys, values, measured, times: reals.optional(), timeAxis, structure: structureSchema })
    .refine(({ structure, times = [] }) => structureHolds(structure, dimension, size, times.length), MISFIT);
}
