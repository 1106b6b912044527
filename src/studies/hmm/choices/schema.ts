// The keys with which a case chooses its macro solver and its micro model. Settings of those not chosen are kept.
import * as z from "zod";
import { dgSchema } from "../dg/schema.ts";
import { fractureSchema } from "../fracture/schema.ts";
import { waveSchema } from "../wave/schema.ts";
import { differencesSchema } from "../differences/schema.ts";
import { nonconformingSchema } from "../nonconforming/schema.ts";
import { nonlinearSchema } from "../nonlinear/schema.ts";
import { reducedBasisSchema } from "../reduced/schema.ts";
import { solidSchema } from "../solid/schema.ts";

export const SOLVER_NAMES = {
  continuous: "Continuous elements",
  dg: "Discontinuous Galerkin",
  nonconforming: "Nonconforming P1",
  nonlinear: "Nonlinear, a(x, y, u)",
  solid: "Plastic solid, FE²",
  fracture: "Fracture of grains, adaptive",
  wave: "Waves, FE-HMM(-L)",
  differences: "Waves, finite differences",
};
export const MODEL_NAMES = {
  direct: "Solve each window",
  "reduced-basis": "Reduced basis",
  nonconforming: "Nonconforming windows",
};

export type SolverName = keyof typeof SOLVER_NAMES;
export type ModelName = keyof typeof MODEL_NAMES;

/** Within `macro`. */
export const solverKeys = {
  solver: z
    .enum(Object.keys(SOLVER_NAMES) as SolverName[])
    .optional()
    .meta({ title: "Macro solver", labels: SOLVER_NAMES }),
  solid: solidSchema.optional(),
  fracture: fractureSchema.optional(),
  dg: dgSchema.optional(),
  differences: differencesSchema.optional(),
  wave: waveSchema.optional(),
  nonlinear: nonlinearSchema.optional(),
};

/** Within `sampling`. */
export const modelKeys = {
  model: z
    .enum(Object.keys(MODEL_NAMES) as ModelName[])
    .optional()
    .meta({ title: "Micro model", labels: MODEL_NAMES }),
  reducedBasis: reducedBasisSchema.optional(),
  nonconforming: nonconformingSchema.optional(),
};
