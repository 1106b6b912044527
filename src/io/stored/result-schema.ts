// The shape of a result that comes from a file. Keys that are not listed are dropped, so none reaches a view unchecked.
import * as z from "zod";
import { index } from "../../case/schema-tools.ts";
import { kinematicsOf } from "../../fem/kinematics.ts";
import { isFlow } from "../../micro/pores/kinds.ts";
import { isRefined } from "../../studies/converge/refined-case.ts";
import type { Case, CaseOf } from "../../studies/registry.ts";
import type { ResonanceValues } from "../../studies/resonance/plots.ts";
import type { Result } from "../../studies/result.ts";
import { outputsOf } from "../../studies/vary/schema.ts";
import { isSwept, type SweptCase } from "../../studies/vary/swept-case.ts";
import type { VaryValues } from "../../studies/vary/table.ts";
import { commonKeys, maybe, MISFIT, real, reals } from "./common-schema.ts";
import { concreteSchema } from "./concrete-schema.ts";
import { convergenceSchema, recoverySchema } from "./convergence-schema.ts";
import { flowPartSchema } from "./flow-schema.ts";
import { hmmSchema } from "./hmm-schema.ts";

function curveSchema({ vary, study }: SweptCase): z.ZodType<Result<{ vary: VaryValues }>> {
  const column = z.array(real.nullable());
  const beside = column.optional();
  const references = { voigt: beside, upper: beside, moriTanaka: beside, lower: beside, reuss: beside };
  const solution = z.object({ value: real, achieved: real, miss: real, met: z.boolean(), step: maybe });
  const table = z
    .object({
      label: z.string(),
      values: reals.min(1),
      fractions: beside,
      curves: z
        .array(z.object({ output: z.string(), label: z.string(), values: column, ...references }))
        .length(outputsOf(vary, study).length),
      problems: z.array(z.object({ value: real, message: z.string() })),
      solve: z
        .object({ target: real, reach: z.tuple([real, real]), crossings: index, solutions: z.array(solution) })
        .optional(),
    })
    .refine(({ values, fractions, curves }) => {
      const columns = [fractions, ...curves.flatMap(Object.values)].filter(Array.isArray);
      return columns.every(({ length }) => length === values.length);
    }, MISFIT);
  return z.object({ ...commonKeys, plots: commonKeys.plots.min(1), values: z.object({ vary: table }) });
}

function resonanceSchema({ methods }: CaseOf<"resonance">, size: number): z.ZodType<Result<ResonanceValues>> {
  const tensor = z.array(reals.length(size)).length(size);
  const method = index.max(methods.length - 1);
  const perMethod = <Entry extends z.ZodType>(entry: Entry): z.ZodArray<Entry> => z.array(entry).length(methods.length);
  const errors = {
    tensor,
    error: real,
    parts: z.record(z.string(), tensor).optional(),
    partErrors: z.record(z.string(), real).optional(),
  };
  const statistics = { rms: maybe, rmsError: maybe, standardError: maybe };
  const values = z.object({
    reference: tensor,
    estimates: z.array(z.object({ method, R: real, L: maybe, T: maybe, ...errors, ...statistics })).min(1),
    curves: perMethod(
      z.object({ name: z.string(), envelope: z.array(z.object({ R: real, error: real })), slope: maybe }),
    ),
    largestSizes: perMethod(real),
    meshError: maybe,
    exact: maybe,
    scales: z.object({ alpha: real, beta: real, lambda0: real }).optional(),
    againstT: z.array(z.object({ T: real, ...errors })).optional(),
  });
  const advice = z.object({ method, R: real, seconds: real, extrapolated: z.boolean(), fits: z.boolean() });
  const measured = z.object({
    costs: perMethod(z.array(z.object({ R: real, seconds: real })).min(1)),
    advice: z.array(advice).optional(),
  });
  return z.object({ ...commonKeys, plots: commonKeys.plots.min(1), values, measured }).refine((result) => {
    const sizes = result.measured.costs.map((costs) => new Set(costs.map(({ R }) => R)));
    return result.values.curves.every(({ envelope }, own) => envelope.every(({ R }) => sizes[own]?.has(R)));
  }, MISFIT);
}

export function resultSchemaOf(document: Case): z.ZodType<Result<object>> {
  const { size } = kinematicsOf(document.physics, document.dimension);
  if (isSwept(document)) return curveSchema(document);
  if (isRefined(document)) return convergenceSchema;
  if (document.study === "resonance") return resonanceSchema(document, size);
  if (document.study === "cell") return z.never("A single cell is never stored.");
  if (document.study === "concrete") return concreteSchema(document.experiment);
  if (isFlow(document)) return flowPartSchema(document);
  return hmmSchema(document, size).and(recoverySchema(document.probes.length, size));
}
