// Which macro solvers and micro models suit a case. The menus and the run both ask here.
import { InputError } from "../../../base/errors.ts";
import { whyNotWave } from "../wave/refusal.ts";
import { whyNotDifferences } from "../differences/refusal.ts";
import { whyNotDg } from "../dg/refusal.ts";
import { whyNotFracture } from "../fracture/refusal.ts";
import { whyNotNonconformingModel, whyNotNonconformingSolver } from "../nonconforming/refusal.ts";
import { whyNotLinear, whyNotNonlinear } from "../nonlinear/refusal.ts";
import { whyNotReducedBasis } from "../reduced/refusal.ts";
import { whyNotSolid } from "../solid/refusal.ts";
import type { HmmCase } from "../schema.ts";
import type { ModelName, SolverName } from "./schema.ts";

/** A sentence that names the cause, or nothing if the choice suits the case. */
type Refusal = (document: HmmCase) => string | undefined;

const SOLVERS: Partial<Record<SolverName, Refusal>> = {
  solid: whyNotSolid,
  fracture: whyNotFracture,
  dg: whyNotDg,
  differences: whyNotDifferences,
  wave: whyNotWave,
  nonconforming: whyNotNonconformingSolver,
  nonlinear: whyNotNonlinear,
};

const MODELS: Partial<Record<ModelName, Refusal>> = {
  "reduced-basis": whyNotReducedBasis,
  nonconforming: whyNotNonconformingModel,
};

/** The first fault of the case's choices. */
export function refusalOf(document: HmmCase): InputError | undefined {
  const ofSolver = SOLVERS[document.macro.solver ?? "continuous"]?.(document) ?? whyNotLinear(document);
  if (ofSolver) return new InputError(ofSolver, { path: ["macro", "solver"] });
  const ofModel = MODELS[document.sampling.model ?? "direct"]?.(document);
  return ofModel ? new InputError(ofModel, { path: ["sampling", "model"] }) : undefined;
}

export function checkChoices(document: HmmCase): void {
  const refusal = refusalOf(document);
  if (refusal) throw refusal;
}
